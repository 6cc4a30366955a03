#!/usr/bin/env bash
# Installs what is missing, builds, and runs rbfweno with these arguments.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

find_program
exec "$RBFWENO" "$@"
