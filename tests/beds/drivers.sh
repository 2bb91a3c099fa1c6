# shellcheck shell=bash disable=SC2154
# The real drivers. Sourced by run.sh.

bed_llvmpipe() {
    compgen -G '/usr/share/glvnd/egl_vendor.d/*mesa*' >/dev/null || missing "Mesa's EGL"
}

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
    [ -f "$TEST_ANGLE" ] || missing ANGLE
}

bed_angle() {
    bed_both
    export EGLCTX_EGL_LIBRARY=$TEST_ANGLE
}
