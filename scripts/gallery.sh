#!/usr/bin/env bash
# Redraws the pictures in docs/images/, which takes a few minutes. Name cases to redraw only those.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
find_program
install_packages imagemagick

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$root/docs/images"

# draw NAME WIDTH ARGUMENT...: scaled down and with few colours, to keep the repository small.
draw() {
    say "$1"
    "$RBFWENO" "${@:3}" output.formats=png --name "$1" -o "$scratch/$1" -q >/dev/null
    convert "$scratch/$1/$1"*.png -strip -resize "$2x700" +dither -colors 96 "PNG8:$root/docs/images/$1.png"
}

names=("$@")
((${#names[@]} > 0)) || names=(sod_comparison double_mach eta shu_osher titarev_toro four_shapes
    critical_point blast vortex burgers_2d riemann_2d implosion rayleigh_taylor kelvin_helmholtz sedov)
cd "$root/cases"
for name in "${names[@]}"; do
    case $name in
    sod_comparison) draw "$name" 900 compare sod.json k=2 output.zoom=0.14:0.23 ;;
    double_mach) draw "$name" 1100 double_mach.json N=960 output.window=0:3.2 'output.slices=[]' ;;
    eta) draw "$name" 640 burgers_shock.json k=2 N=80 output.diagnostics=true ;;
    shu_osher | blast) draw "$name" 640 "$name.json" output.field=rho ;;
    *) draw "$name" 640 "$name.json" ;;
    esac
done
