#!/usr/bin/env bash
# Usage: make-root.sh NAME
# Puts a minimal Debian in the cache.
#   clean        12, with Mesa and nothing for development
#   fresh13      13, with apt and nothing else
#   freshtesting the same of Debian testing
#   backports    only the files of 13's backported Mesa, with its DRM shim, zink and lavapipe
#   desktops13   13, with GNOME's and KDE's compositors, and what the tests need to run there
#   bench13      13, with the benchmark's peers
#   arm64, i386  only the files of 12's Mesa for another processor
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

target=$cache/$1-root
[ -d "$target" ] && exit
options=(--variant=essential) release=trixie included=(libegl1 libgl1-mesa-dri) other_suite=
case $1 in
clean) release=bookworm ;;
fresh13) options=(--variant=apt) included=(apt) ;;
freshtesting) options=(--variant=apt) included=(apt) release=testing ;;
arm64 | i386)
    release=bookworm options=(--variant=extract --arch="$1" --skip=check/qemu)
    included+=(libegl-mesa0 libgles2)
    ;;
backports)
    options=(--variant=extract) other_suite=trixie-backports
    included=(libegl1 libgles2 libwayland-egl1
        {libegl-mesa0,libgl1-mesa-dri,libgbm1,mesa-libgallium,mesa-drm-shim,mesa-vulkan-drivers}"/$other_suite")
    ;;
bench13)
    included+=(gcc libc6-dev cmake ninja-build pkg-config python3-gi wayland-protocols libwayland-dev
        libegl-dev libx11-dev libx11-xcb1 libxtst-dev libgbm-dev libdrm-dev libxkbcommon-x11-0
        libglfw3-dev libsdl3-dev libwaffle-dev libdecor-0-plugin-1-gtk fonts-dejavu-core
        xvfb xdotool x11-utils x11-xserver-utils imagemagick sway grim mutter dbus-daemon)
    ;;
desktops13)
    included+=(libgles2 libcmocka0 libdecor-0-0 libdecor-0-plugin-1-gtk libxkbcommon-x11-0
        mutter kwin-wayland kwin-style-breeze xwayland dbus-daemon python3-gi
        xvfb xdotool x11-utils x11-xserver-utils imagemagick fonts-dejavu-core
        xclip wl-clipboard gir1.2-gtk-3.0 g++ pkg-config libimgui-dev libstb-dev)
    ;;
*) echo "there is no root \"$1\"" >&2 && exit 2 ;;
esac

can_install || { echo "A Debian root cannot be made without apt and root." >&2 && exit 1; }
update_package_lists
codename=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
# shellcheck disable=SC2016
mirror=$(apt-get indextargets --format '$(REPO_URI)' "Release: $codename" | sed -n 1p)
sources=("deb $mirror $release main" ${other_suite:+"deb $mirror $other_suite main"})
# The root has this machine's mirror, so its apt takes this machine's settings for that mirror.
while read -r setting; do
    options+=("--aptopt=$setting")
done < <(apt-config dump Acquire::http::Proxy Acquire::https::Proxy Acquire::Check-Valid-Until)
mkdir -p "$cache"
as_root rm -rf --one-file-system "$target.part"
# Its mounts vanish with it, however it ends.
download "the Debian root $1" as_root unshare --mount mmdebstrap "${options[@]}" --format=directory \
    --dpkgopt=force-unsafe-io --include="${included[*]}" $release "$target.part" "${sources[@]}"
# qemu-user would follow an absolute link out of the root.
if [[ $1 = arm64 || $1 = i386 ]]; then
    # shellcheck disable=SC2016
    as_root find "$target.part" -type l -lname '/*' -exec sh -c 'ln -sfnr "$0$(readlink "$1")" "$1"' "$target.part" {} ';'
fi
as_root mv "$target.part" "$target"
