#!/usr/bin/env bash
# A shared library on Highway alone passes the tests of the interface, through the recursive engine.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../../scripts/build.sh"

build without-fftw test-core test-allocation
ctest --test-dir "$root/build/without-fftw" -j "$jobs" --output-on-failure --no-tests=error \
  -L '^(core|allocation)$'
