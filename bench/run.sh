#!/usr/bin/env bash
# Usage: run.sh [sizes|headless|x11|sway|gnome|mesa22]...
# Makes a Debian 13 root with the peers, builds there, and prints the figures of docs/performance.md.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/../scripts/common.sh"
cd "$root"
[ $# -gt 0 ] || set -- sizes headless x11 sway gnome mesa22

# measure BED PLACE MEASURE...
measure() {
    tests/beds/run.sh "threaded+$1" python3 bench/measure.py "$programs/bench" "${@:2}"
}

# Only the peers' own libraries are taken, so that every contender has the system's libX11 and EGL.
# This SDL also needs a newer libxkbcommon than Debian 13 has.
copy_peers() {
    scripts/fetch.sh peers
    mkdir -p build-bench-peers/sdl
    cp -L "$cache"/conda-peers/lib/libglfw.so.3 build-bench-peers
    cp -L "$cache"/conda-peers/lib/lib{SDL3.so.0,iconv.so.2,xkbcommon.so.0} build-bench-peers/sdl
}

build() {
    cmake -S . -B "$1" -G Ninja -DBUILD_SHARED_LIBS=ON -DEGLCTX_BUILD_{TESTS,EXAMPLES}=OFF "${@:2}" >/dev/null
    cmake --build "$1" >/dev/null
}

count_machine_code() {
    size -A "$1" | awk '$1 == ".text" { print $2 }'
}

# print_sizes ON|OFF: of the Release build with every Linux platform, with or without its windows.
print_sizes() {
    local folder=build-bench-windows-$1 level TIMEFORMAT='%U s'
    echo "with EGLCTX_OWN_WINDOWS=$1:"
    build "$folder" -DEGLCTX_OWN_WINDOWS="$1"
    strip -o "$folder/stripped.so" "$folder/libeglctx.so"
    stat -c '  the stripped shared library: %s bytes' "$folder/stripped.so"
    echo "  its machine code: $(count_machine_code "$folder/stripped.so") bytes"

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

if [ -z "${EGLCTX_IN_ROOT:-}" ]; then
    install_packages mmdebstrap
    scripts/make-root.sh bench13
    copy_peers
    in_root bench13 "$root" "$root/bench/run.sh" "$@"
    if [[ " $* " = *" mesa22 "* ]]; then
        echo "on this system's Mesa, which on Debian 12 is 22.3:"
        install_package_groups core bench
        programs=build-bench-here
        build $programs -DEGLCTX_BUILD_BENCH=ON
        measure sway wayland frame
    fi
    exit
fi

programs=build-bench
build $programs -DEGLCTX_BUILD_BENCH=ON
export BENCH_GLFW=$root/build-bench-peers/libglfw.so.3 BENCH_SDL=$root/build-bench-peers/sdl/libSDL3.so.0
for part in "$@"; do
    case $part in
    sizes)
        print_sizes OFF
        print_sizes ON
        for library in /usr/lib/*/libwaffle-1.so.0 "$BENCH_GLFW" "$BENCH_SDL"; do
            echo "${library##*/} has $(count_machine_code "$library") bytes of machine code"
        done
        ;;
    headless) measure llvmpipe headless start calls ;;
    x11) measure xvfb x11 start frame flood idle ;;
    sway)
        measure sway wayland start frame palettes slow_frames idle
        measure nestedsway wayland flood
        ;;
    gnome) # conda-forge's SDL has no libdecor, and so would draw no title bar
        echo "on GNOME:" && BENCH_SDL='' measure headlessmutter wayland start idle
        ;;
    mesa22) ;; # it runs outside the root
    *) echo "there is no part \"$part\"" >&2 && exit 2 ;;
    esac
done
