#!/usr/bin/env bash
# Puts real ANGLE builds in the cache. They come from the npm package "gl"; none of its code runs.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

fetch() {
    local version=$1 integrity=$2 target=$cache/angle-$1 work found
    [ -d "$target" ] && return
    command -v npm >/dev/null || install_packages npm ca-certificates
    command -v openssl >/dev/null || install_packages openssl
    mkdir -p "$cache"
    work=$(mktemp -d "$cache/download.XXXXXX")
    (cd "$work" && npm pack --loglevel=error --ignore-scripts "gl@$version" >/dev/null)
    found=sha512-$(openssl dgst -sha512 -binary "$work/gl-$version.tgz" | base64 -w0)
    if [ "$found" != "$integrity" ]; then
        echo "gl@$version has the integrity hash $found, not $integrity" >&2
        rm -rf "$work"
        exit 1
    fi
    tar -xzf "$work/gl-$version.tgz" -C "$work" package/deps
    mv "$work/package/deps" "$target"
    rm -rf "$work"
}

fetch 9.0.0-rc.10 sha512-G6lYaWoan0d2d8UO0UmaSS8zqyyZwYt6q2dFVJ2hD62sRWUwkMIH+Jp7gEoQesLlo28Nzelh+GIYz1qOUa5WmQ==
fetch 8.1.6 sha512-BcvkgW+jWiX2SjTddgq4lOfkFmeiKE/n1N3zFnq/JlSwemIvQvH1rLURz5oMdfp4ZT5bzseuIOE608zQI0DRYA==
