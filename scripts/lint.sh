#!/usr/bin/env bash
# Format and style of the files named, or of every file that is not generated.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/build.sh"
# shellcheck source=scripts/python.sh
source "$root/scripts/python.sh"

if (($#)); then
  mapfile -t files < <(realpath --relative-to="$root" "$@")
else
  mapfile -t files < <(git -C "$root" ls-files --cached --others --exclude-standard ':!generated')
fi
cd "$root"

matching() { printf '%s\n' "${files[@]}" | { grep -E "$1" || true; }; }

matching '\.(c|cpp|h|hpp)$' | xargs -r clang-format --dry-run --Werror
matching '\.sh$|^dev$|^\.ci/run$' | xargs -r shellcheck -x

if [[ $(matching '\.pyi?$') ]]; then
  python_environment lint ruff mypy numpy matplotlib
  matching '\.pyi?$' | xargs ruff check --quiet
  matching '\.pyi?$' | xargs ruff format --check --quiet
  matching '\.pyi?$' | { grep -Ev '(^|/)tests/' || true; } |
    xargs -r mypy --strict --cache-dir build/mypy
fi

if [[ $(matching '\.(c|cpp)$') ]]; then
  cmake --preset lint --log-level=WARNING >/dev/null
  matching '\.(c|cpp)$' | xargs -n 1 -P "$jobs" clang-tidy -p build/lint --quiet 2>&1 |
    { grep -v 'warnings\? generated' || true; }
fi
echo "lint: clean"
