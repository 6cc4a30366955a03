#!/usr/bin/env bash
# Regenerates the four error tables and ten figures of Guo and Jung's paper, and a report that sets
# each error beside the printed one. Exits with 1 if a block that should agree does not.
#
#   scripts/reproduce_paper.sh [--tables] [-o FOLDER]      (out/paper by default)
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
export LC_ALL=C

out=out/paper figures=true
while (($# > 0)); do
    case $1 in
    --tables) figures=false ;;
    -o) out=${2:?-o needs a folder} && shift ;;
    *) say "usage: $0 [--tables] [-o FOLDER]" && exit 2 ;;
    esac
    shift
done
find_program
cases=$root/cases/paper
grids=N=10,20,40,80,160,320
mkdir -p "$out"

# What differs from block to block; the rest is in cases/paper/*_table.json.
block_settings() {
    case $1/$2/$3 in
    */2/WENO-JS) echo 'weno_epsilon=dx^2' ;;
    */2/RBF-*) echo rbf_switch=none ;;
    advection/3/WENO-JS) echo CFL=0.05 ;;
    advection/3/RBF-WENO-JS) echo CFL=0.01 ;;
    burgers/3/RBF-*) echo rbf_switch=central ;;
    esac
}

computed_errors() {
    local equation k scheme settings
    echo equation,scheme,k,N,L1,L1_order,L2,L2_order,Linf,Linf_order
    for equation in advection burgers; do
        for k in 2 3; do
            for scheme in ENO RBF-ENO WENO-JS RBF-WENO-JS; do
                read -ra settings <<<"$(block_settings $equation $k $scheme)"
                "$RBFWENO" converge "$cases/${equation}_table.json" $grids k=$k scheme=$scheme \
                    "${settings[@]}" output.formats=none --format csv -q |
                    sed "1d; s/^/$equation,/"
            done
        done
    done
}

fair_tables() {
    local equation
    for equation in advection burgers; do
        [[ $1 == latex ]] || printf '\n### %s\n\n' "${equation^}"
        "$RBFWENO" converge "$root/cases/${equation}_sine.json" $grids scheme=all k=2,3 \
            'dt=0.1*dx^(5/3)' --format "$1" --name "fair_$equation" -o "$out" -q
        [[ $1 == latex ]] || printf '\n![Convergence](fair_%s.converge.png)\n' $equation
    done
}

# figure NAME CASE [KEY=VALUE]...
figure() {
    "$RBFWENO" compare "$cases/$2.json" scheme=all reference=none "${@:3}" output.formats=csv,png,pdf \
        --name "$1" -o "$out" -q >/dev/null
    local picture
    for picture in "$out/$1".compare*.png; do
        printf '\n![%s](%s)\n' "$1" "${picture##*/}"
    done
}

draw_figures() {
    printf '\n## Figures\n'
    figure advection_step advection_step k=2,3
    figure burgers_shock burgers_shock k=2,3
    figure sod_k2 sod k=2 N=400
    figure sod_k3 sod k=3 N=600
    figure lax_k2 lax k=2
    figure lax_k3 lax k=3
    figure double_mach_160x40 double_mach k=2,3 N=160x40
    figure double_mach_320x80 double_mach k=2,3 N=320x80
}

status=0
computed_errors >"$out/errors.csv"
{
    echo "# Reproducing Guo and Jung"
    echo
    echo 'J. Guo and J.-H. Jung, *Radial basis function ENO and WENO finite difference methods based'
    echo "on the optimization of shape parameters*, recomputed by $("$RBFWENO" --version)."
    LATEX=$out/tables.tex awk -F, -f "$root/scripts/paper_tables.awk" \
        "${PRINTED_ERRORS:-$cases/printed_errors.csv}" "$out/errors.csv" || status=1
    printf '\n## One setting for all schemes\n\n'
    echo "The defaults on a cell-centred grid, with a time step too small to matter."
    fair_tables markdown
    if $figures; then
        draw_figures
    fi
} >"$out/report.md"
fair_tables latex >"$out/fair_tables.tex"

grep -E '^[0-9]+ of [0-9]+ errors|DISAGREES' "$out/report.md"
echo "wrote $out/report.md, $out/tables.tex and $out/fair_tables.tex"
exit $status
