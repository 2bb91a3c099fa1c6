/* Which config is closest to a request. */
#ifndef EGLCTX_RULES_CONFIG_H
#define EGLCTX_RULES_CONFIG_H

#include "base/compiler.h"
#include "base/khronos.h"

/* A "layout" is a platform's own number for pixel arrangements that are interchangeable: the depth
 * on X11, the format on GBM. 0 is none. */
struct eglctx__config {
    EGLConfig egl;
    eglctx_format format; /* EGLCTX_COLOR_DEFAULT: one that we have no name for */
    EGLint renderable;
    EGLint surface_types;
    EGLint min_interval, max_interval;
    bool has_caveat;
    uint32_t visual;

    /* The platform fills these in. */
    uint32_t opaque_layout;  /* of a window that ignores alpha */
    uint32_t blended_layout; /* of a window that keeps it */
    uint32_t blended_visual; /* with which a compositor would blend that window */

    /* Its multisampled offscreen surfaces have been seen to work: [in GLES][with sRGB]. */
    EGLCTX_ATOMIC bool holds_samples[2][2];
};

struct eglctx__config_request {
    eglctx_format format; /* 0 bits means none */
    eglctx_flags flags;
    EGLint renderable;
    EGLint surface_type;
    bool on_screen;
    bool names_visual;        /* for windows that the caller has yet to make */
    bool has_compositor;      /* asked only where a window could be transparent */
    uint32_t layout, visual;  /* of the caller's window, if known */
    bool takes_any_color;     /* also one with no name, since the caller has had a say */
    const EGLConfig *allowed; /* by egl_config_attribs, ending with NULL; or NULL for all */
};

struct eglctx__color_bits {
    int red, green, blue, alpha;
};

/* The colour with these sizes, or EGLCTX_COLOR_DEFAULT. */
eglctx_color eglctx__color_of(struct eglctx__color_bits bits, bool is_float);

bool eglctx__format_is_exact(eglctx_format wanted, eglctx_format got);

#define EGLCTX_MAX_CONFIG_TRIES 16

struct eglctx__config_list {
    size_t count;
    const struct eglctx__config *configs[EGLCTX_MAX_CONFIG_TRIES];
};

/* The closest configs, best first. Each differs from those before it in colour, visual or
 * multisampling, which is what drivers refuse a surface for. */
struct eglctx__config_list eglctx__rank_configs(const struct eglctx__config *configs, size_t count,
                                                const struct eglctx__config_request *request);

#endif
