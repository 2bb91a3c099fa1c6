#include "error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "khronos.h"
#include "text.h"

/* Not on the heap: that would need a destructor, which outlives an unloaded plug-in, and could not
 * report that memory ran out. */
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
    const char *name = eglctx__nth_name(
        "SUCCESS\0NOT_INITIALIZED\0BAD_ACCESS\0BAD_ALLOC\0BAD_ATTRIBUTE\0BAD_CONFIG\0BAD_CONTEXT\0"
        "BAD_CURRENT_SURFACE\0BAD_DISPLAY\0BAD_MATCH\0BAD_NATIVE_PIXMAP\0BAD_NATIVE_WINDOW\0"
        "BAD_PARAMETER\0BAD_SURFACE\0CONTEXT_LOST\0",
        (size_t)egl_error - EGL_SUCCESS);
    last_error.egl_error = egl_error;
    if (egl_error == EGL_CONTEXT_LOST)
        result = EGLCTX_ERROR_CONTEXT_LOST;
    return name ? eglctx__fail(result, "%s: EGL_%s", call, name)
                : eglctx__fail(result, "%s: EGL error %#x", call, (unsigned)egl_error);
}

int32_t eglctx__take_egl_error(void) {
    int32_t egl_error = last_error.egl_error;
    last_error.egl_error = 0;
    return egl_error;
}
