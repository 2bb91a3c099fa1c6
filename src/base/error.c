#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/khronos.h"
#include "base/thread.h"

/* Set while the last failure could not be put into words, for lack of a place to keep them. */
static EGLCTX_THREAD_LOCAL bool message_is_lost;

const char *eglctx_error_message(void) {
    if (message_is_lost)
        return "out of memory";
    const struct eglctx__thread *thread = eglctx__find_thread();
    return thread ? thread->message : "";
}

void eglctx__set_message(const char *text) {
    struct eglctx__thread *thread = eglctx__thread();
    message_is_lost = !thread;
    if (thread)
        memcpy(thread->message, text, strlen(text) + 1);
}

eglctx_result eglctx__fail(eglctx_result result, const char *format, ...) {
    char reason[EGLCTX_REASON_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    eglctx__set_message(reason);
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
    struct eglctx__thread *thread = eglctx__thread();
    if (thread)
        thread->egl_error = egl_error;
    if (egl_error == EGL_CONTEXT_LOST)
        result = EGLCTX_ERROR_CONTEXT_LOST;
    if (egl_error < EGL_SUCCESS || egl_error > EGL_CONTEXT_LOST)
        return eglctx__fail(result, "%s: EGL error %#x", call, (unsigned)egl_error);
    return eglctx__fail(result, "%s: %s", call, names[egl_error - EGL_SUCCESS]);
}

int32_t eglctx__take_egl_error(void) {
    struct eglctx__thread *thread = eglctx__find_thread();
    if (!thread)
        return 0;
    int32_t egl_error = thread->egl_error;
    thread->egl_error = 0;
    return egl_error;
}
