# shellcheck shell=bash
# What `run` and `fit` start from: the packages, and our commands on the path. XKLT_BIN may name a
# folder that has those commands already.

# shellcheck source=scripts/build.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/build.sh"
# shellcheck source=scripts/python.sh
source "$root/scripts/python.sh"
export PYTHONDONTWRITEBYTECODE=1

if [[ $(uname -m) != x86_64 ]]; then
  echo "x265: this machine is $(uname -m), and the hooks replace x265's x86-64 kernels alone" >&2
  exit 1
fi
need "${build_packages[@]}" libx265-dev libnuma-dev python3
x265_release=$(pkg-config --modversion x265)
if [[ $x265_release != 3.5 ]]; then
  echo "x265: this is release $x265_release, and the hooks are for 3.5, which Debian 12 has" >&2
  exit 1
fi

# need_command PRESET PACKAGE...
need_command() {
  if [[ -z ${XKLT_BIN:-} ]]; then
    need "${@:2}"
    build "$1"
  fi
  PATH=${XKLT_BIN:-$root/build/$1/bin}:$PATH
}

need_command generator "${generator_packages[@]}"

# The table is compiled in, so two commands must not share the build tree at once.
mkdir -p "$root/build"
exec 9>"$root/build/x265.lock"
if ! flock --nonblock 9; then
  echo "x265: waiting for another run or fit to end" >&2
  flock 9
fi
