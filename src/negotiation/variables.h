/* Naming the environment variables that bear on a failure. One that was left in a profile or a job
 * script is the cause that people find last. */
#ifndef EGLCTX_NEGOTIATION_VARIABLES_H
#define EGLCTX_NEGOTIATION_VARIABLES_H

#include "negotiation/environment.h"

/* What a variable can take away. */
enum eglctx__bearing {
    EGLCTX_BEARS_ON_LIBRARY = 1 << 0,  /* the EGL library */
    EGLCTX_BEARS_ON_VENDOR = 1 << 1,   /* glvnd's vendors */
    EGLCTX_BEARS_ON_PLATFORM = 1 << 2, /* a platform or a device */
    EGLCTX_BEARS_ON_DRIVER = 1 << 3,   /* a driver that starts */
    EGLCTX_BEARS_ON_HARDWARE = 1 << 4, /* the GPU, in favour of software or the reverse */
    EGLCTX_BEARS_ON_FEATURES = 1 << 5  /* versions, flags and formats */
};

/* Appends "; the environment sets NAME=VALUE, ..." if any is set that bears on one of `bearings`.
 * `environment` may be NULL. */
void eglctx__describe_variables(unsigned bearings, const struct eglctx__environment *environment,
                                char *text, size_t size);

#endif
