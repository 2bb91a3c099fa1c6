#!/usr/bin/env bash
# Usage: make-root.sh clean|debian13
# Puts a minimal Debian in the cache: 12 with Mesa and nothing for development, or 13 with its Mesa,
# zink and lavapipe.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

target=$cache/$1-root
[ -d "$target" ] && exit
release=bookworm included=libegl1,libgl1-mesa-dri
if [ "$1" = debian13 ]; then release=trixie included+=,libgles2,mesa-vulkan-drivers,libwayland-egl1; fi

update_package_lists
# shellcheck disable=SC2016
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Release: bookworm' | sed -n 1p)
mkdir -p "$cache"
as_root rm -rf "$target.part"
as_root env PATH="$PATH:/usr/sbin" debootstrap --variant=minbase --include=$included \
    $release "$target.part" "$mirror" >/dev/null
as_root mv "$target.part" "$target"
