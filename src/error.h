/* This thread's error message. */
#ifndef EGLCTX_ERROR_H
#define EGLCTX_ERROR_H

#include "os.h"

#define EGLCTX_REASON_SIZE 768   /* one failure */
#define EGLCTX_MESSAGE_SIZE 4096 /* a failure with its attempts */

/* Sets the message, which may itself be an argument, and returns `result`. */
eglctx_result eglctx__fail(eglctx_result result, const char *format, ...) EGLCTX_PRINTF(2, 3);

static inline eglctx_result eglctx__fail_null(const char *what) {
    eglctx__fail(EGLCTX_ERROR_INVALID, "%s is NULL", what);
    return EGLCTX_ERROR_INVALID;
}

/* Names a failed EGL call and its error. A lost context overrides `result`. */
eglctx_result eglctx__fail_egl(eglctx_result result, const char *call, int32_t egl_error);

/* The EGL error behind the message, or 0. Taking it clears it. */
int32_t eglctx__take_egl_error(void);

/* The message itself, of EGLCTX_MESSAGE_SIZE bytes. */
char *eglctx__message(void);

#endif
