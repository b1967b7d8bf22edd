#!/usr/bin/env bash
# Fuzzes the parsers of -n, --rho, --ends, --ar, --block and --name, for FUZZ_SECONDS.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../../scripts/build.sh"
need libclang-rt-dev

tree=$root/build/fuzz-arguments
mkdir -p "$tree/corpus"
cd "$tree"
clang++ -std=c++20 -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
  -I "$root" -I "$root/generator" "$root/console/number.cpp" "$root/generator/cli/arguments.cpp" \
  "$root/tests/generator/fuzz_arguments.cpp" -lcln -lfmt -o fuzz
for seed in 2-8,16 8x4,4x4 -19/20 0.95e-3 -0.5,1; do printf %s "$seed" >"corpus/${seed//\//_}"; done
# CLN drops a string of its own as it unloads. libFuzzer still looks for leaks after each input.
export ASAN_OPTIONS=leak_check_at_exit=0
./fuzz -seed=1 -max_len=1100 -timeout=10 -max_total_time="${FUZZ_SECONDS:-5}" corpus 2>log ||
  { tail -n 40 log; exit 1; }
tail -n 1 log
