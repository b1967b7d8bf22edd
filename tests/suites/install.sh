#!/usr/bin/env bash
# Installs a static and a shared build, packages both, and builds a user's project in each way.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../../scripts/build.sh"
need git dpkg-dev file

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -r "$root/tests/install" "$work/consumer"
cd "$work"

fail() {
  echo "install: $*" >&2
  exit 1
}

quietly() { "$@" >"$work/log" 2>&1 || fail "$* failed:"$'\n'"$(tail -n 40 "$work/log")"; }

same() { [[ $2 == "$3" ]] || fail "$1: expected '$3', found '$2'"; }

# consume TREE LANGUAGES [CMAKE_ARGUMENT...]
consume() {
  quietly cmake -S consumer -B "$1" -G Ninja -DLANGUAGES="$2" "${@:3}"
  quietly cmake --build "$1" -j "$jobs"
  quietly ctest --test-dir "$1" --output-on-failure --no-tests=error
}

# install_and_move PRESET PREFIX: nothing may rely on the place of the install, or on the checkout.
install_and_move() {
  quietly cmake --install "$root/build/$1" --prefix "$work/first-place" --strip
  mv first-place "$2"
  ! grep -rlF -e "$root" -e first-place "$2" || fail "these files name the checkout or the prefix"
}

consume_with_pkg_config() {
  local flags
  read -ra flags < <(PKG_CONFIG_PATH=$1/lib/pkgconfig pkg-config --cflags --libs xklt)
  quietly cc -std=c99 -Wall -Wextra -pedantic -Werror consumer/library.c "${flags[@]}" -o program
  LD_LIBRARY_PATH=$1/lib quietly ./program
}

# package PRESET DEPENDENCY...: the .deb depends on these, and apt can meet all that it asks for.
package() {
  local dependency depends
  quietly cpack --config "$root/build/$1/CPackConfig.cmake" -B "$work/deb-$1"
  depends=$(dpkg-deb --field "deb-$1"/xklt_*.deb Depends)
  for dependency in "${@:2}"; do
    [[ $depends == *"$dependency"* ]] || fail "the package lacks $dependency in: $depends"
  done
  quietly apt-get install --simulate --no-install-recommends "./deb-$1"/xklt_*.deb
}

needed() { objdump -p "$1" | awk '$1 == "NEEDED" { sub(/\.so.*/, "", $2); print $2 }'; }

# A shared library that needs Highway alone, and exports the functions of xklt.h and nothing else.
check_lean_library() {
  same soname "$(objdump -p "$1" | awk '$1 == "SONAME" { print $2 }')" libxklt.so.1
  same dependencies "$(needed "$1" | grep -Ev '^(libc|libm|libgcc_s|libstdc\+\+|ld-.*)$')" libhwy
  same symbols "$(nm -D --defined-only "$1" | awk '$2 != "A" { sub(/@.*/, "", $3); print $3 }' | sort)" \
    "$(grep '^XKLT_API' "$root/runtime/include/xklt/xklt.h" | grep -o 'xklt_[a-z0-9_]*(' | tr -d '(' | sort)"
}

# Everything, with a static library.
build test xklt xklt-command xklt-analyze
install_and_move test static
quietly static/bin/xklt generate -n 8 -o kernels
quietly static/bin/xklt-analyze --help
consume_with_pkg_config "$work/static"
consume static-c C -DCMAKE_PREFIX_PATH="$work/static" -DRHO=0.95
consume static-cpp "C;CXX" -DCMAKE_PREFIX_PATH="$work/static" -DRHO=0.95
same "rho 0.95" "$(static-cpp/kernels-cpp)" 0.33834169
same "a second build" "$(ninja -C static-cpp | tail -n 1)" "ninja: no work to do."
consume static-cpp "C;CXX" -DRHO=1
same "rho 1" "$(static-cpp/kernels-cpp)" 0.35355339
package test libginac libcln libpng libjpeg libsndfile libhwy-dev

# The shared library alone.
build runtime xklt
install_and_move runtime shared
check_lean_library shared/lib/libxklt.so
consume_with_pkg_config "$work/shared"
consume shared-cpp "C;CXX" -DCMAKE_PREFIX_PATH="$work/shared"
package runtime libhwy1

# A subproject of a C project, from a repository of the working files.
mkdir repository
tar -C "$root" --exclude=./build --exclude=./.git -cf - . | tar -C repository -xf -
git -C repository init --quiet --initial-branch=main
git -C repository add --all
git -C repository -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false \
  commit --quiet --message=test
consume fetched C -DREPOSITORY="file://$work/repository" -DXKLT_LONG_ENGINES=OFF \
  -DBUILD_TESTING=ON -DCMAKE_BUILD_TYPE=Release \
  -DCMAKE_EXPORT_COMPILE_COMMANDS=ON -DRHO=0.95 -DXKLT_COMMAND="$work/static/bin/xklt"
same tests "$(ctest --test-dir fetched -N | tail -n 1)" "Total Tests: 3"
same "compiled folders" \
  "$(grep -oP '"file": ".*/xklt-src/\K[a-z]+' fetched/compile_commands.json | grep -vx generated | sort -u)" runtime
! grep -P '"command".*(-W|-std=|-DHWY).*/consumer/library\.c' fetched/compile_commands.json ||
  fail "flags reach the parent project"
! grep -Ei '^[a-z0-9_]*(ginac|cln|fftw|catch2|cpack)[a-z0-9_]*:[A-Z]*PATH' fetched/CMakeCache.txt ||
  fail "the runtime looks for packages that it does not need"
quietly cmake --install fetched --prefix "$work/unasked"
[[ ! -e unasked ]] || fail "a subproject installs files"

# The same objects as a shared library: the runtime without its long engines.
quietly cmake fetched -DBUILD_SHARED_LIBS=ON
consume fetched C
strip -o lean.so fetched/_deps/xklt-build/runtime/libxklt.so
check_lean_library lean.so
strip -o whole.so shared/lib/libxklt.so
echo "install: the stripped runtime has $(stat -c %s whole.so) bytes," \
  "and $(stat -c %s lean.so) without its long engines"
(($(stat -c %s whole.so) < 2000000)) || fail "the stripped runtime passes 2 MB"

# Other kernel lengths take the place of the stock ones.
same "stock kernels" "$(fetched/kernel-lengths)" "$(seq -s ' ' 2 16) 32"
consume fetched C -DXKLT_KERNEL_SIZES=5,20
same "chosen kernels" "$(fetched/kernel-lengths)" "5 20"

# Without XKLT_COMMAND, xklt_generate brings the command into the build.
quietly cmake fetched -DXKLT_COMMAND= -DXKLT_KERNEL_SIZES=
[[ $(ninja -C fetched -t commands kernels-c) == *generator/cli/main.cpp*"xklt generate"* ]] ||
  fail "a subproject does not build the command for xklt_generate"
