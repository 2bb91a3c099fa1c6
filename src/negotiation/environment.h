/* The EGLCTX_ variables that stand in for fields of a request. */
#ifndef EGLCTX_NEGOTIATION_ENVIRONMENT_H
#define EGLCTX_NEGOTIATION_ENVIRONMENT_H

#include "eglctx.h"

/* Holds the strings for as long as the request is read. It starts as all zeros, and a string stays
 * "" unless it changed the request. */
struct eglctx__environment {
    char platform[64];
    char device[300];
    char library[1024];
};

/* Fills the fields of `desc` that are zero. */
eglctx_result eglctx__apply_environment(eglctx_desc *desc, struct eglctx__environment *storage);

/* The same for egl_libraries alone. */
void eglctx__apply_library_variable(eglctx_desc *desc, struct eglctx__environment *storage);

#endif
