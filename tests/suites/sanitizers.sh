#!/usr/bin/env bash
# The runtime's tests under AddressSanitizer and UndefinedBehaviorSanitizer, and its tests of threads
# under ThreadSanitizer. FFTW itself is not instrumented. Each SIMD target takes minutes to compile
# so, and only the machine's best is; on the others, the guard pages of the plain tests keep watch.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../../scripts/build.sh"
need clang libclang-rt-dev libomp-dev llvm

build asan
UBSAN_OPTIONS=print_stacktrace=1 \
  ctest --test-dir "$root/build/asan" -j "$jobs" --output-on-failure --no-tests=error

# ThreadSanitizer cannot see how an OpenMP runtime orders its threads. LLVM's has the tool Archer to
# tell it, so this build uses clang; no report about xklt's own code is suppressed.
build tsan test-core
OMP_TOOL_LIBRARIES=$(llvm-config --libdir)/libarcher.so \
  TSAN_OPTIONS="halt_on_error=1 ignore_noninstrumented_modules=1" \
  setarch --addr-no-randomize "$root/build/tsan/bin/test-core" '[threads]'
