# shellcheck shell=bash disable=SC2034
# The Debian packages behind each task, `need`, which installs the missing ones, and `unpack`.

build_packages=(g++ cmake ninja-build pkg-config)
generator_packages=(libginac-dev libcln-dev libcli11-dev libfmt-dev nlohmann-json3-dev
  libkainjow-mustache-dev)
runtime_packages=(libhwy-dev)
analyzer_packages=(libpng-dev libjpeg-dev libsndfile1-dev libmpg123-dev libeigen3-dev libcli11-dev libfmt-dev
  nlohmann-json3-dev libkainjow-mustache-dev)
test_packages=(libxsimd-dev catch2 librapidcheck-dev libfftw3-dev clang llvm graphviz python3)
bench_packages=(libbenchmark-dev libopenblas-dev liblapacke-dev libxsmm-dev libx265-dev libnuma-dev
  libfftw3-dev nlohmann-json3-dev libfmt-dev)
lint_packages=(git clang-format clang-tidy shellcheck python3-venv python3-dev libavcodec-dev)

need() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "dev: no apt here; this task needs the equivalents of Debian's: $*" >&2
    return 0
  fi
  local package missing=() sudo=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "dev: packages are missing; as root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    sudo=(sudo)
  fi
  echo "dev: installing ${missing[*]}" >&2
  "${sudo[@]}" apt-get update -qq >&2
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    -o DPkg::Lock::Timeout=600 "${missing[@]}" >/dev/null
}

# unpack ARCHITECTURE FOLDER PACKAGE...: extracts packages that are not to be installed. What each
# needs from its own source package comes along, whatever this release of Debian calls it. apt keeps
# its lists beside the folder, so the machine gains no foreign architecture.
unpack() {
  local architecture=$1 target=$2 work=$2-packages package source other packages=()
  shift 2
  [[ $(cat "$target/packages" 2>/dev/null) != "$*" ]] || return 0
  echo "dev: unpacking the $architecture packages $* into $target" >&2
  rm -rf "$target" "$work"
  mkdir -p "$work/lists/partial" "$work/cache/archives/partial"
  local options=(-o APT::Architecture="$architecture" -o APT::Architectures="$architecture"
    -o Dir::State::Lists="$work/lists" -o Dir::State::status=/dev/null -o Dir::Cache="$work/cache"
    -o Dir::Cache::pkgcache=pkgcache.bin -o Acquire::Languages=none
    -o APT::Sandbox::User="$(id -un)")
  apt-get -qq "${options[@]}" update
  for package in "$@"; do
    packages+=("$package")
    source=$(source_package "$package" "${options[@]}")
    for other in $(apt-cache "${options[@]}" depends "$package" | sed -n 's/^ *Depends: \([^<]\)/\1/p'); do
      [[ $(source_package "$other" "${options[@]}") != "$source" ]] || packages+=("$other")
    done
  done
  (cd "$work" && apt-get -qq "${options[@]}" download "${packages[@]}")
  for package in "$work"/*.deb; do dpkg-deb --extract "$package" "$target"; done
  rm -rf "$work"
  echo "$*" >"$target/packages"
}

# source_package PACKAGE [APT_OPTION...]
source_package() {
  apt-cache "${@:2}" --no-all-versions show "$1" |
    awk '/^(Package|Source):/ { name = $2 } END { print name }'
}
