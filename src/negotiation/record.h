/* This thread's record of attempts, and the failure message that is made from it. */
#ifndef EGLCTX_NEGOTIATION_RECORD_H
#define EGLCTX_NEGOTIATION_RECORD_H

#include "eglctx.h"

void eglctx__record_clear(void);

/* Copies the attempt and its strings, and tells the request's log and EGLCTX_LOG. */
void eglctx__record_add(eglctx_attempt attempt, const eglctx_desc *desc);

/* Sets the error message to the cause, then a line for each attempt. */
void eglctx__set_failure_message(const char *cause);

#endif
