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

# The translation unit of each source: the unity file that includes it, or else itself.
units() {
  local source
  while read -r source; do
    grep -rlF --include='unity_*.cxx' "\"$root/$source\"" build/lint || echo "$source"
  done | sort -u
}

matching '\.(c|cpp|h|hpp)$' | xargs -r clang-format --dry-run --Werror
matching '\.sh$|^dev$|^\.ci/run$|^examples/x265/(run|fit)$' | xargs -r shellcheck -x

python_tools=(ruff mypy numpy matplotlib scipy-stubs nanobind)

if [[ $(matching '\.pyi?$') ]]; then
  python_environment lint "${python_tools[@]}"
  matching '\.pyi?$' | xargs ruff check --quiet
  matching '\.pyi?$' | xargs ruff format --check --quiet
  matching '\.pyi?$' | { grep -Ev '(^|/)tests/' || true; } |
    MYPYPATH=python xargs -r mypy --strict --cache-dir build/mypy
fi

# pip builds the binding, so no preset has a compile command for it.
if [[ $(matching '^python/binding\.cpp$') ]]; then
  python_environment lint "${python_tools[@]}"
  clang-tidy --quiet python/binding.cpp -- -std=c++20 -Wall -Wextra -Wshadow -Werror \
    -I runtime/include -isystem "$(python -m nanobind --include_dir)" \
    -isystem "$(python -c 'import sysconfig; print(sysconfig.get_path("include"))')" 2>&1 |
    { grep -v 'warnings\? generated' || true; }
  mapfile -t files < <(printf '%s\n' "${files[@]}" | grep -Fvx python/binding.cpp)
fi

if [[ $(matching '\.(c|cpp)$') ]]; then
  need_ipp
  # Some sources include headers that xklt prints.
  build test xklt-command
  cmake --preset lint --log-level=WARNING -DXKLT_COMMAND="$root/build/test/bin/xklt" >/dev/null
  ninja -C build/lint -t targets all | grep -oP '^[^/]\S*/xklt-generated/\S*\.h(pp)?(?=:)' |
    xargs ninja -C build/lint --quiet >/dev/null
  matching '\.(c|cpp)$' | units | xargs -d '\n' -n 1 -P "$jobs" clang-tidy -p build/lint --quiet 2>&1 |
    { grep -v 'warnings\? generated' || true; }
fi
echo "lint: clean"
