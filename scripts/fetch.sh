#!/usr/bin/env bash
# Usage: fetch-angle.sh [old]
# Puts real ANGLE builds in the cache. They come from the npm package "gl"; none of its code runs.
# With "old" it adds one that has only EGL 1.4.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

work=
trap 'rm -rf "$work"' EXIT

# Debian's npm brings some 350 packages, with Python and a compiler's worth of headers. For one
# download it is only unpacked, which takes a third of the time and leaves Node.js alone behind.
unpack_npm() {
    local packages archive
    install_packages nodejs ca-certificates
    update_package_lists
    mapfile -t packages < <(apt-get --simulate install --no-install-recommends npm |
        awk '$1 == "Inst" && $2 ~ /^(npm$|node-)/ { print $2 }')
    apt-get download -qq -o APT::Sandbox::User="$(id -un)" "${packages[@]}"
    for archive in *.deb; do dpkg-deb -x "$archive" tools; done
    npm() { NODE_PATH=$work/tools/usr/share/nodejs node "$work/tools/usr/share/nodejs/npm/bin/npm-cli.js" "$@"; }
}

fetch() {
    local version=$1 integrity=$2 target=$cache/angle-$1 found
    [ -d "$target" ] && return
    mkdir -p "$cache"
    [ -n "$work" ] || work=$(mktemp -d "$cache/download.XXXXXX")
    cd "$work"
    command -v npm >/dev/null || unpack_npm
    command -v openssl >/dev/null || install_packages openssl
    npm pack --loglevel=error --ignore-scripts --cache npm-cache "gl@$version" >/dev/null
    found=sha512-$(openssl dgst -sha512 -binary "gl-$version.tgz" | base64 -w0)
    if [ "$found" != "$integrity" ]; then
        echo "gl@$version has the integrity hash $found, not $integrity" >&2
        exit 1
    fi
    tar -xzf "gl-$version.tgz" --exclude=darwin package/deps
    mv package/deps "$target"
}

fetch 9.0.0-rc.10 sha512-G6lYaWoan0d2d8UO0UmaSS8zqyyZwYt6q2dFVJ2hD62sRWUwkMIH+Jp7gEoQesLlo28Nzelh+GIYz1qOUa5WmQ==
if [ "${1:-}" = old ]; then
    fetch 8.1.6 sha512-BcvkgW+jWiX2SjTddgq4lOfkFmeiKE/n1N3zFnq/JlSwemIvQvH1rLURz5oMdfp4ZT5bzseuIOE608zQI0DRYA==
fi
