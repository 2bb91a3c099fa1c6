/* Reads a display's configs into plain data. eglChooseConfig is no use: it sorts 10 bits before 8,
 * and by default finds nothing on a headless display. */
#ifndef EGLCTX_DISPLAY_CONFIGS_H
#define EGLCTX_DISPLAY_CONFIGS_H

#include "base/khronos.h"
#include "display/library.h"
#include "platform/platform.h"
#include "rules/caps.h"
#include "rules/config.h"

struct eglctx__config_table {
    size_t count;
    EGLConfig *handles; /* as EGL lists them, in the same block */
    struct eglctx__config configs[];
};

/* Free the table with eglctx__free. */
eglctx_result eglctx__read_configs(const struct eglctx__library *library, EGLDisplay display,
                                   eglctx__caps caps, struct eglctx__connection *connection,
                                   struct eglctx__config_table **out);

#endif
