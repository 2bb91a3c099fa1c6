# shellcheck shell=bash
# Sourced by the other scripts.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# Downloads and other things too slow to make for each run.
cache=${EGLCTX_CACHE:-${XDG_CACHE_HOME:-${HOME:-/tmp}/.cache}/eglctx}
export root cache

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Installs those of the named Debian packages that are missing.
install_packages() {
    local package missing=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) = *'ok installed' ]] ||
            missing+=("$package")
    done
    [ ${#missing[@]} = 0 ] && return
    echo "installing ${missing[*]}"
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

install_test_packages() {
    local packages
    mapfile -t packages < <(sed 's/#.*//' "$root/scripts/test-packages.txt" | xargs -n 1)
    install_packages "${packages[@]}"
}
