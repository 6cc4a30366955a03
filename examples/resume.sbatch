#!/usr/bin/env bash
# A Slurm job that outlives its time limit. Two minutes before the limit Slurm sends SIGUSR1, which
# mpirun passes on; rbfweno writes a snapshot, and the job submits itself again.
#SBATCH --ntasks=2
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120

snapshot=run/mach.interrupted.h5
if [[ -f $snapshot ]]; then
    mpirun rbfweno resume $snapshot &
else
    mpirun rbfweno "${CASE:-cases/double_mach.json}" N="${N:-3840}" output.formats=hdf5,png \
        --name mach -o run &
fi
solver=$!
trap 'kill -USR1 $solver; wait $solver; [[ -f run/mach.summary.json ]] || sbatch "$0"; exit' USR1
wait $solver
