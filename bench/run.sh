#!/usr/bin/env bash
# Usage: run.sh [sizes|headless|x11|sway|gnome]...
# Makes a Debian 13 root with the peers, builds there, and prints the figures of docs/performance.md.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/../scripts/common.sh"
cd "$root"
if [ -z "${EGLCTX_IN_ROOT:-}" ]; then
    install_packages mmdebstrap
    scripts/make-root.sh bench13
    in_root bench13 "$root" "$root/bench/run.sh" "$@"
    exit
fi

build() {
    cmake -S . -B "$1" -G Ninja -DBUILD_SHARED_LIBS=ON -DEGLCTX_BUILD_{TESTS,EXAMPLES}=OFF "${@:2}" >/dev/null
    cmake --build "$1" >/dev/null
}

print_sizes() {
    local folder TIMEFORMAT='%U s'
    build build-bench-headless -DEGLCTX_{WAYLAND,X11,GBM}=OFF
    for folder in build-bench build-bench-headless; do strip -o $folder/stripped.so $folder/libeglctx.so; done
    stat -L -c '%n: %s bytes' build-bench{,-headless}/stripped.so /usr/lib/*/lib{waffle-1.so.0,glfw.so.3,SDL3.so.0}
    cmake --build build-bench --target amalgamation >/dev/null
    for level in -O0 -O2; do
        echo -n "the two-file build at $level: "
        time cc $level -c build-bench/amalgamation/eglctx.c -o build-bench/two-files.o
    done
}

measure() {
    tests/beds/run.sh "$1" python3 bench/measure.py build-bench/bench "${@:2}"
}

build build-bench -DEGLCTX_BUILD_BENCH=ON
[ $# -gt 0 ] || set -- sizes headless x11 sway gnome
for part in "$@"; do
    case $part in
    sizes) print_sizes ;;
    headless) measure llvmpipe headless start calls ;;
    x11) measure xvfb x11 start frame flood idle ;;
    sway) measure sway wayland start frame idle && measure nestedsway wayland flood ;;
    gnome) echo "on GNOME:" && measure headlessmutter wayland start idle ;;
    *) echo "there is no part \"$part\"" >&2 && exit 2 ;;
    esac
done
