#!/usr/bin/env bash
# Usage: as_android.sh AMALGAMATION_FOLDER
# Simulated: the code that Android gets, but built against glibc and run on Mesa.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"
here=$(cd "$(dirname "$0")" && pwd)
cd "$TEST_SCRATCH"

cc -std=c11 -Wall -Wextra -Wconversion -Werror -D__ANDROID__ -I"$1" "$1/eglctx.c" "$here/probe.c" -o probe
expect 0 'generic through libEGL.so: pixel 51,102,153' ./probe
expect 1 'no windows of ours.*EGLCTX_SURFACE_NATIVE' ./probe window

# Android's own list names ANGLE's platform, which it does not pass on.
cat >android.c <<'END'
#include <dlfcn.h>
#include <string.h>
const char *eglQueryString(void *display, int name) {
    const char *(*real)(void *, int) = dlsym(dlopen("libEGL.so.1", RTLD_LAZY), "eglQueryString");
    return display ? real(display, name) : "EGL_EXT_client_extensions EGL_KHR_platform_android EGL_ANGLE_platform_angle";
}
END
cc -shared -fPIC android.c -Wl,--no-as-needed -lEGL -o libandroid.so
expect 0 'generic through .*: pixel 51,102,153' env EGLCTX_EGL_LIBRARY=./libandroid.so ./probe

# On Linux too, such a library leaves only the generic platform.
cc -std=c11 -I"$1" "$1/eglctx.c" "$here/probe.c" -o linux-probe
expect 0 'generic through .*: pixel 51,102,153' env EGLCTX_EGL_LIBRARY=./libandroid.so ./linux-probe
