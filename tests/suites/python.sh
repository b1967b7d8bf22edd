#!/usr/bin/env bash
# Installs the Python package in each supported way, outside the checkout, and runs its tests.
# Then repairs its wheel, and runs that in a root that has only Python and NumPy.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../../scripts/build.sh"
# shellcheck source=scripts/python.sh
source "$root/scripts/python.sh"

need util-linux git ccache python3-venv python3-dev "${build_packages[@]}" "${runtime_packages[@]}"
python_environment python numpy scipy matplotlib pytest nanobind "dask[array,distributed]" \
  auditwheel patchelf

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Every build has the same relative paths, so the runtime is compiled once.
export TMPDIR=$work SKBUILD_BUILD_DIR=build CCACHE_BASEDIR=$work CCACHE_DIR=$root/build/ccache-python
export CMAKE_CXX_COMPILER_LAUNCHER=ccache CMAKE_BUILD_PARALLEL_LEVEL=$jobs
export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1

fail() {
  echo "python: $1" >&2
  exit 1
}

# The files as they stand, committed or not, in a repository of their own.
mkdir source
tar -C "$root" -c --exclude-vcs --exclude=./build --exclude=__pycache__ . | tar -C source -x
git -C source init --quiet
git -C source add --all
git -C source -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false \
  commit --quiet --message "Copy the checkout"

# installs ARGUMENT: pip installs it into a new environment, where the package then works.
installs() {
  python -m venv --clear --without-pip environment
  (cd source && pip --python "$work/environment/bin/python" install --no-compile "$1")
  rm -rf source/build
  environment/bin/python -c '
import xklt
assert abs(xklt.variances(8, 0.95)[0] - 7.03031031) < 1e-8
assert abs(xklt.klt(xklt.basis(5000, 0.95, rows=[7])[0], 0.95)[7] - 1) < 1e-13'
  echo "python: pip install ${1/$work/...} works"
}

# refuses PACKAGE DEFINITION: with a library hidden by that definition, the error names its package.
refuses() {
  if pip wheel --no-deps ./source --config-settings="cmake.define.$2" >log 2>&1; then
    fail "the build went on without $1"
  fi
  grep -q "apt install $1" log || fail "the error does not name $1: $(cat log)"
  rm -rf source/build
}

refuses libhwy-dev CMAKE_DISABLE_FIND_PACKAGE_hwy=ON

# pip's own nanobind, which the last build found, has a new path each time and would miss the cache.
SKBUILD_CMAKE_DEFINE=nanobind_DIR=$(python -m nanobind --cmake_dir)
export SKBUILD_CMAKE_DEFINE

pip wheel --no-deps --wheel-dir wheels ./source
if grep -i ginac source/build/CMakeCache.txt source/build/build.ninja; then
  fail "the build looks for GiNaC"
fi
rm -rf source/build

installs "$work"/wheels/xklt-*.whl
installs .
installs "git+file://$work/source"

auditwheel repair --wheel-dir repaired wheels/xklt-*.whl 2>log || fail "auditwheel: $(cat log)"
python -B "$root/python/tests/bare_root.py" wheels/xklt-*.whl repaired/xklt-*manylinux*.whl

pip install --force-reinstall --no-deps wheels/xklt-*.whl
OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE=1 \
  pytest --quiet -p no:cacheprovider "$root/python/tests"
python -B "$root/tests/compatibility/pins.py" . python
