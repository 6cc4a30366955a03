#!/usr/bin/env bash
# Times rbfweno. Within a suite the entries take turns, round after round, so that a noisy machine
# treats them alike. Each row has the median, the range, and the median of its per-round ratio to
# the suite's first row.
#
#   scripts/bench.sh [--rounds N] [SUITE]... [--against LABEL COMMAND]...
#
# Suites: vector schemes accuracy threads sizes process, and, only if named, ranks. A COMMAND is run
# by the shell on one core, and must end its output with its own ns per cell and stage.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
export LC_ALL=C

rounds=7 suites=() rivals=()
while (($# > 0)); do
    case $1 in
    --rounds) rounds=${2:?} && shift ;;
    --against) rivals+=("${2:?}" "${3:?}") && shift 2 ;;
    vector | schemes | accuracy | threads | sizes | process | ranks) suites+=("$1") ;;
    *) say "unknown argument $1; see the top of $0" && exit 2 ;;
    esac
    shift
done
((${#rivals[@]} == 0)) || suites+=(rivals)
((${#suites[@]} > 0)) || suites=(vector schemes accuracy threads sizes process)

find_program
install_packages time
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
first_core=() one_core=()
if command -v taskset >/dev/null; then
    first_core=(taskset -c "$(taskset -pc $$ | sed -E 's/.*: ([0-9]+).*/\1/')")
    one_core=(taskset -c "$(taskset -pc $$ | grep -oE '[0-9]+$')")
fi

# The measurements. Each prints one number.

summary_field() {
    sed -E "s/.*\"$1\": ([-+.0-9e]+).*/\1/"
}

# cost COMMAND...: ns per cell and stage.
cost() {
    "$@" output.formats=none --json | summary_field ns_per_cell_stage
}

mach=$root/cases/double_mach.json

# serial [KEY=VALUE]...: the double Mach reflection on one core, with $program and $isa if set.
serial() {
    RBFWENO_ISA=${isa:-${RBFWENO_ISA:-}} cost "${one_core[@]}" "${program:-$RBFWENO}" "$mach" --threads 1 "$@"
}

two_processes() {
    { cost "$@" & cost "$@"; wait; } | awk '{ rate += 1 / $1 } END { print 1 / rate }'
}

# At the mean speed of the first and the last core. Where they differ, a free run gets either.
mean_of_cores() {
    { cost "${first_core[@]}" "$@" && cost "${one_core[@]}" "$@"; } |
        awk '{ rate += 1 / $1 } END { print NR / rate }'
}

milliseconds() {
    local start=$EPOCHREALTIME
    "$@" -o "$scratch/out" -q
    awk "BEGIN { print 1000 * ($EPOCHREALTIME - $start) }"
}

# On the coarsest grid, in steps of 4 cells, whose L1 error on the vortex is under 1e-5.
grid_for_vortex() {
    local low=16 high=256 middle error
    while ((high - low > 1)); do
        middle=$(((low + high) / 2))
        error=$("$RBFWENO" "$root/cases/vortex.json" N=$((4 * middle)) "$@" output.formats=none --json |
            sed -E 's/.*"rho": \{"L1": ([-+.0-9e]+).*/\1/')
        if awk "BEGIN { exit !($error < 1e-5) }"; then high=$middle; else low=$middle; fi
    done
    echo $((4 * high))
}

vortex_seconds() {
    "${one_core[@]}" "$RBFWENO" "$root/cases/vortex.json" "$@" --threads 1 output.formats=none --json |
        summary_field seconds
}

# table TITLE [LABEL COMMAND]...
table() {
    local round i value entries=("${@:2}")
    printf '\n%s\n%-34s %9s %19s %7s\n' "$1" '' median range ratio
    for ((round = 0; round < rounds; round++)); do
        for ((i = 0; i < ${#entries[@]}; i += 2)); do
            value=$(eval "${entries[i + 1]}" | tail -n 1)
            [[ $value =~ ^[0-9.e+-]+$ ]] || { say "${entries[i]}: expected a number, got '$value'" && exit 1; }
            printf '%s\t%s\n' "${entries[i]}" "$value"
        done
    done | awk -F '\t' -v rows=$((${#entries[@]} / 2)) -f "$root/scripts/bench_table.awk"
}

small='N=480 max_steps=100'

suite_vector() {
    local set entries=()
    build "$root/build/scalar" rbfweno -DRBFWENO_VECTORISE=OFF
    for set in avx512 avx2 baseline; do
        if RBFWENO_ISA=$set "$RBFWENO" --version >/dev/null 2>&1; then
            entries+=("$set" "isa=$set serial $small")
        fi
    done
    table "Vectors: RBF-WENO-JS k=3, 480x120, ns per cell and stage" "${entries[@]}" \
        "not vectorised" "program=\$root/build/scalar/rbfweno serial $small"
}

suite_schemes() {
    local k scheme
    for k in 3 2; do
        for scheme in ENO WENO-JS WENO-Z WENO-M; do
            table "$scheme k=$k, 480x120, ns per cell and stage" \
                "$scheme" "serial $small k=$k scheme=$scheme" \
                "RBF-$scheme" "serial $small k=$k scheme=RBF-$scheme"
        done
    done
    table "The limiter where it is not needed, ns per cell and stage" \
        positivity=false "serial $small positivity=false" positivity=true "serial $small"
}

suite_accuracy() {
    local scheme n entries=()
    for scheme in RBF-ENO WENO-JS ENO; do
        n=$(grid_for_vortex k=2 scheme=$scheme)
        entries+=("$scheme, N=$n" "vortex_seconds k=2 scheme=$scheme N=$n")
    done
    table "Seconds to an L1 error of 1e-5 on the vortex, k=2" "${entries[@]}"
}

suite_threads() {
    local run="\"\$RBFWENO\" \"\$mach\" N=960 max_steps=60"
    table "Threads: 960x240, ns per cell and stage" "2 threads" "cost $run --threads 2" \
        "1 thread" "cost $run --threads 1" "1 thread, mean of two cores" "mean_of_cores $run --threads 1" \
        "2 separate processes, together" "two_processes $run --threads 1"
    run="\"\$RBFWENO\" \"\$root/cases/sod.json\" N=1000000 max_steps=30"
    table "Threads: 1D, N=1000000, ns per cell and stage" "2 threads" "cost $run --threads 2" \
        "1 thread" "cost $run --threads 1" "1 thread, baseline kernels" "RBFWENO_ISA=baseline cost $run --threads 1"
}

suite_sizes() {
    table "Sizes, ns per cell and stage" 480x120 "serial $small" 960x240 "serial N=960 max_steps=25" \
        1920x480 "serial N=1920 max_steps=8" 3840x960 "serial N=3840 max_steps=4"
    command time -f %M -o "$scratch/peak" "$RBFWENO" "$mach" N=3840 max_steps=2 output.formats=none -q
    awk '{ printf "Peak memory of the whole process at 3840x960: %.0f bytes a cell\n", $1 * 1024 / (3840 * 960) }' "$scratch/peak"
}

suite_process() {
    # Every cell of this field has all its digits, and the picture is full of contours.
    local wavy=(N=1920x480 T=0 'output.slices=[]' 'ic.0.where=0' 'ic.1.rho=11+9*sin(5*x)*sin(7*y)'
        'ic.1.u=sin(x+y)' 'ic.1.v=cos(x*y)' 'ic.1.p=2+sin(x-y)')
    table "Whole process, ms" sod.json "milliseconds \"\$RBFWENO\" \"\$root/cases/sod.json\"" \
        "CSV and PNG of 1920x480" "milliseconds \"\$RBFWENO\" \"\$mach\" ${wavy[*]@Q}"
}

suite_ranks() {
    install_packages libopenmpi-dev openmpi-bin libhdf5-openmpi-dev
    build "$root/build/mpi" rbfweno -DRBFWENO_MPI=ON
    ((EUID != 0)) || export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    local run="\"\$root/build/mpi/rbfweno\" \"\$mach\" N=960 max_steps=60 --threads 1"
    # Equal blocks move at the slower core's pace, so one rank is timed on the first and the last.
    table "Ranks: 960x240, ns per cell and stage" "2 ranks" "cost mpirun -n 2 $run" \
        "1 rank, first core" "cost mpirun -n 1 $run" "1 rank, last core" "cost ${one_core[*]} $run"
}

suite_rivals() {
    local i entries=()
    for ((i = 0; i < ${#rivals[@]}; i += 2)); do
        entries+=("${rivals[i]}" "${one_core[*]} bash -c ${rivals[i + 1]@Q}")
    done
    table "Against others: 480x120, ns per cell and stage" "rbfweno WENO-JS k=3" "serial $small scheme=WENO-JS" "${entries[@]}"
}

for suite in "${suites[@]}"; do
    "suite_$suite"
done
