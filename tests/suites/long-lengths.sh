#!/usr/bin/env bash
# Lengths near a million, at every rho.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../../scripts/build.sh"

build test test-core
"$root/build/test/bin/test-core" '[exhaustive]'
