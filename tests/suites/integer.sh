#!/usr/bin/env bash
# Integer kernels give the pinned bits under each compiler, optimization and instruction set, with
# no undefined behaviour, and each variant gives those of the one in C. Then lifting at every length,
# and floating-point blocks under the optimizers.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../../scripts/build.sh"
need clang libclang-rt-dev g++-aarch64-linux-gnu qemu-user libx265-dev

build test test-integer test-generator
PATH=$root/build/test/bin:$PATH
from=$root/tests/integer/conformance
mkdir -p "$root/build/integer"
cd "$root/build/integer"
bash "$from/generate.sh"

strict=(-Wall -Wextra -Wshadow -Wconversion -Wcast-qual -Wcast-align -pedantic -Werror -I "$from")
fast=(-O3 -ffast-math -ffp-contract=fast)
exact=(-O3 -ffp-contract=off)
sanitize=('-fsanitize=address,undefined' -fno-sanitize-recover=all)
for program in check variants; do
  cc -std=c99 -O2 -c "$from/$program.c" -o "native-$program.o"
  aarch64-linux-gnu-gcc -std=c99 -O2 -c "$from/$program.c" -o "arm-$program.o"
done

has() { grep -qw "$1" /proc/cpuinfo; }
native_sets=(c)
if has sse2; then native_sets+=(sse2); fi
if has avx2; then native_sets+=(avx2); fi
if has avx512_vnni; then native_sets+=(avx512); fi

# compile LONGEST COMPILER FLAG...: builds ./check and ./variants for the blocks whose sides are at
# most LONGEST, and sets `run` and `sets` to suit them.
compile() {
  local longest=$1 compiler=$2 language=(-x c -std=c99) machine=native program
  shift 2
  echo "integer: up to $longest points, $compiler $*"
  run=() sets=("${native_sets[@]}")
  if [[ $compiler == *++ ]]; then language=(-x c++ -std=c++17); fi
  if [[ $compiler == aarch64* ]]; then
    machine=arm run=(qemu-aarch64 -L /usr/aarch64-linux-gnu) sets=(c neon)
  fi
  if [[ $* == *XKLT_NO_SIMD* ]]; then sets=(c); fi
  "$compiler" "$@" "${strict[@]}" -DVARIANTS -DLONGEST="$longest" "${language[@]}" -c kernels.c
  for program in check variants; do
    "$compiler" "$@" "$machine-$program.o" kernels.o -o "$program"
  done
}

# The same, and then holds the bare names to the pinned bits, and every variant to the one in C.
conforms() {
  compile "$@"
  "${run[@]}" ./check >checksums.txt
  awk -F '[ x]' -v most="$1" '$(NF - 2) <= most && $(NF - 1) <= most' "$from/checksums.txt" |
    diff - checksums.txt
  "${run[@]}" ./variants "${sets[@]}"
}

conforms 64 g++ -O0
if has sse2; then
  echo "integer: on a processor with nothing past SSE2"
  qemu-x86_64 -cpu qemu64,-sse3 ./variants sse2
fi
conforms 8 g++ "${exact[@]}"
conforms 16 clang "${exact[@]}"
conforms 64 clang -O0 "${sanitize[@]}"

conforms 64 aarch64-linux-gnu-gcc -O0
conforms 16 aarch64-linux-gnu-g++ "${exact[@]}"
conforms 8 aarch64-linux-gnu-gcc "${fast[@]}" -DXKLT_NO_SIMD

if has avx2; then
  conforms 32 gcc "${fast[@]}" -mavx2 -mfma
  conforms 8 clang++ "${fast[@]}" -mavx2 -mfma

  xklt generate --arithmetic fixed --rho 1 --block 4x4,8x8 --name dct -o .
  xklt generate --arithmetic fixed --rho 1 --block 4x4 --kind residual --name dst -o .
  cc -std=c99 -I . "$from/x265.c" -l:libx265.a -o x265
  ./x265
else
  echo "integer: this processor has no AVX2, so that code and the comparison with x265 are not run"
fi

# Every shape, with tables that fold in both directions, in one, and in neither.
mkdir -p sweep
cd sweep
cp ../*-check.o ../*-variants.o .
bash "$from/generate.sh" "$from/sweep.txt"
for compiler in clang aarch64-linux-gnu-gcc; do
  compile 64 "$compiler" -O0
  "${run[@]}" ./variants "${sets[@]}"
done

echo '#include "folded.h"
void fill(folded_dsp* dsp, folded_isa isa) { folded_dsp_init(dsp, isa); }' >table.c
TIMEFORMAT='integer: gcc -O2 compiled every variant of 25 block sizes in %U s'
time gcc -O2 "${strict[@]}" -c table.c

test-generator '[optimized-blocks]'
test-integer '[exhaustive]'
