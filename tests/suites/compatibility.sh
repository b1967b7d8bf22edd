#!/usr/bin/env bash
# The slower comparisons with release 1.0.0. The suite `python` holds the package to it.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../../scripts/build.sh"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
pins() { python3 -B "$root/tests/compatibility/pins.py" "$@"; }

pins "$root" options

build test xklt xklt-command xklt-analyze
cmake --install "$root/build/test" --prefix "$work/static" >/dev/null
pins "$work/static" integers-wide

build runtime xklt
cmake --install "$root/build/runtime" --prefix "$work/shared" >/dev/null
pins "$work/shared" symbols
