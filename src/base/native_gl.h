/* A host's context from the window system's own GL: GLX, or WGL on Windows. eglctx makes none, but
 * one stands in the way of EGL's. native_gl_posix.c and native_gl_win32.c each provide all of it.
 */
#ifndef EGLCTX_BASE_NATIVE_GL_H
#define EGLCTX_BASE_NATIVE_GL_H

#include <stdbool.h>
#include <stdint.h>

/* All zeros is none. */
struct eglctx__native_binding {
    void *display;
    void *context;
    uintptr_t draw, read;
};

/* It loads nothing: a program that has not loaded GLX or WGL has none. */
struct eglctx__native_binding eglctx__get_native_binding(void);

/* Makes it current again; with all zeros, releases the current one. False if that is refused. */
bool eglctx__set_native_binding(struct eglctx__native_binding binding);

/* Always false on Windows, where WGL does not keep EGL from binding. */
bool eglctx__glx_is_current(void);

#endif
