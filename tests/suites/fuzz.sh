#!/usr/bin/env bash
# Fuzzes each parser of xklt-analyze for FUZZ_SECONDS, under ASan and UBSan.
# The corpus grows in build/fuzz/corpus, and an input that fails is saved in build/fuzz.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../../scripts/build.sh"
need clang libclang-rt-dev

tree=$root/build/fuzz
formats=(any npy pnm raw table y4m)
cmake -S "$root" -B "$tree" -G Ninja --log-level=WARNING -DBUILD_TESTING=ON \
  -DXKLT_BUILD_GENERATOR=OFF -DXKLT_LONG_ENGINES=OFF -DCMAKE_BUILD_TYPE=None \
  -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ \
  -DCMAKE_CXX_FLAGS="-gline-tables-only -D_GLIBCXX_ASSERTIONS -fno-sanitize-recover=all \
    -fsanitize=fuzzer-no-link,address,undefined" >/dev/null
build fuzz "${formats[@]/#/fuzz-}"

# seed FORMAT BYTES: the bytes are as for printf %b, and two bytes of options follow them.
seeds=0
seed() {
  mkdir -p "$tree/corpus/$1"
  seeds=$((seeds + 1))
  printf '%b\0\0' "$2" >"$tree/corpus/$1/seed-$seeds"
}

# array TYPE FORTRAN_ORDER SHAPE
array() {
  local header
  printf -v header '%-80s' "{'descr': '$1', 'fortran_order': $2, 'shape': $3, }"
  seed npy "\\x93NUMPY\\x01\\x00\\x50\\x00$header$(seq -s '' 100 147)"
}

array '<f8' False '(12,)'
array '>i2' True '(6, 5)'
array '<f2' False '(2, 4, 4)'
array '|u1' False '(4, 4, 3)'
seed pnm 'P2\n# plain\n4 2\n300\n1 2 3 4\n5 6 7 300\n'
seed pnm 'P5 4 4 255\nabcdefghijklmnop'
seed pnm 'P6\r\n2 2\r\n65535\r\nabcdefghijklmnopqrstuvwx'
seed table 'Title\n\ndate,level\n,(m)\n2024-01-01,1.5\n2024-01-02,NA\n2024-01-03,"-2,000.5"\nTotal,3\n'
seed table 'sep=;\r\n"a ""b""";\xb0C\r\n1,5;(2)\r\n1.234,5;3e-2\r\n7;8%'
seed table '\xff\xfe1\x00\t\x002\x00\n\x003\x00\t\x004\x00\n\x00'
seed table '# x y\n1 2\n3 \xe2\x88\x924\n5 6\n'
seed table '1,5\n2,25\n-0,5\n'
seed table "date,probe,level\n$(printf '2024-01-0%d,in,%d\n2024-01-0%d,out,-999\n' 1 4 1 2 7 2 3 5 3 4 1 4)"
seed table 'Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec\n2001,1,2,3,4,5,6,7,8,9,1,2,3\n2000,1,5'
seed table "month,2003,2002,2001,2000\n$(printf '%d,1.5,2,4,3\\n' {1..12})"
seed table '# t v\n1 2\n1 5\n2 3\n2 7\n# x y\n1 2\n3 4\n'
seed table 'land,1990,1991,1992,1993\nA,1.5,2,,4\nB,3,1,2,5\n'
seed table '% a (m) b\n-----\n1\xc2\xa02\n3 4\n5 9\n\nSums\nx y\n1 2\n3 4\n'
seed raw 'abcdefghijklabcdefghijklname:clip_4x2.yuv'
seed raw 'a\x01b\x02c\x03d\x01name:clip_2x2_10bit_400.yuv'
seed any 'OggS\x00\x02aaaaaaaaaaaaaaaaaaaa\x01\x01bOggS\x00\x04aaaaaaaaaaaaaaaaaaaa\x00'
seed any 'RIFF\x28\0\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0@\x1f\0\0@\x1f\0\0\x01\0\x08\0data\x04\0\0\0abdcRIFF'
seed any "ID3\x04\0\0\0\0\0\0$(printf '\\xff\\xe3\\x18\\xc4%068d' 0 0 0)"
seed any 'PK\x03\x04aaaaaaaaaaaaaaaaaaaaaa\x05\0\0\0a.npyname:a b'
seed any 'fLaC\0\0\0\x22fLaC\0\0\0\x22'
seed y4m 'YUV4MPEG2 W4 H2 F25:1 It C420jpeg\nFRAME\nabcdefghijklFRAME Ip\nabcdefghijkl'
seed y4m 'YUV4MPEG2 W2 H2 Cmono16\nFRAME\nabcdefgh'

fuzz() {
  "$tree/bin/fuzz-$1" "$tree/corpus/$1" -max_total_time="${FUZZ_SECONDS:-5}" -max_len=1024 \
    -timeout=60 -malloc_limit_mb=512 -artifact_prefix="$tree/$1-" >"$tree/$1.log" 2>&1 || {
    tail -n 60 "$tree/$1.log" >&2
    return 1
  }
  echo "fuzz: $1: $(tail -n 1 "$tree/$1.log")"
}

for format in "${formats[@]}"; do fuzz "$format"; done
