#!/usr/bin/env bash
# Installs the peers on Debian 12, builds, and prints the figures of docs/performance.md.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/../scripts/common.sh"
cd "$root"
install_package_groups core bench

# Debian's GLFW for Wayland cannot be installed beside the one for X11.
if [ ! -d "$cache/glfw-wayland" ]; then
    mkdir -p "$cache"
    (cd "$cache" && apt-get download -qq -o APT::Sandbox::User="$(id -un)" libglfw3-wayland &&
        dpkg-deb -x libglfw3-wayland_*.deb glfw-wayland && rm libglfw3-wayland_*.deb)
fi

build() {
    cmake -S . -B "$1" -G Ninja -DBUILD_SHARED_LIBS=ON -DEGLCTX_BUILD_{TESTS,EXAMPLES}=OFF "${@:2}" >/dev/null
    cmake --build "$1" >/dev/null
    strip -o "$1/stripped.so" "$1/libeglctx.so"
    echo "$1/libeglctx.so, stripped: $(stat -c %s "$1/stripped.so") bytes"
}
build build-bench -DEGLCTX_BUILD_BENCH=ON
build build-bench-headless -DEGLCTX_{WAYLAND,X11,GBM}=OFF

tests/beds/run.sh llvmpipe python3 bench/measure.py build-bench/bench headless
tests/beds/run.sh xvfb python3 bench/measure.py build-bench/bench x11
LD_LIBRARY_PATH=$cache/glfw-wayland/usr/lib/x86_64-linux-gnu \
    tests/beds/run.sh sway python3 bench/measure.py build-bench/bench wayland
