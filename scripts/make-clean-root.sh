#!/usr/bin/env bash
# Puts a minimal Debian 12 with Mesa, and nothing for development, in the cache.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

target=$cache/clean-root
[ -d "$target" ] && exit
update_package_lists
# shellcheck disable=SC2016
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Release: bookworm' | sed -n 1p)
as_root rm -rf "$target.part"
as_root env PATH="$PATH:/usr/sbin" debootstrap --variant=minbase --include=libegl1,libgl1-mesa-dri \
    bookworm "$target.part" "$mirror" >/dev/null
as_root mv "$target.part" "$target"
