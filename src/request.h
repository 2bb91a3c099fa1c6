/* Pure decisions about what a caller asks for. */
#ifndef EGLCTX_REQUEST_H
#define EGLCTX_REQUEST_H

#include "eglctx.h"

#define EGLCTX_ALL_FLAGS (((eglctx_flags)EGLCTX_EXACT_FORMAT << 1) - 1)
#define EGLCTX_SURFACE_FLAGS                                                                       \
    ((eglctx_flags)(EGLCTX_ZERO_SURFACE | EGLCTX_SRGB | EGLCTX_TRANSPARENT | EGLCTX_EXACT_FORMAT))
/* What must be the same in contexts that share. */
#define EGLCTX_SHARED_FLAGS                                                                        \
    ((eglctx_flags)(EGLCTX_LOSE_ON_RESET | EGLCTX_NO_ERROR | EGLCTX_ROBUST_INIT))

#define EGLCTX_MAX_SIZE 32767
#define EGLCTX_MAX_EXTRA_PAIRS 16
#define EGLCTX_MAX_RUNGS 19

/* 4.6 as 46, for comparing. */
static inline int eglctx__number(eglctx_version version) {
    return version.major * 10 + version.minor;
}

/* EGLCTX_ERROR_INVALID, naming the field, for whatever is wrong on every machine. */
eglctx_result eglctx__check_desc(const eglctx_desc *desc);
eglctx_result eglctx__check_surface_desc(const eglctx_surface_desc *desc);
eglctx_result eglctx__check_size(int width, int height, int least);
eglctx_result eglctx__check_native(const eglctx_surface_desc *surface, eglctx_platform platform,
                                   bool native_display);

/* Fills in the default versions and format, and what `parent` dictates, if there is one. Afterwards
 * 0 bits means none, and no flag is both required and preferred. */
eglctx_result eglctx__complete_desc(eglctx_desc *desc, const eglctx_info *parent,
                                    eglctx_flags parent_asked);

/* The flags that have no meaning for this API. */
eglctx_flags eglctx__inapplicable_flags(eglctx_api api);

/* The flags that cannot be had together with these. */
eglctx_flags eglctx__excluded_flags(eglctx_flags flags);

/* Whether an entry can be tried at all; if not, the error message says why. */
bool eglctx__entry_applies(eglctx_version entry, eglctx_flags required, const eglctx_info *parent);

/* The versions to ask the driver for, in order, to get "at least `entry`" or "the highest". */
size_t eglctx__version_ladder(eglctx_version entry, eglctx_flags required,
                              bool driver_takes_versions, eglctx_version rungs[EGLCTX_MAX_RUNGS]);

#endif
