#!/usr/bin/env bash
# Runs the README's commands as a new user would, in a bare root of each Debian release. Needs root.
#   PICTURE    the file that stands for the README's photo.pgm
#   RELEASES   bookworm (12), trixie (13) and unstable by default
#   ROOTS      where the roots are kept, with their build trees; build/debian by default
# A later run builds only what has changed. Remove a root to start from nothing.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../../../scripts/build.sh"

fail() {
  echo "debian: $*" >&2
  exit 1
}

[[ -f ${PICTURE:-} ]] || fail "name a picture, as in: PICTURE=photo.pgm ./dev test --suites debian"
((EUID == 0)) || fail "debootstrap and chroot need root"
need debootstrap debian-archive-keyring rsync
read -ra releases <<<"${RELEASES:-unstable trixie bookworm}"
roots=$(realpath -m "${ROOTS:-$root/build/debian}")
mkdir -p "$roots"

# Mounts are made in a private namespace, so they end with the command that made them.
privately() { unshare --mount --propagation private "$@"; }

# bootstrap RELEASE: from the host's Debian mirror and proxy, or else from debootstrap's own mirror.
bootstrap() {
  local mirror proxy=${http_proxy:-}
  [[ ! -f $roots/$1/etc/bootstrapped ]] || return 0
  echo "debian: $1: making $roots/$1"
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  eval "$(apt-config shell proxy Acquire::http::Proxy)"
  http_proxy=$proxy privately debootstrap --variant=minbase "$1" "$roots/$1" ${mirror:+"$mirror"} \
    >"$roots/$1.log" 2>&1 || fail "$1: debootstrap failed:"$'\n'"$(tail "$roots/$1.log")"
  touch "$roots/$1/etc/bootstrapped"
}

# furnish RELEASE: the host's way to its packages, the working files, and the picture.
furnish() {
  cp --dereference --remove-destination /etc/resolv.conf /etc/hosts "$roots/$1/etc"
  apt-config dump --no-empty Acquire | grep -Ev '^Acquire::(IndexTargets|CompressionTypes)' \
    >"$roots/$1/etc/apt/apt.conf.d/99host"
  # By content, so that a file keeps its time until it changes, whichever checkout it comes from.
  rsync --recursive --links --perms --checksum --delete --exclude=/build --exclude=/.git \
    --exclude="/$(realpath --relative-to="$root" "$roots")" "$root/" "$roots/$1/xklt"
  cp "$PICTURE" "$roots/$1/xklt/photo.pgm"
}

# inside RELEASE COMMAND
inside() {
  # shellcheck disable=SC2016
  privately bash -c 'mount -t proc proc "$0/proc" && mount --rbind /dev "$0/dev" && exec "$@"' \
    "$roots/$1" chroot "$roots/$1" env -i -C /xklt HOME=/root PATH=/usr/sbin:/usr/bin:/sbin:/bin \
    CMAKE_BUILD_PARALLEL_LEVEL="$jobs" ${http_proxy:+"http_proxy=$http_proxy"} bash -c "$2" </dev/null
}

mapfile -t commands < <(grep '^\./dev ' "$root/README.md")
[[ ${commands[*]} == *"./dev generate"*"./dev test"* ]] || fail "the README's commands were not found"

expected=
for release in "${releases[@]}"; do
  bootstrap "$release"
  furnish "$release"
  log=$roots/$release.log
  : >"$log"
  for command in "${commands[@]}"; do
    SECONDS=0
    inside "$release" "$command" >>"$log" 2>&1 ||
      fail "$release: '$command' failed; $log ends:"$'\n'"$(tail -n 40 "$log")"
    echo "debian: $release: '$command' passed in $SECONDS s"
  done
  gain=$(inside "$release" "./dev analyze --json photo.pgm" | grep -oPm 1 '"klt": *\K-?[0-9][0-9.e+-]*') ||
    fail "$release: the analyzer gave no gain"
  gain=$(LC_ALL=C printf %.6f "$gain")
  echo "debian: $release: the KLT's coding gain on the picture is $gain dB"
  [[ $gain == "${expected:=$gain}" ]] || fail "$release: ${releases[0]} gave $expected dB"
done
