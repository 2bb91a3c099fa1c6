/* The one table of platforms. */
#ifndef EGLCTX_DISPLAY_PLATFORMS_H
#define EGLCTX_DISPLAY_PLATFORMS_H

#include "platform/platform.h"

/* NULL if this build does not have it. */
const struct eglctx__platform *eglctx__find_platform(eglctx_platform id);

/* The one platform that AUTO can mean on this system; AUTO where there are several. */
eglctx_platform eglctx__only_platform(void);

#endif
