#!/usr/bin/env bash
# Runs the headline benchmarks, and writes the results into docs/speed.md and its plots. The JSON stays in
# build/speed; with --again the page is written from that, and nothing is run.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../scripts/build.sh"
# shellcheck source=scripts/python.sh
source "$root/scripts/python.sh"

if [[ $* != "" && $* != --again ]]; then
  echo "usage: bench/page.sh [--again]" >&2
  exit 2
fi

results=$root/build/speed
python_environment speed matplotlib
if (($# == 0)); then
  mkdir -p "$results"
  "$root/dev" bench --seconds 0.05 --json "$results/best.json"
  "$root/dev" bench --seconds 0.05 --avx2 --json "$results/avx2.json" \
    --filter '^(columns|rows|unequal|long)/|^single/N=8 |^plane/8x8'
fi
python "$root/bench/page.py" "$root/docs/speed.md" "$results/best.json" "$results/avx2.json"
