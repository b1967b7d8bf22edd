#!/usr/bin/env bash
# The runtime's tests under AddressSanitizer and UndefinedBehaviorSanitizer, and its tests of threads
# under ThreadSanitizer. Each SIMD target takes minutes to compile so, and only the machine's best
# is; on the others, the guard pages of the plain tests keep watch.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../../scripts/build.sh"
need clang libclang-rt-dev llvm

build asan
UBSAN_OPTIONS=print_stacktrace=1 \
  ctest --test-dir "$root/build/asan" -j "$jobs" --output-on-failure --no-tests=error

build tsan test-core
TSAN_OPTIONS=halt_on_error=1 \
  setarch --addr-no-randomize "$root/build/tsan/bin/test-core" '[threads]'
