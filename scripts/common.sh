# shellcheck shell=bash
# Sourced by the other scripts.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# Downloads and other things too slow to make for each run.
cache=${EGLCTX_CACHE:-${XDG_CACHE_HOME:-${HOME:-/tmp}/.cache}/eglctx}
export root cache

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Once in a run, for the scripts that it calls too.
update_package_lists() {
    [ -z "${EGLCTX_LISTS_ARE_FRESH:-}" ] || return 0
    as_root apt-get update -qq
    export EGLCTX_LISTS_ARE_FRESH=1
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
    update_package_lists
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends -o APT::Keep-Downloaded-Packages=false "${missing[@]}" >/dev/null
}

# install_package_groups GROUP...: installs those groups of scripts/packages.txt.
install_package_groups() {
    local group packages=()
    for group in "$@"; do
        mapfile -t -O ${#packages[@]} packages < <(awk -v group="$group" \
            '{ sub(/#.*/, "") } $1 == group { for (i = 2; i <= NF; i++) print $i }' "$root/scripts/packages.txt")
    done
    install_packages "${packages[@]}"
}

# in_root NAME FOLDER COMMAND...: runs it in a root from make-root.sh, which sees the project and
# that folder. The mounts vanish with it.
in_root() {
    # shellcheck disable=SC2016
    as_root unshare --mount bash -euc '
        mount -t tmpfs none "$0/tmp"
        for path in /dev /proc /sys "$1" "$2"; do
            mkdir -p "$0$path"
            mount --rbind "$path" "$0$path"
        done
        exec chroot "$0" env EGLCTX_IN_ROOT=1 "${@:3}"' "$cache/$1-root" "$root" "${@:2}"
}
