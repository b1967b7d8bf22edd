#!/usr/bin/env bash
# Integer kernels give the pinned bits under each compiler, optimization and instruction set, with
# no undefined behaviour. Then lifting at every length.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../../scripts/build.sh"
need clang libclang-rt-dev g++-aarch64-linux-gnu qemu-user libx265-dev

build test test-integer
PATH=$root/build/test/bin:$PATH
from=$root/tests/integer/conformance
mkdir -p "$root/build/integer"
cd "$root/build/integer"
bash "$from/generate.sh"

strict=(-Wall -Wextra -Wshadow -Wconversion -Wcast-qual -Wcast-align -pedantic -Werror -I "$from")
fast=(-O3 -ffast-math -ffp-contract=fast)
exact=(-O3 -ffp-contract=off)
sanitize=('-fsanitize=address,undefined' -fno-sanitize-recover=all)
cc -std=c99 -O2 -c "$from/check.c" -o native.o
aarch64-linux-gnu-gcc -std=c99 -O2 -c "$from/check.c" -o arm.o

# conforms LONGEST COMPILER FLAG...: checks the blocks whose sides are at most LONGEST. Optimizers
# take seconds over each longer one.
conforms() {
  local longest=$1 compiler=$2 language=(-x c -std=c99) checker=native.o run=()
  shift 2
  echo "integer: up to $longest points, $compiler $*"
  if [[ $compiler == *++ ]]; then language=(-x c++ -std=c++17); fi
  if [[ $compiler == aarch64* ]]; then checker=arm.o run=(qemu-aarch64 -L /usr/aarch64-linux-gnu); fi
  "$compiler" "$@" "${strict[@]}" -DLONGEST="$longest" "$checker" "${language[@]}" kernels.c -o check
  "${run[@]}" ./check >checksums.txt
  awk -F '[ x]' -v most="$longest" '$(NF - 2) <= most && $(NF - 1) <= most' "$from/checksums.txt" |
    diff - checksums.txt
}

for compiler in g++ clang; do
  conforms 64 "$compiler" -O0
  conforms 8 "$compiler" "${exact[@]}"
done
conforms 64 clang -O0 "${sanitize[@]}"

conforms 64 aarch64-linux-gnu-gcc -O0
conforms 16 aarch64-linux-gnu-g++ "${exact[@]}"
conforms 8 aarch64-linux-gnu-gcc "${fast[@]}" -DXKLT_NO_SIMD

if grep -qw avx2 /proc/cpuinfo; then
  conforms 64 clang -O0 -mavx2 "${sanitize[@]}"
  conforms 32 g++ "${fast[@]}" -mavx2 -mfma
  conforms 16 clang++ "${fast[@]}" -mavx2 -mfma

  xklt generate --arithmetic fixed --rho 1 --block 4x4,8x8 --name dct -o .
  xklt generate --arithmetic fixed --rho 1 --block 4x4 --kind residual --name dst -o .
  cc -std=c99 -I . "$from/x265.c" -l:libx265.a -o x265
  ./x265
else
  echo "integer: this processor has no AVX2, so that code and the comparison with x265 are not run"
fi

test-integer '[exhaustive]'
