/* What each system calls its libraries, and what to do there when they are missing. */
#ifndef EGLCTX_BASE_SYSTEM_NAMES_H
#define EGLCTX_BASE_SYSTEM_NAMES_H

#include "base/build_config.h"

#if EGLCTX_WIN32
#define EGLCTX_SYSTEM_LIBRARY "libEGL.dll"
#elif defined(__APPLE__)
#define EGLCTX_SYSTEM_LIBRARY "libEGL.dylib"
#define EGLCTX_GLES_LIBRARY "libGLESv2.dylib"
#define EGLCTX_GLES_1_LIBRARY "libGLESv1_CM.dylib"
#define EGLCTX_GL_LIBRARY "libGL.dylib"
#define EGLCTX_LIBRARY_SUFFIX ".dylib"
#define EGLCTX_EGL_SOURCE "macOS has none: ship ANGLE's libEGL.dylib and libGLESv2.dylib"
#elif defined(__ANDROID__)
/* An app may load only the NDK's libraries, and only by these bare names. */
#define EGLCTX_SYSTEM_LIBRARY "libEGL.so"
#define EGLCTX_GLES_LIBRARY "libGLESv2.so"
#define EGLCTX_GLES_1_LIBRARY "libGLESv1_CM.so"
#define EGLCTX_GL_LIBRARY "libGL.so"
#define EGLCTX_LIBRARY_SUFFIX ".so"
#define EGLCTX_EGL_SOURCE "Android always has it; see logcat for the loader's reason"
#elif defined(__linux__) || defined(__FreeBSD__)
#define EGLCTX_SYSTEM_LIBRARY "libEGL.so.1"
#define EGLCTX_GLES_LIBRARY "libGLESv2.so.2"
#define EGLCTX_GLES_1_LIBRARY "libGLESv1_CM.so.1"
#define EGLCTX_GL_LIBRARY "libGL.so.1"
#define EGLCTX_LIBRARY_SUFFIX ".so"
#else /* the other BSDs and QNX number their libraries in their own ways */
#define EGLCTX_SYSTEM_LIBRARY "libEGL.so"
#define EGLCTX_GLES_LIBRARY "libGLESv2.so"
#define EGLCTX_GLES_1_LIBRARY "libGLESv1_CM.so"
#define EGLCTX_GL_LIBRARY "libGL.so"
#define EGLCTX_LIBRARY_SUFFIX ".so"
#define EGLCTX_EGL_SOURCE "the system's graphics packages have it"
#endif

#if EGLCTX_LINUX
#define EGLCTX_EGL_SOURCE "Debian: libegl1"
#define EGLCTX_MESA_SOURCE "Debian: libegl-mesa0"
#define EGLCTX_DRIVER_SOURCE "Debian: libgl1-mesa-dri"
#define EGLCTX_VENDOR_FOLDER "/usr/share/glvnd/egl_vendor.d"
#define EGLCTX_LOCAL_VENDOR_FOLDER "/etc/glvnd/egl_vendor.d"
#elif defined(__FreeBSD__)
#define EGLCTX_EGL_SOURCE "FreeBSD: libglvnd"
#define EGLCTX_MESA_SOURCE "FreeBSD: mesa-libs"
#define EGLCTX_DRIVER_SOURCE "FreeBSD: mesa-dri"
#define EGLCTX_VENDOR_FOLDER "/usr/local/share/glvnd/egl_vendor.d"
#define EGLCTX_LOCAL_VENDOR_FOLDER "/usr/local/etc/glvnd/egl_vendor.d"
#endif

#endif
