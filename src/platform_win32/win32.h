/* The Windows platform. It holds no lock around its calls, because they call window procedures
 * back. */
#ifndef EGLCTX_PLATFORM_WIN32_WIN32_H
#define EGLCTX_PLATFORM_WIN32_WIN32_H

#include "platform/platform.h"

/* The `present` of the caller's windows and of eglctx's own. */
eglctx_result eglctx__win32_present(struct eglctx__drawable *drawable, eglctx__swap_function *swap,
                                    void *frame);

#endif
