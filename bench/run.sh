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

# print_sizes ON|OFF: of the Release build with every Linux platform, with or without its windows.
print_sizes() {
    local folder=build-bench-windows-$1 level TIMEFORMAT='%U s'
    echo "with EGLCTX_OWN_WINDOWS=$1:"
    build "$folder" -DEGLCTX_OWN_WINDOWS="$1"
    strip -o "$folder/stripped.so" "$folder/libeglctx.so"
    stat -c '  the stripped shared library: %s bytes' "$folder/stripped.so"

    build "$folder/static" -DEGLCTX_OWN_WINDOWS="$1" -DBUILD_SHARED_LIBS=OFF
    # shellcheck disable=SC2016
    sed -n '/^```c$/,/^```$/{/^```/!p}' README.md >"$folder/game.c"
    cc -O2 -s -Wl,--gc-sections -Iinclude "$folder"/{game.c,static/libeglctx.a} -o "$folder/game"
    cc -O2 -s -Wl,--gc-sections -x c - -o "$folder/empty" <<<'int main(void) { return 0; }'
    echo "  a static program gains $(($(stat -c %s "$folder/game") - $(stat -c %s "$folder/empty"))) bytes"

    cmake --build "$folder" --target amalgamation >/dev/null
    echo "  eglctx.c has $(wc -l <"$folder/amalgamation/eglctx.c") lines"
    for level in -O0 -O2; do
        echo -n "  it compiles at $level in "
        time cc $level -c "$folder/amalgamation/eglctx.c" -o "$folder/two-files.o"
    done
}

measure() {
    tests/beds/run.sh "$1" python3 bench/measure.py build-bench/bench "${@:2}"
}

build build-bench -DEGLCTX_BUILD_BENCH=ON
[ $# -gt 0 ] || set -- sizes headless x11 sway gnome
for part in "$@"; do
    case $part in
    sizes)
        print_sizes OFF
        print_sizes ON
        stat -L -c '%n: %s bytes' /usr/lib/*/lib{waffle-1.so.0,glfw.so.3,SDL3.so.0}
        ;;
    headless) measure llvmpipe headless start calls ;;
    x11) measure xvfb x11 start frame flood idle ;;
    sway) measure sway wayland start frame idle && measure nestedsway wayland flood ;;
    gnome) echo "on GNOME:" && measure headlessmutter wayland start idle ;;
    *) echo "there is no part \"$part\"" >&2 && exit 2 ;;
    esac
done
