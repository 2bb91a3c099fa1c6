/* Which parts are compiled in. CMake defines each macro as 0 or 1. In the two-file build you may do
 * the same; otherwise a back end comes in where its headers are found. */
#ifndef EGLCTX_BASE_BUILD_CONFIG_H
#define EGLCTX_BASE_BUILD_CONFIG_H

/* The system. Android counts as one of its own, not as Linux. */
#if defined(__linux__) && !defined(__ANDROID__)
#define EGLCTX_LINUX 1
#else
#define EGLCTX_LINUX 0
#endif
#if EGLCTX_LINUX || defined(__FreeBSD__) /* with glvnd, Mesa's platforms, and windows of ours */
#define EGLCTX_GLVND 1
#else
#define EGLCTX_GLVND 0
#endif

#if defined(__has_include) && EGLCTX_GLVND
#if !defined(EGLCTX_WAYLAND) && __has_include(<wayland-client.h>) && __has_include(<wayland-egl.h>)
#include <wayland-version.h>
#define EGLCTX_WAYLAND (WAYLAND_VERSION_MINOR >= 20)
#endif
#if !defined(EGLCTX_X11) && __has_include(<X11/Xlibint.h>) && __has_include(<xcb/xcb.h>)
#define EGLCTX_X11 1
#endif
#if !defined(EGLCTX_GBM) && EGLCTX_LINUX && __has_include(<gbm.h>) && __has_include(<libdrm/drm.h>)
#define EGLCTX_GBM 1
#endif
#endif

#ifdef _WIN32
#define EGLCTX_WIN32 1
#else
#define EGLCTX_WIN32 0
#endif
#ifndef EGLCTX_WAYLAND
#define EGLCTX_WAYLAND 0
#endif
#ifndef EGLCTX_X11
#define EGLCTX_X11 0
#endif
#ifndef EGLCTX_GBM
#define EGLCTX_GBM 0
#endif
#ifndef EGLCTX_OWN_WINDOWS
#define EGLCTX_OWN_WINDOWS 1
#endif
#ifndef EGLCTX_INPUT
#define EGLCTX_INPUT 1
#endif

#endif
