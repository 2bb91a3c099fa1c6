#!/usr/bin/env bash
# Usage: release.sh [FOLDER]
# Writes a release of the last commit to the folder, by default build-release: the source archive, and
# the two files with and without eglctx's own windows.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"
output=$(realpath -m "${1:-$root/build-release}")

install_package_groups release
require_compiler
if ! git -C "$root" diff --quiet HEAD --; then
    echo "A release is made of the last commit, so it needs a git checkout with no uncommitted change." >&2
    exit 1
fi
# The two files carry Wayland's protocol code, and a system's own protocols may lack the newer ones.
"$root/scripts/fetch.sh" protocols
export PKG_CONFIG_PATH=$cache/conda-protocols/share/pkgconfig

name=eglctx-$(version_of "$root/include/eglctx.h")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$output"
cd "$work"
git -C "$root" archive --prefix="$name/" --output="$output/$name.tar.gz" HEAD
tar -xzf "$output/$name.tar.gz"

# pack_two_files NAME ON|OFF
pack_two_files() {
    cmake -S "$name" -B "build-$2" -DEGLCTX_OWN_WINDOWS="$2" -DEGLCTX_WAYLAND=ON \
        -DEGLCTX_{BUILD_TESTS,BUILD_EXAMPLES,BUILD_TOOLS,INSTALL}=OFF >/dev/null
    cmake --build "build-$2" --target amalgamation >/dev/null
    mv "build-$2/amalgamation" "$1"
    cp "$name/LICENSE" "$1"
    cmake -E tar cf "$output/$1.zip" --format=zip "$1"
}

pack_two_files "$name-two-files" ON
pack_two_files "$name-two-files-no-windows" OFF
ls "$output/$name"[.-]*
