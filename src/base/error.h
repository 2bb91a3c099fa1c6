/* This thread's error message. A function that fails sets it, and returns the eglctx_result. */
#ifndef EGLCTX_BASE_ERROR_H
#define EGLCTX_BASE_ERROR_H

#include "base/compiler.h"
#include "eglctx.h"

#define EGLCTX_REASON_SIZE 768   /* one failure */
#define EGLCTX_CAUSE_SIZE 1536   /* one failure, with what was found out about it */
#define EGLCTX_MESSAGE_SIZE 4096 /* a failure with its attempts */

/* Sets the message, which may itself be an argument, and returns `result`. */
eglctx_result eglctx__fail(eglctx_result result, const char *format, ...) EGLCTX_PRINTF(2, 3);

/* Inline, so that a static analyser sees that these never return EGLCTX_OK. */
static inline eglctx_result eglctx__fail_null(const char *argument) {
    eglctx__fail(EGLCTX_ERROR_INVALID, "%s is NULL", argument);
    return EGLCTX_ERROR_INVALID;
}

static inline eglctx_result eglctx__fail_out_of_memory(void) {
    eglctx__fail(EGLCTX_ERROR_OUT_OF_MEMORY, "out of memory");
    return EGLCTX_ERROR_OUT_OF_MEMORY;
}

/* Names a failed EGL call and its error. A lost context overrides `result`. */
eglctx_result eglctx__fail_egl(eglctx_result result, const char *call, int32_t egl_error);

/* The EGL error behind the message, or 0. Taking it clears it. */
int32_t eglctx__take_egl_error(void);

/* Sets the message to another string, which must be shorter than EGLCTX_MESSAGE_SIZE. */
void eglctx__set_message(const char *text);

#endif
