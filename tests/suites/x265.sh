#!/usr/bin/env bash
# The x265 example: its control, its streams through a decoder, its arithmetic and its commands.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../../scripts/build.sh"

if [[ $(uname -m) != x86_64 ]] || ! grep -qw avx2 /proc/cpuinfo; then
  echo "x265: not run, as the hooks replace x265's AVX2 kernels and this processor has no AVX2"
  exit 0
fi
need libx265-dev libnuma-dev libavcodec-dev qemu-user python3
releases=$(pkg-config --modversion x265 libavcodec | xargs)
if [[ $releases != "3.5 59."* ]]; then
  echo "x265: not run, as the hooks are for x265 3.5 and libavcodec 59, and these are $releases"
  exit 0
fi

build test xklt-command xklt-analyze
export XKLT_BIN=$root/build/test/bin PYTHONDONTWRITEBYTECODE=1
PATH=$XKLT_BIN:$PATH PYTHONPATH=$root/examples/x265 python3 "$root/tests/x265/test_example.py"
