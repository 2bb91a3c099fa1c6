/* Reads a display's configs into plain data. eglChooseConfig is no use: it sorts 10 bits before 8,
 * and by default finds nothing on a headless display. */
#ifndef EGLCTX_DISPLAY_CONFIGS_H
#define EGLCTX_DISPLAY_CONFIGS_H

#include "display/library.h"
#include "rules/caps.h"
#include "window/platform.h"

struct eglctx__config_table {
    size_t count;
    EGLConfig *handles; /* room to list them again, in the same block */
    struct eglctx__config configs[];
};

/* Free the table with eglctx__free. */
eglctx_result eglctx__read_configs(const struct eglctx__library *library, EGLDisplay display,
                                   eglctx__caps caps, struct eglctx__connection *connection,
                                   struct eglctx__config_table **out);

/* False if the display has been terminated and initialised again since they were read. */
bool eglctx__configs_are_valid(const struct eglctx__library *library, EGLDisplay display,
                               struct eglctx__config_table *table);

#endif
