#!/usr/bin/env bash
# Runs the headline benchmarks, and writes the results into docs/speed.md and its plots. The JSON stays in
# build/speed.json; with --again the page is written from that, and nothing is run.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../scripts/build.sh"
# shellcheck source=scripts/python.sh
source "$root/scripts/python.sh"

if [[ $* != "" && $* != --again ]]; then
  echo "usage: bench/page.sh [--again]" >&2
  exit 2
fi

results=$root/build/speed.json
python_environment speed matplotlib
(($#)) || "$root/dev" bench --seconds 0.05 --json "$results"
python "$root/bench/page.py" "$root/docs/speed.md" "$results"
