/* Pure: which config is closest to a request. */
#ifndef EGLCTX_CONFIG_H
#define EGLCTX_CONFIG_H

#include "khronos.h"

/* A "layout" is a platform's own number for pixel arrangements that are interchangeable: the depth
 * on X11, the format on GBM. 0 is none. */
struct eglctx__config {
    EGLConfig egl;
    eglctx_format format; /* EGLCTX_COLOR_DEFAULT: one that we have no name for */
    EGLint renderable, surface_types, min_interval, max_interval;
    bool has_caveat;
    uint32_t visual;
    /* The platform fills these in. */
    uint32_t opaque_layout;  /* of a window that ignores alpha */
    uint32_t blended_layout; /* of a window that keeps it */
    uint32_t blended_visual; /* with which a compositor would blend that window */
};

struct eglctx__config_want {
    eglctx_format format; /* 0 bits means none */
    eglctx_flags flags;
    EGLint renderable, surface_type;
    bool on_screen;
    uint32_t layout, visual; /* of the caller's window, if known */
};

/* The colour with these red, green, blue and alpha sizes, or EGLCTX_COLOR_DEFAULT. */
eglctx_color eglctx__color_of(const int bits[4], bool is_float);

bool eglctx__format_is_exact(eglctx_format wanted, eglctx_format got);

/* Lower is closer; negative means that the config cannot be used. */
int64_t eglctx__config_distance(const struct eglctx__config *config,
                                const struct eglctx__config_want *want);

#define EGLCTX_MAX_CONFIG_TRIES 8

/* The closest configs, best first. Each differs from those before it in colour, visual or
 * multisampling, which is what drivers refuse a surface for. */
size_t eglctx__rank_configs(const struct eglctx__config *configs, size_t count,
                            const struct eglctx__config_want *want,
                            const struct eglctx__config *ranked[EGLCTX_MAX_CONFIG_TRIES]);

#endif
