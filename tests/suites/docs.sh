#!/usr/bin/env bash
# Runs every command and snippet of the README and the docs against an installed build.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../../scripts/build.sh"
need python3 git

build test
prefix=$root/build/docs-prefix
rm -rf "$prefix"
cmake --install "$root/build/test" --prefix "$prefix" >/dev/null
python3 "$root/tests/docs/run_pages.py" "$prefix" "$root"/*.md "$root"/docs/*.md

grep '^XKLT_API' "$root/runtime/include/xklt/xklt.h" | grep -oP '\w+(?=\()' | while read -r function; do
  grep -qF "\`$function\`" "$root/docs/reference.md" ||
    { echo "docs: the reference lacks $function" >&2 && exit 1; }
done
