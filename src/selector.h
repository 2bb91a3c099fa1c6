/* The ways to name a device. */
#ifndef EGLCTX_SELECTOR_H
#define EGLCTX_SELECTOR_H

#include "device.h"

#define EGLCTX_ANGLE_BACK_ENDS "d3d11\0vulkan\0opengl\0warp\0swiftshader\0"

struct eglctx__selector {
    enum {
        EGLCTX_SELECT_ANY,
        EGLCTX_SELECT_SOFTWARE,
        EGLCTX_SELECT_INDEX, /* this and the rest name one device */
        EGLCTX_SELECT_CUDA,
        EGLCTX_SELECT_PATH,
        EGLCTX_SELECT_PCI,
        EGLCTX_SELECT_UUID,
        EGLCTX_SELECT_ANGLE
    } kind;
    int number;
    char key[EGLCTX_UUID_SIZE]; /* the address, UUID or back end, spelled as a device has it */
    char text[256];             /* as given, without stray spaces */
};

/* Pure. NULL or blank selects any device. */
eglctx_result eglctx__parse_selector(const char *text, struct eglctx__selector *selector);

bool eglctx__selector_matches(const struct eglctx__selector *selector,
                              const struct eglctx__device *device);

void eglctx__format_uuid(const unsigned char bytes[16], char text[EGLCTX_UUID_SIZE]);

#endif
