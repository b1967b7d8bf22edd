# shellcheck shell=bash disable=SC2034
# The Debian packages behind each task, and `need`, which installs the missing ones.

build_packages=(g++ cmake ninja-build pkg-config)
generator_packages=(libginac-dev libcln-dev libcli11-dev libfmt-dev nlohmann-json3-dev
  libkainjow-mustache-dev)
runtime_packages=(libhwy-dev libfftw3-dev)
analyzer_packages=(libpng-dev libjpeg-dev libsndfile1-dev libeigen3-dev libcli11-dev libfmt-dev
  nlohmann-json3-dev libkainjow-mustache-dev)
test_packages=(catch2 librapidcheck-dev clang llvm graphviz python3)
bench_packages=(libbenchmark-dev libopenblas-dev liblapacke-dev libxsmm-dev libx265-dev libnuma-dev
  nlohmann-json3-dev libfmt-dev)
lint_packages=(git clang-format clang-tidy libomp-dev shellcheck python3-venv python3-dev)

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
