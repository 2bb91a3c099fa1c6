#!/usr/bin/env bash
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"
cd "$root"

usage() {
    cat <<'END'
Usage: scripts/test.sh [--all | [--strict] STAGE...]
Installs what is missing where there is apt, builds, and tests. With no argument it runs core.
With --strict, which --all implies, a warning is an error and a missing test bed is a failure.

  core        the rules, llvmpipe, ANGLE, X11 and sway
  debian13    core again, in a fresh Debian 13
  mesa26      core again, on conda-forge's Mesa 26, which has neither GLES nor Wayland
  extended    softpipe, openbox, weston, an SDL window, long runs and fuzzing
  drivers     Debian 13's llvmpipe and zink, and ANGLE on Vulkan
  desktops    the window's contract on GNOME, KDE, Xwayland, sway, weston and openbox
  guest       a virtual GPU in QEMU: GBM, KMS, weston and Xorg
  packaging   each way into a project, other compilers, and the ABI
  ports       aarch64 and i386 under qemu-user; compiling for macOS, FreeBSD and 32-bit Windows
  wine        Windows, under Wine
  nowindows   the context tests again, with EGLCTX_OWN_WINDOWS off: on Linux, in QEMU and under Wine
  sanitizers  core and extended again, under AddressSanitizer and UBSan; and ThreadSanitizer
  lint        the linters, and the layers of src/
END
}
all_stages=(core debian13 mesa26 extended drivers desktops guest packaging ports wine nowindows sanitizers lint)

# The groups of scripts/packages.txt that a stage needs, besides core.
groups_of() {
    case $1 in
    packaging) echo packaging wine roots ;;
    ports) echo ports roots ;;
    debian13) echo roots ;;
    drivers) echo drivers roots ;;
    desktops) echo desktops extended roots ;;
    nowindows) echo extended guest wine ;;
    sanitizers) echo extended desktops ;;
    lint) echo lint extended desktops packaging wine bench ;; # it reads every file, so all must compile
    *) echo "$1" ;;
    esac
}

builds=${EGLCTX_BUILDS:-build-test}

# build NAME TARGET [CMAKE_OPTION]...
build() {
    local generator='Unix Makefiles'
    if has ninja; then generator=Ninja; fi
    # Without the cache, so that CMake sees what another stage has installed since.
    rm -f "$builds/$1/CMakeCache.txt"
    cmake -S . -B "$builds/$1" -G "$generator" -DEGLCTX_WERROR="$strict" \
        -DCMAKE_EXPORT_COMPILE_COMMANDS=ON "${@:3}" >/dev/null
    cmake --build "$builds/$1" --parallel "$(nproc)" --target "$2" | { grep -v '^\[' || true; }
}

# prepare SCRIPT [ARGUMENT]...: fetches or makes a test bed. If that fails, its tests are skipped.
prepare() {
    "scripts/$1" "${@:2}" && return
    [ "$strict" = OFF ] || exit 1
    echo "Going on without it; the tests that need it will be skipped."
    unset EGLCTX_REQUIRE_BEDS
}

build_windows() {
    build windows all -DCMAKE_TOOLCHAIN_FILE=cmake/mingw-w64.cmake -DBUILD_SHARED_LIBS=ON
}

# run NAME [CTEST_OPTION]...
run() {
    (cd "$builds/$1" && "${launcher[@]}" ctest --parallel "$(nproc)" --output-on-failure --no-tests=error "${@:2}")
}
launcher=()

build_release() {
    local has_peers=OFF
    if has pkg-config && pkg-config --exists glfw3 sdl2 waffle-1 xtst; then has_peers=ON; fi
    build release all -DEGLCTX_BUILD_BENCH=$has_peers
}

run_release() {
    build_release
    run release --label-regex "^$1\$"
}

stage_core() {
    run_release core
}

# This script installs what it needs there by itself, as it would for a newcomer.
stage_debian13() {
    scripts/make-root.sh fresh13
    local options=()
    if [ "$strict" = ON ]; then options=(--strict); fi
    in_root fresh13 "$cache" env -u EGLCTX_LISTS_ARE_FRESH EGLCTX_CACHE="$cache" EGLCTX_BUILDS=/var/tmp/build-test \
        "$root/scripts/test.sh" "${options[@]}" core
}

stage_mesa26() {
    scripts/fetch.sh mesa26
    build_release
    # It cannot draw on sway, and ANGLE cannot run on it.
    TEST_MESA=$cache/conda-mesa26/lib/libEGL_mesa.so.0 \
        run release --label-regex '^core$' --exclude-regex '[/+](sway|angle|both|none)'
}

stage_extended() {
    run_release extended
}

stage_drivers() {
    prepare make-root.sh debian13
    run_release drivers
}

# As build. Debian 12's wayland-protocols has neither cursor shapes nor icons.
build_with_new_protocols() {
    scripts/fetch.sh protocols
    PKG_CONFIG_PATH=$cache/conda-protocols/share/pkgconfig build "$@"
}

stage_desktops() {
    prepare make-root.sh desktops13
    build_release
    run release --label-regex '^desktops$' --parallel $(($(nproc) * 3 / 2)) # they often wait
    build_with_new_protocols protocols test_looks
    cmake --build "$builds/protocols" --target test_tool >/dev/null
    run protocols --tests-regex '^(looks|tool)/debian13'
}

stage_guest() {
    prepare make-guest.sh
    run_release guest
}

stage_packaging() {
    prepare make-root.sh clean
    run_release packaging
}

stage_ports() {
    prepare make-root.sh arm64
    prepare make-root.sh i386
    prepare fetch.sh zig
    run_release ports
}

stage_wine() {
    prepare fetch.sh old-angle
    build_windows
    run windows
}

build_without_windows() {
    build nowindows all -DEGLCTX_OWN_WINDOWS=OFF
}

stage_nowindows() {
    prepare make-guest.sh
    prepare fetch.sh old-angle
    build_without_windows
    build nowindows-win32 all -DEGLCTX_OWN_WINDOWS=OFF -DCMAKE_TOOLCHAIN_FILE=cmake/mingw-w64.cmake
    run nowindows --label-regex '^(core|extended)$'
    run nowindows --tests-regex '^(nodes|frames)/guest$'
    run nowindows-win32
}

stage_sanitizers() {
    local launcher=(setarch -R) # gcc 12's sanitizers fail under a newer kernel's address randomisation
    # Its leak checker misreads some thread-local blocks of a loaded library, and then crashes.
    export ASAN_OPTIONS=intercept_tls_get_addr=0
    build address all -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_FLAGS=-fsanitize=address,undefined \
        -DCMAKE_C_FLAGS='-fsanitize=address,undefined -fno-sanitize-recover=all'
    build thread thread_tests -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS=-fsanitize=thread
    # softpipe is left out only because it is twelve times slower under the sanitizer.
    run address --label-regex '^(core|extended)$' --label-exclude unsanitized --exclude-regex softpipe
    run address --tests-regex '^tool/(openbox|weston)$'
    run thread --tests-regex '^(threads|stress)/(llvmpipe|xvfb|sway)$'
}

stage_lint() {
    local strict=ON
    build_release
    build_with_new_protocols protocols-lint all -DEGLCTX_BUILD_{TESTS,EXAMPLES,TOOLS}=OFF
    build_windows
    build_without_windows
    # The files that only other systems compile.
    local library_only=(-DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY -DCMAKE_BUILD_TYPE=None -DEGLCTX_BUILD_TESTS=OFF
        -DEGLCTX_{BUILD_EXAMPLES,BUILD_TOOLS,INSTALL,WAYLAND,X11}"=OFF")
    local headers=$cache/conda-zig/lib/zig/libc/include
    scripts/fetch.sh zig
    scripts/fetch.sh actionlint
    build android all "${library_only[@]}" -DCMAKE_SYSTEM_NAME=Generic -DCMAKE_C_FLAGS=-D__ANDROID__
    build freebsd all "${library_only[@]}" -DCMAKE_SYSTEM_NAME=FreeBSD -DCMAKE_C_COMPILER=clang \
        -DCMAKE_C_COMPILER_TARGET=x86_64-freebsd14 -DCMAKE_C_FLAGS="-nostdlibinc -D__FreeBSD_version=1400000 \
        -isystem $headers/x86_64-freebsd-none -isystem $headers/generic-freebsd"
    scripts/lint.sh "$builds"/{protocols-lint,release,windows,nowindows,android,freebsd}
}

strict=OFF
if [ "${1:-}" = --strict ]; then strict=ON && shift; fi
case "$*" in
'') stages=(core) ;;
--all) stages=("${all_stages[@]}") strict=ON ;;
--help | -h) usage && exit ;;
*) stages=("$@") ;;
esac

groups=(core)
for stage in "${stages[@]}"; do
    if [[ ! $stage =~ ^[a-z0-9]+$ || " ${all_stages[*]} " != *" $stage "* ]]; then
        echo "there is no stage \"$stage\"" >&2
        usage >&2
        exit 2
    fi
    read -ra needed <<<"$(groups_of "$stage")"
    groups+=("${needed[@]}")
done
if [[ " ${stages[*]} " =~ \ (mesa26|desktops|ports|lint)\  ]] && ! has micromamba; then
    echo "The stages mesa26, desktops, ports and lint take programs from conda-forge. Put micromamba on the PATH." >&2
    exit 1
fi
install_package_groups "${groups[@]}"
require_compiler

# A test bed may be missing only where its packages could not be installed.
if [[ $strict = ON || -z $lacks_packages ]]; then export EGLCTX_REQUIRE_BEDS=1; fi
prepare fetch.sh angle
for stage in "${stages[@]}"; do
    echo "== $stage"
    "stage_$stage"
done

left_out=()
for stage in "${all_stages[@]}"; do
    [[ " ${stages[*]} " = *" $stage "* ]] || left_out+=("$stage")
done
if [ ${#left_out[@]} = 0 ]; then
    echo "Every stage passed."
else
    echo "Passed: ${stages[*]}. Left out: ${left_out[*]}. Name one, or use --all."
fi
