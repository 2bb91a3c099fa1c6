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
    # llvmpipe can free a fence that one of its threads still has locked, which corrupts the heap.
    export LP_NUM_THREADS=0
    # In a shared shader cache, Mesa 22 shortens the index that Mesa 26 has mapped: a bus error.
    if [ -n "${TEST_MESA:-}" ]; then export MESA_SHADER_CACHE_DIR=$scratch/shaders; fi
    if [ -d /dev/dri ]; then hide_gpus; fi
}

hide_gpus() {
    local library
    library=$cache/no-gpu-$(cksum <"$beds/no_gpu.c" | cut -d' ' -f1).so
    if [ ! -e "$library" ]; then
        need cc
        mkdir -p "$cache"
        cc -shared -fPIC -D_GNU_SOURCE "$beds/no_gpu.c" -o "$library.$$" -ldl
        mv "$library.$$" "$library"
    fi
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

# llvmpipe starts its threads, as it does for users.
bed_threaded() { unset LP_NUM_THREADS; }

bed_softpipe() {
    bed_llvmpipe
    export GALLIUM_DRIVER=softpipe
}

bed_oldgpu() {
    bed_llvmpipe
    export MESA_GL_VERSION_OVERRIDE=2.1 MESA_GLES_VERSION_OVERRIDE=2.0
}

# Mesa stays the default, with ANGLE at hand.
bed_both() {
    bed_llvmpipe
    export TEST_ANGLE=$cache/angle-9.0.0-rc.10/linux/so/libEGL.so
    [[ -f $TEST_ANGLE && $(uname -m) = x86_64 ]] || missing "ANGLE, which is built for x86-64 only"
    need_of_mesa 'highest_gles=3' "a Mesa with GLES, for ANGLE to run on"
}

bed_angle() {
    bed_both
    export EGLCTX_EGL_LIBRARY=$TEST_ANGLE
}

# ANGLE looks for the Vulkan loader beside itself.
bed_anglevk() {
    bed_both
    local loader driver
    loader=$(compgen -G '/usr/lib/*/libvulkan.so.1') || missing libvulkan1
    driver=$(compgen -G '/usr/share/vulkan/icd.d/lvp_icd*.json') || missing mesa-vulkan-drivers
    mkdir "$scratch/angle"
    cp "$(dirname "$TEST_ANGLE")"/lib{EGL,GLESv2}.so "$scratch/angle"
    ln -s "$loader" "$scratch/angle"
    export TEST_ANGLE=$scratch/angle/libEGL.so TEST_BED=${TEST_BED}angle+ VK_ICD_FILENAMES=$driver
    export EGLCTX_EGL_LIBRARY=$TEST_ANGLE EGLCTX_DEVICE=angle:vulkan
}

# run_on_debian_13 [VARIABLE=VALUE]...
# The test runs on Debian 13's loader and libraries. That needs no mounts or privileges, and the
# programs that it starts are still this machine's.
run_on_debian_13() {
    local root=$cache/debian13-root
    local libraries=$root/usr/lib/x86_64-linux-gnu
    [ -d "$root" ] || missing "a Debian 13 root"
    printf '{"file_format_version": "1.0.0", "ICD": {"api_version": "1.4.0", "library_path": "%s"}}' \
        "$libraries/libvulkan_lvp.so" >"$scratch/lavapipe.json"
    command=(env "$@" "__EGL_VENDOR_LIBRARY_DIRS=$root/usr/share/glvnd/egl_vendor.d"
        "DRIRC_CONFIGDIR=$root/usr/share/drirc.d" "VK_DRIVER_FILES=$scratch/lavapipe.json"
        "$libraries/ld-linux-x86-64.so.2" --library-path "$libraries" "${command[@]}")
}

bed_mesa25() {
    run_on_debian_13
}

bed_zink() {
    run_on_debian_13 MESA_LOADER_DRIVER_OVERRIDE=zink GALLIUM_DRIVER=zink
    export TEST_BED=${TEST_BED}mesa25+
}
