#!/usr/bin/env bash
# A Slurm job that outlives its time limit. Two minutes before the limit Slurm sends SIGUSR1, which
# mpirun passes on; rbfweno writes a snapshot, and the job submits itself again with its folder.
# The first job of a chain makes a new folder, so no earlier job's files are taken for its own.
#SBATCH --ntasks=2
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120

if (($# > 0)); then
    folder=$1
    mpirun rbfweno resume "$folder/mach.interrupted.h5" &
else
    folder=$(mktemp -d "run-${SLURM_JOB_ID:-job}-XXXX") || exit
    mpirun rbfweno "${CASE:-cases/double_mach.json}" N="${N:-3840}" output.formats=hdf5,png \
        --name mach -o "$folder" &
fi
solver=$!
trap 'kill -USR1 $solver; wait $solver; [[ -f $folder/mach.summary.json ]] || sbatch "$0" "$folder"; exit' USR1
wait $solver
