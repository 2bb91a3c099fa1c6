#!/usr/bin/env bash
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"
cd "$root"

usage() {
    cat <<'END'
Usage: scripts/test.sh [--ci | --all | [--strict] STAGE...]
Installs what is missing where there is apt, builds, and tests. With no argument it runs core.
--ci runs the stages with a star, some of them in part. --all runs every stage but gpu, for a release.
With --strict, which both imply, a warning is an error and a missing test bed is a failure.

* core        the rules, llvmpipe, X11 and sway
* extended    softpipe, openbox, weston, an SDL window, long runs and fuzzing
* angle       Chromium's ANGLE on OpenGL, Vulkan and SwiftShader, and a lost device
* hardware    Mesa's drivers for AMD, Intel, NVIDIA, Adreno and Apple GPUs, on a simulated kernel
* desktops    the window's contract on GNOME, KDE, Xwayland, sway, weston and openbox
* packaging   each way into a project, a release, other compilers, and the ABI
* wine        Windows, under Wine
* nowindows   the build with EGLCTX_OWN_WINDOWS off
* sanitizers  AddressSanitizer, UBSan and ThreadSanitizer
* lint        the linters, and the layers of src/
  drivers     Mesa 26's llvmpipe and zink, on X11 and sway too
  mesa26      core again, on conda-forge's Mesa 26, which has neither GLES nor Wayland
  debian13    core again, in a fresh Debian 13
  testing     core again, in a fresh Debian testing
  guest       a virtual GPU in QEMU: GBM, KMS, weston and Xorg
  ports       aarch64 and i386 under qemu-user; compiling for macOS, FreeBSD and 32-bit Windows
  gpu         contexts, flags, pixels, threads and devices on each real GPU of this machine
END
}
ci_stages=(core extended angle hardware desktops packaging wine nowindows sanitizers lint)
all_stages=("${ci_stages[@]}" drivers mesa26 debian13 testing guest ports)

# The groups of scripts/packages.txt that a stage needs.
groups_of() {
    case $1 in
    gpu) echo gpu ;;
    hardware | debian13 | testing) echo core roots ;;
    packaging) echo core packaging wine roots ;;
    angle | ports | drivers) echo core "$1" roots ;;
    desktops) if [ "$is_ci" ]; then echo core desktops extended roots; else echo core desktops{,12} extended roots; fi ;;
    nowindows) echo core extended wine ;;
    sanitizers) echo core extended angle desktops ;;
    lint) echo core lint extended angle desktops packaging wine bench ;; # it reads every file, so all must compile
    *) echo core "$1" ;;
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
    (cd "$builds/$1" && "${launcher[@]}" ctest --parallel "$(nproc)" --timeout 600 --output-on-failure \
        --no-tests=error "${@:2}")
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

stage_angle() {
    prepare fetch.sh angle
    prepare make-root.sh backports # for zink, which loses its device here too
    run_release angle
}

stage_hardware() {
    prepare make-root.sh backports
    run_release hardware
}

# The kit is a folder of programs that runs anywhere; see tests/gpu/run.
stage_gpu() {
    local kit=$builds/release/gpu-kit
    if [[ -n $lacks_packages && -x $kit/run ]]; then
        echo "Using the programs in $kit as they are."
    else
        require_compiler
        build release gpu_kit
        echo "To test a machine that cannot build, copy the folder $kit there, and start its \"run\"."
    fi
    "$kit/run"
}

# This script installs what it needs there by itself, as it would for a newcomer.
run_core_in_fresh_root() {
    scripts/make-root.sh "$1"
    local options=()
    if [ "$strict" = ON ]; then options=(--strict); fi
    in_root "$1" "$cache" env -u EGLCTX_LISTS_ARE_FRESH EGLCTX_CACHE="$cache" EGLCTX_BUILDS=/var/tmp/build-test \
        "$root/scripts/test.sh" "${options[@]}" core
}

stage_debian13() {
    run_core_in_fresh_root fresh13
}

stage_testing() {
    run_core_in_fresh_root freshtesting
}

stage_mesa26() {
    scripts/fetch.sh mesa26
    build_release
    # It cannot draw on sway.
    TEST_MESA=$cache/conda-mesa26/lib/libEGL_mesa.so.0 \
        run release --label-regex '^core$' --exclude-regex '[/+](sway|none)'
}

stage_extended() {
    run_release extended
}

stage_drivers() {
    prepare make-root.sh backports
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
    local options=(--label-regex '^desktops$' --parallel $(($(nproc) * 3 / 2))) # they often wait
    if [ "$is_ci" ]; then
        run release "${options[@]}" --tests-regex '/(openbox|weston|xvfb|debian13\+(mutter|kwin))$'
        return
    fi
    run release "${options[@]}"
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
    scripts/fetch.sh protocols
    prepare fetch.sh windows-angle
    run_release packaging
}

stage_ports() {
    prepare make-root.sh arm64
    prepare make-root.sh i386
    prepare fetch.sh zig
    run_release ports
}

stage_wine() {
    prepare fetch.sh windows-angle
    build_windows
    if [ "$is_ci" ]; then
        run windows --tests-regex '^(surfaces|reset|win32|exit|dlls)/'
    else
        run windows
    fi
}

build_without_windows() {
    build nowindows all -DEGLCTX_OWN_WINDOWS=OFF
}

# The core is the same in both builds, so only the tests of the caller's windows run again.
stage_nowindows() {
    build_without_windows
    run nowindows --tests-regex '^(without_windows/|sdl_window/|(x11|faults)/xvfb$|generic/llvmpipe|self_test/xvfb)'
    [ -z "$is_ci" ] || return 0
    prepare fetch.sh windows-angle
    build nowindows-win32 all -DEGLCTX_OWN_WINDOWS=OFF -DCMAKE_TOOLCHAIN_FILE=cmake/mingw-w64.cmake
    run nowindows-win32 --tests-regex '^win32/'
}

stage_sanitizers() {
    local launcher=(setarch -R) # gcc 12's sanitizers fail under a newer kernel's address randomisation
    # Its leak checker misreads some thread-local blocks of a loaded library, and then crashes.
    export ASAN_OPTIONS=intercept_tls_get_addr=0
    prepare fetch.sh angle
    build address all -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_FLAGS=-fsanitize=address,undefined \
        -DCMAKE_C_FLAGS='-fsanitize=address,undefined -fno-sanitize-recover=all'
    build thread thread_tests -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS=-fsanitize=thread
    local labels='^(core|extended|hostile)$'
    if [ "$is_ci" ]; then labels='^hostile$'; fi
    # softpipe is left out only because it is twelve times slower under the sanitizer.
    run address --label-regex "$labels" --label-exclude '^(unsanitized|hardware|guest)$' --exclude-regex softpipe
    [ "$is_ci" ] || run address --tests-regex '^tool/(openbox|weston)$'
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

strict=OFF is_ci=
if [ "${1:-}" = --strict ]; then strict=ON && shift; fi
case "$*" in
'') stages=(core) ;;
--ci) stages=("${ci_stages[@]}") strict=ON is_ci=1 ;;
--all) stages=("${all_stages[@]}") strict=ON ;;
--help | -h) usage && exit ;;
*) stages=("$@") ;;
esac

groups=()
for stage in "${stages[@]}"; do
    if [[ ! $stage =~ ^[a-z0-9]+$ || " ${all_stages[*]} gpu " != *" $stage "* ]]; then
        echo "there is no stage \"$stage\"" >&2
        usage >&2
        exit 2
    fi
    read -ra needed <<<"$(groups_of "$stage")"
    groups+=("${needed[@]}")
done
if [[ " ${stages[*]} " =~ \ (mesa26|desktops|packaging|ports|lint)\  ]] && ! has micromamba; then
    echo "The stages mesa26, desktops, packaging, ports and lint need conda-forge. Put micromamba on the PATH." >&2
    exit 1
fi
install_package_groups "${groups[@]}"
[ "${stages[*]}" = gpu ] || require_compiler

# A test bed may be missing only where its packages could not be installed.
if [[ $strict = ON || -z $lacks_packages ]]; then export EGLCTX_REQUIRE_BEDS=1; fi
for stage in "${stages[@]}"; do
    echo "== $stage, after $SECONDS seconds"
    "stage_$stage"
done

left_out=()
for stage in "${all_stages[@]}"; do
    [[ " ${stages[*]} " = *" $stage "* ]] || left_out+=("$stage")
done
if [ ${#left_out[@]} = 0 ]; then
    echo "Every stage passed, in $SECONDS seconds."
else
    echo "Passed in $SECONDS seconds: ${stages[*]}. Left out: ${left_out[*]}. Name one, or use --all."
fi
