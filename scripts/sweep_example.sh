#!/usr/bin/env bash
# A sweep of your own: Sod's density error over schemes and CFL numbers, as CSV.
# Each run prints one line of JSON, and xargs keeps every core busy with one thread each.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
find_program
install_packages jq

echo scheme,CFL,steps,L1
for scheme in WENO-JS RBF-WENO-JS WENO-Z; do
    for cfl in 0.2 0.4 0.8; do
        echo "scheme=$scheme CFL=$cfl"
    done
done |
    xargs -L 1 -P "$cores" "$RBFWENO" "$root/cases/sod.json" output.formats=none --threads 1 --json |
    jq -r '[.case.scheme, .case.CFL, .steps, .errors.rho.L1] | @csv' |
    sort
