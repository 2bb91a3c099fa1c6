/* Windows cannot fork to ask the driver. Its two builds of ANGLE are pinned, and have this much. */
#include "driver.h"

struct driver driver = {.highest[EGLCTX_GLES] = 20, .largest_size = 16384};
