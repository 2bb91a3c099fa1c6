#include "gate.h"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <dlfcn.h>
#include <stddef.h>

void (*gate_hook)(const char *call);

#define GATED(type, name, parameters, arguments)                                                   \
    type name parameters {                                                                         \
        if (gate_hook)                                                                             \
            gate_hook(#name);                                                                      \
        return ((__typeof__(&name))dlsym(dlopen("libEGL.so.1", RTLD_LAZY), #name))arguments;       \
    }

/* clang-format off */
GATED(const char *, eglQueryString, (EGLDisplay dpy, EGLint name), (dpy, name))
GATED(EGLBoolean, eglInitialize, (EGLDisplay dpy, EGLint *major, EGLint *minor), (dpy, major, minor))
GATED(EGLBoolean, eglTerminate, (EGLDisplay dpy), (dpy))
GATED(EGLBoolean, eglGetConfigs, (EGLDisplay dpy, EGLConfig *configs, EGLint config_size, EGLint *num_config),
      (dpy, configs, config_size, num_config))
GATED(EGLContext, eglCreateContext,
      (EGLDisplay dpy, EGLConfig config, EGLContext share_context, const EGLint *attrib_list),
      (dpy, config, share_context, attrib_list))
GATED(EGLBoolean, eglQueryContext, (EGLDisplay dpy, EGLContext ctx, EGLint attribute, EGLint *value),
      (dpy, ctx, attribute, value))
GATED(EGLBoolean, eglDestroyContext, (EGLDisplay dpy, EGLContext ctx), (dpy, ctx))
GATED(EGLSurface, eglCreateWindowSurface,
      (EGLDisplay dpy, EGLConfig config, EGLNativeWindowType win, const EGLint *attrib_list),
      (dpy, config, win, attrib_list))
GATED(EGLBoolean, eglDestroySurface, (EGLDisplay dpy, EGLSurface surface), (dpy, surface))
GATED(EGLBoolean, eglMakeCurrent, (EGLDisplay dpy, EGLSurface draw, EGLSurface read, EGLContext ctx),
      (dpy, draw, read, ctx))
GATED(EGLBoolean, eglSwapBuffers, (EGLDisplay dpy, EGLSurface surface), (dpy, surface))
/* clang-format on */
