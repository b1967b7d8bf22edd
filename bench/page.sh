#!/usr/bin/env bash
# Runs every benchmark, and writes the results into docs/speed.md and its plots. The JSON stays in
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
  "$root/dev" bench --full --json "$results/full.json"
  "$root/dev" bench --avx2 --filter '^(columns|rows)/|^long/N=(256|4096|65536) ' \
    --json "$results/avx2.json"
fi
python "$root/bench/page.py" "$root/docs/speed.md" "$results/full.json" "$results/avx2.json"
