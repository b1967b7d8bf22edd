#!/usr/bin/env bash
# The runtime cross-compiled for 64-bit Arm, and run on NEON under qemu.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../../scripts/build.sh"
need g++-aarch64-linux-gnu qemu-user

unpack arm64 "$root/build/aarch64-root" libhwy-dev catch2 librapidcheck-dev
build aarch64 test-core

# One case asserts that the plans run on NEON. qemu has threads of its own, and cannot fork safely.
qemu-aarch64 -cpu cortex-a72 -L /usr/aarch64-linux-gnu \
  -E LD_LIBRARY_PATH="/usr/aarch64-linux-gnu/lib:$root/build/aarch64-root/usr/lib/aarch64-linux-gnu" \
  "$root/build/aarch64/bin/test-core" '~[sweep]~[process]~[threads]~[exhaustive]'
