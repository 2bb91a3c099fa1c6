/* Finds what is wrong with a request on every machine. Each function fails with
 * EGLCTX_ERROR_INVALID, and names the field. */
#ifndef EGLCTX_RULES_VALIDATE_H
#define EGLCTX_RULES_VALIDATE_H

#include "eglctx.h"

#define EGLCTX_MAX_SIZE 32767
#define EGLCTX_MAX_MODIFIERS 64

#define EGLCTX_GENERIC_HAS_NO_WINDOWS                                                              \
    "platform generic has no windows of ours; pass yours as an EGLCTX_SURFACE_NATIVE"

eglctx_result eglctx__check_desc(const eglctx_desc *desc);
eglctx_result eglctx__check_surface_desc(const eglctx_surface_desc *desc);
eglctx_result eglctx__check_size(int width, int height, int least);

/* Whether this kind of surface goes with the platform, and with having a native display or not. */
eglctx_result eglctx__check_native(const eglctx_surface_desc *surface, eglctx_platform platform,
                                   bool has_native_display);

/* In a build without src/window/, these fail with EGLCTX_ERROR_UNSUPPORTED and name the option. The
 * first does so only if `desc` asks for a window of eglctx's own. */
eglctx_result eglctx__check_windows_are_built(const eglctx_surface_desc *desc);
eglctx_result eglctx__fail_without_windows(const char *what);

#endif
