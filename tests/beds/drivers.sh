# shellcheck shell=bash disable=SC2154
# The real drivers. Sourced by run.sh.

# Leaves only Mesa's software drivers, and nothing of the user's desktop. TEST_MESA may name another
# libEGL_mesa.so.0 than the system's.
shut_off_the_machine() {
    local name
    for name in $(compgen -e); do
        case $name in
        DISPLAY | XAUTHORITY | WAYLAND_* | SWAYSOCK | I3SOCK | DBUS_* | XDG_RUNTIME_DIR | XDG_CURRENT_DESKTOP | \
            XDG_SESSION_* | XCURSOR_* | XKB_* | XCOMPOSEFILE | GDK_* | GTK_* | SDL_* | WLR_* | LIBDECOR_* | \
            EGL_* | __EGL_* | __GL* | __NV_* | __VK_* | VK_* | LIBGL_* | MESA_* | mesa_* | GALLIUM_* | GBM_* | \
            LP_* | DRI_PRIME | ANGLE_* | EGLCTX_PLATFORM | EGLCTX_DEVICE | EGLCTX_EGL_LIBRARY | EGLCTX_LOG)
            unset "$name"
            ;;
        esac
    done
    mkdir "$scratch/glvnd"
    mkdir -m 700 "$scratch/run"
    printf '{"file_format_version": "1.0.0", "ICD": {"library_path": "%s"}}' "${TEST_MESA:-libEGL_mesa.so.0}" \
        >"$scratch/glvnd/mesa.json"
    export __EGL_VENDOR_LIBRARY_DIRS=$scratch/glvnd __GLX_VENDOR_LIBRARY_NAME=mesa VK_ICD_FILENAMES=/none
    export LIBGL_ALWAYS_SOFTWARE=1 XDG_RUNTIME_DIR=$scratch/run
    # llvmpipe's threads can corrupt the heap. The test programs are safe from that, and turn them on
    # again: see tests/support/llvmpipe.c.
    export LP_NUM_THREADS=0
    # In a shared shader cache, Mesa 22 shortens the index that Mesa 26 has mapped: a bus error.
    if [ -n "${TEST_MESA:-}" ]; then export MESA_SHADER_CACHE_DIR=$scratch/shaders; fi
    if [ -d /dev/dri ]; then hide_gpus; fi
}

# build_library NAME FILE...: prints the path of a shared library, which is made of the .c files once.
build_library() {
    local library file sources=()
    library=$cache/$1-$(cat "${@:2}" | cksum | cut -d' ' -f1).so
    if [ ! -e "$library" ]; then
        for file in "${@:2}"; do [[ $file = *.h ]] || sources+=("$file"); done
        mkdir -p "$cache"
        cc -shared -fPIC -O1 -D_GNU_SOURCE -U_FORTIFY_SOURCE "${sources[@]}" -o "$library.$$" -ldl -Wl,-z,nodelete || return
        mv "$library.$$" "$library"
    fi
    echo "$library"
}

hide_gpus() {
    local library
    need cc
    library=$(build_library no-gpu "$beds/no_gpu.c")
    cp "$library" "$scratch/no_gpu.so" # where a server that does not run as root can read it
    export LD_PRELOAD=$scratch/no_gpu.so${LD_PRELOAD:+:$LD_PRELOAD}
    export ASAN_OPTIONS=verify_asan_link_order=0${ASAN_OPTIONS:+:$ASAN_OPTIONS}
}

# need_of_mesa PATTERN WHAT. CTest names the program that asks the driver; a bed that is started by
# hand goes without the check.
need_of_mesa() {
    [ -n "${TEST_ASK_DRIVER:-}" ] || return 0
    [[ $(env -u EGLCTX_EGL_LIBRARY TEST_BED= "$TEST_ASK_DRIVER") =~ $1 ]] || missing "$2"
}

bed_llvmpipe() {
    compgen -G '/usr/share/glvnd/egl_vendor.d/*mesa*' >/dev/null || [ -n "${TEST_MESA:-}" ] || missing "Mesa's EGL"
}

# llvmpipe starts its threads, as it does for users. It is for programs that draw nothing, and for the
# benchmarks.
bed_threaded() { unset LP_NUM_THREADS; }

bed_softpipe() {
    bed_llvmpipe
    export GALLIUM_DRIVER=softpipe
}

bed_oldgpu() {
    bed_llvmpipe
    export MESA_GL_VERSION_OVERRIDE=2.1 MESA_GLES_VERSION_OVERRIDE=2.0
}

# ---- ANGLE ----

# Mesa stays the default, with ANGLE at hand. Vulkan has no driver but ANGLE's own SwiftShader.
bed_both() {
    bed_llvmpipe
    export TEST_ANGLE=${TEST_ANGLE:-$cache/chromium-angle/libEGL.so}
    [ -f "$TEST_ANGLE" ] || missing "Chromium's ANGLE"
    need_of_mesa 'highest_gles=3' "a Mesa with GLES, for ANGLE to run on"
}

use_angle() {
    bed_both
    export EGLCTX_EGL_LIBRARY=$TEST_ANGLE EGLCTX_DEVICE=angle:$1 TEST_BED=${TEST_BED}angle+
}

bed_anglegl() { use_angle opengl; }
bed_swiftshader() { use_angle swiftshader; }

# lavapipe stands for a GPU's Vulkan driver.
bed_anglevk() {
    use_angle vulkan
    VK_ICD_FILENAMES=$(compgen -G '/usr/share/vulkan/icd.d/lvp_icd*.json') || missing mesa-vulkan-drivers
}

# register_vulkan_driver LIBRARY
register_vulkan_driver() {
    printf '{"file_format_version": "1.0.0", "ICD": {"api_version": "1.3.0", "library_path": "%s"}}' "$1" \
        >"$scratch/vulkan.json"
    export VK_ICD_FILENAMES=$scratch/vulkan.json
}

# Comes after a bed with lavapipe. A test can then lose the whole device, as in a real reset.
bed_losable() {
    need cc
    [ -e /usr/include/vulkan/vulkan.h ] || missing libvulkan-dev
    TEST_LOSABLE_VULKAN=$(build_library losable-vulkan "$beds/../sim/losable_vulkan.c")
    export TEST_LOSABLE_VULKAN
    register_vulkan_driver "$TEST_LOSABLE_VULKAN"
}

# ---- Mesa 26, from Debian 13's backports ----

backports=$cache/backports-root/usr/lib/x86_64-linux-gnu

# run_on_backports [OPTION_OF_THE_LOADER]...
# The test runs on Debian 13's loader and libraries. That needs no mounts or privileges, and the
# programs that it starts are still this machine's.
# shellcheck disable=SC2120 # hardware.sh passes the options
run_on_backports() {
    local launcher
    read -ra launcher <<<"${TEST_LAUNCHER:-}" # such as valgrind, which must come before the loader
    [ -d "$backports" ] || missing "Debian 13's backported Mesa"
    command=(env "DRIRC_CONFIGDIR=$backports/../../share/drirc.d" "GBM_BACKENDS_PATH=$backports/gbm"
        "MESA_SHADER_CACHE_DIR=$scratch/shaders" "${launcher[@]}"
        "$backports/ld-linux-x86-64.so.2" --library-path "$backports" "$@" "${command[@]}")
}

bed_backports() {
    run_on_backports
}

bed_zink() {
    run_on_backports
    register_vulkan_driver "$backports/libvulkan_lvp.so"
    command=(env MESA_LOADER_DRIVER_OVERRIDE=zink GALLIUM_DRIVER=zink "${command[@]}")
}
