#!/usr/bin/env bash
# The runtime and both commands compile with clang and libc++: version 16, which is the oldest that
# has the algorithms of std::ranges, or clang's own if that is newer. Nothing is linked, since
# Debian builds GiNaC and fmt for libstdc++.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../../scripts/build.sh"

version=$(clang++ -dumpversion)
version=$((${version%%.*} > 16 ? ${version%%.*} : 16))
# Debian installs one version of libc++ at a time, and the machine's own is to stay.
headers=$root/build/libcxx-root
unpack "$(dpkg --print-architecture)" "$headers" "libc++-$version-dev" "libc++abi-$version-dev"
includes=$(find "$headers" -type d -path '*/c++/v1' -printf '-isystem "%p" ')

# One SIMD target uses the standard library as the others do.
flags="-fsyntax-only -Qunused-arguments -DHWY_COMPILE_ONLY_STATIC -nostdinc++ $includes"
tree=$root/build/libcxx
cmake -S "$root" -B "$tree" -G Ninja --log-level=WARNING -DCMAKE_OPTIMIZE_DEPENDENCIES=ON \
  -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=Syntax \
  -DCMAKE_CXX_FLAGS_SYNTAX="$flags" >/dev/null
mapfile -t objects < <(ninja -C "$tree" -t targets all | grep -oP '^\S+\.o(?=: CXX)')
for part in runtime generator analyzer; do
  [[ " ${objects[*]}" == *" $part/"* ]] || { echo "libcxx: the build lacks $part/" >&2 && exit 1; }
done
ninja -C "$tree" -j "$jobs" -k 0 --quiet "${objects[@]}"
echo "libcxx: ${#objects[@]} units compile with libc++ $version"
