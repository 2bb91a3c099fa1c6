#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/khronos.h"

/* The message is not on the heap. That would need a destructor, which would outlive an unloaded
 * plug-in, and the message could not say that memory ran out. */
static EGLCTX_THREAD_LOCAL struct {
    int32_t egl_error;
    char text[EGLCTX_MESSAGE_SIZE];
} last_error;

char *eglctx__message(void) {
    return last_error.text;
}

const char *eglctx_error_message(void) {
    return last_error.text;
}

eglctx_result eglctx__fail(eglctx_result result, const char *format, ...) {
    char reason[EGLCTX_REASON_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    memcpy(last_error.text, reason, strlen(reason) + 1);
    return result;
}

eglctx_result eglctx__fail_egl(eglctx_result result, const char *call, int32_t egl_error) {
    static const char *const names[] = {
        "EGL_SUCCESS",       "EGL_NOT_INITIALIZED",     "EGL_BAD_ACCESS",
        "EGL_BAD_ALLOC",     "EGL_BAD_ATTRIBUTE",       "EGL_BAD_CONFIG",
        "EGL_BAD_CONTEXT",   "EGL_BAD_CURRENT_SURFACE", "EGL_BAD_DISPLAY",
        "EGL_BAD_MATCH",     "EGL_BAD_NATIVE_PIXMAP",   "EGL_BAD_NATIVE_WINDOW",
        "EGL_BAD_PARAMETER", "EGL_BAD_SURFACE",         "EGL_CONTEXT_LOST",
    };
    last_error.egl_error = egl_error;
    if (egl_error == EGL_CONTEXT_LOST)
        result = EGLCTX_ERROR_CONTEXT_LOST;
    if (egl_error < EGL_SUCCESS || egl_error > EGL_CONTEXT_LOST)
        return eglctx__fail(result, "%s: EGL error %#x", call, (unsigned)egl_error);
    return eglctx__fail(result, "%s: %s", call, names[egl_error - EGL_SUCCESS]);
}

int32_t eglctx__take_egl_error(void) {
    int32_t egl_error = last_error.egl_error;
    last_error.egl_error = 0;
    return egl_error;
}
