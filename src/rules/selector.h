/* The ways to name a device. */
#ifndef EGLCTX_RULES_SELECTOR_H
#define EGLCTX_RULES_SELECTOR_H

#include "rules/device.h"

enum eglctx__selector_kind {
    EGLCTX_SELECT_ANY,
    EGLCTX_SELECT_SOFTWARE,
    EGLCTX_SELECT_INDEX,
    EGLCTX_SELECT_CUDA,
    EGLCTX_SELECT_PATH,
    EGLCTX_SELECT_PCI,
    EGLCTX_SELECT_PCI_ID,
    EGLCTX_SELECT_UUID,
    EGLCTX_SELECT_ANGLE
};

struct eglctx__selector {
    enum eglctx__selector_kind kind;
    int number;                 /* the index or CUDA ordinal */
    char key[EGLCTX_UUID_SIZE]; /* the address, id, UUID or back end, spelled as a device has it */
    char text[256];             /* as given, without stray spaces */
};

/* NULL, or a word for the default, selects any device. */
eglctx_result eglctx__parse_selector(const char *text, struct eglctx__selector *selector);

bool eglctx__selects_one_device(const struct eglctx__selector *selector);

/* For a path, this asks the file system where it leads. */
bool eglctx__selector_matches(const struct eglctx__selector *selector,
                              const struct eglctx__device *device);

#endif
