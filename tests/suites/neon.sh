#!/usr/bin/env bash
# The runtime cross-compiled for 64-bit Arm, and run on NEON under qemu.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../../scripts/build.sh"
need g++-aarch64-linux-gnu qemu-user

# apt keeps its arm64 lists under build/, so the machine gains no foreign architecture.
unpack_for_arm() {
  local target=$root/build/aarch64-root work=$root/build/aarch64-packages package
  [[ $(cat "$target/packages" 2>/dev/null) != "$*" ]] || return 0
  echo "dev: unpacking the arm64 packages $* into $target" >&2
  rm -rf "$target" "$work"
  mkdir -p "$work/lists/partial" "$work/cache/archives/partial"
  local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
    -o Dir::State::Lists="$work/lists" -o Dir::State::status=/dev/null -o Dir::Cache="$work/cache"
    -o Acquire::Languages=none -o APT::Sandbox::User="$(id -un)")
  "${apt[@]}" update
  (cd "$work" && "${apt[@]}" download "$@")
  for package in "$work"/*.deb; do dpkg-deb --extract "$package" "$target"; done
  rm -rf "$work"
  echo "$*" >"$target/packages"
}

unpack_for_arm libhwy-dev libhwy1 libfftw3-dev libfftw3-double3 libfftw3-single3 catch2 \
  librapidcheck-dev
build aarch64 test-core

# One case asserts that the plans run on NEON. qemu has threads of its own, and cannot fork safely.
qemu-aarch64 -cpu cortex-a72 -L /usr/aarch64-linux-gnu \
  -E LD_LIBRARY_PATH="/usr/aarch64-linux-gnu/lib:$root/build/aarch64-root/usr/lib/aarch64-linux-gnu" \
  "$root/build/aarch64/bin/test-core" '~[sweep]~[process]~[threads]~[exhaustive]'
