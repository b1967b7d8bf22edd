# shellcheck shell=bash
# What `dev` and the test suites start from: $root, `need` and `build`.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}
# shellcheck source=scripts/packages.sh
source "$root/scripts/packages.sh"

# build PRESET [TARGET...]: silent when all is up to date, and never on standard output.
build() {
  local preset=$1 tree=$root/build/$1
  shift
  [[ -f $tree/build.ninja ]] ||
    cmake -S "$root" --preset "$preset" --log-level=WARNING >/dev/null
  [[ $(ninja -C "$tree" -n "$@") == *"no work to do"* ]] || ninja -C "$tree" -j "$jobs" "$@" >&2
}
