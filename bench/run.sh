#!/usr/bin/env bash
# Usage: run.sh [sizes|headless|x11|sway|gnome|mesa22]...
# Makes a Debian 13 root with the peers, builds there, and prints times and sizes; see docs/dev/benchmarks.md.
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

# print_sizes NAME [CMAKE_OPTION]...
print_sizes() {
    local folder=build-bench-size-$1 type TIMEFORMAT='%U s'
    echo "$1:"
    mkdir -p "$folder"
    # shellcheck disable=SC2016
    sed -n '/^```c$/,/^```$/{/^```/!p}' README.md >"$folder/game.c"
    cc -O2 -s -Wl,--gc-sections -x c - -o "$folder/empty" <<<'int main(void) { return 0; }'
    for type in MinSizeRel Release; do
        build "$folder/$type" -DBUILD_SHARED_LIBS=OFF -DCMAKE_BUILD_TYPE=$type "${@:2}"
        cc -O2 -s -Wl,--gc-sections -Iinclude "$folder"/{game.c,$type/libeglctx.a} -o "$folder/game"
        echo "  as $type, a program gains $(($(stat -c %s "$folder/game") - $(stat -c %s "$folder/empty"))) bytes," \
            "and has $(count_machine_code "$folder/game") of machine code"
    done
    cmake --build "$folder/Release" --target amalgamation >/dev/null
    echo -n "  eglctx.c has $(wc -l <"$folder/Release/amalgamation/eglctx.c") lines, and compiles at -O2 in "
    time cc -O2 -c "$folder/Release/amalgamation/eglctx.c" -o "$folder/two-files.o"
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
        print_sizes headless -DEGLCTX_{OWN_WINDOWS,WAYLAND,X11,GBM}=OFF
        print_sizes your-windows -DEGLCTX_OWN_WINDOWS=OFF
        print_sizes own-windows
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
