# shellcheck shell=bash
# Sourced by the other scripts.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# Downloads and other things too slow to make for each run.
cache=${EGLCTX_CACHE:-${XDG_CACHE_HOME:-${HOME:-/tmp}/.cache}/eglctx}
export root cache

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

has() {
    command -v "$1" >/dev/null
}

# version_of HEADER: prints it as major.minor.patch.
version_of() {
    awk '$1 == "#define" && $2 ~ /^EGLCTX_VERSION_/ { print $3 }' "$1" | paste -sd.
}

can_install() {
    has apt-get && has dpkg-query && { [ "$(id -u)" = 0 ] || has sudo; }
}

# download WHAT COMMAND...: it is silent unless the command fails, and then quotes the command.
download() {
    local output
    output=$("${@:2}" 2>&1) && return
    echo "Could not download $1:" >&2
    tail -n 20 <<<"$output" | sed 's/^/    /' >&2
    return 1
}

# Once in a run, for the scripts that it calls too. The old lists may still do, so a failure is only
# reported.
update_package_lists() {
    [ -z "${EGLCTX_LISTS_ARE_FRESH:-}" ] || return 0
    download "all of apt's package lists" as_root apt-get update -qq -o APT::Update::Error-Mode=any || true
    export EGLCTX_LISTS_ARE_FRESH=1
}

# Installs those of the named Debian packages that are missing. If it cannot have them all, it names
# the rest and sets lacks_packages, and the script goes on with what is there.
lacks_packages=
install_packages() {
    local package missing=() available=() unavailable=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) = *'ok installed' ]] ||
            missing+=("$package")
    done
    [ ${#missing[@]} = 0 ] && return
    if ! can_install; then
        echo "Without apt and root, nothing is installed. Going on with what is there. By their Debian names,"
        echo "these packages are needed: ${missing[*]}"
        lacks_packages=1
        return
    fi

    update_package_lists
    local -A is_known
    for package in $(apt-cache pkgnames); do is_known[$package]=1; done
    for package in "${missing[@]}"; do
        if [ -n "${is_known[$package]:-}" ]; then available+=("$package"); else unavailable+=("$package"); fi
    done
    if [ ${#unavailable[@]} != 0 ]; then
        echo "Going on without these packages, which apt does not know here: ${unavailable[*]}"
        lacks_packages=1
    fi
    [ ${#available[@]} = 0 ] && return
    echo "installing ${available[*]}"
    # shellcheck disable=SC2034
    download "or install those packages" as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
        --no-install-recommends -o APT::Keep-Downloaded-Packages=false "${available[@]}" || lacks_packages=1
}

# download_packages PACKAGE...: puts their .deb files in the current folder.
download_packages() {
    update_package_lists
    download "$*" apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$@"
}

# Ends the script unless it can build.
require_compiler() {
    has cmake && has "${CC:-cc}" && return
    echo "Nothing can be built without CMake and a C compiler. Install them, and run this again." >&2
    exit 1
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
