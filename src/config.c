#include "config.h"

static const unsigned char color_bits[][4] = {
    [EGLCTX_COLOR_RGBA8] = {8, 8, 8, 8},       [EGLCTX_COLOR_RGB8] = {8, 8, 8, 0},
    [EGLCTX_COLOR_RGB565] = {5, 6, 5, 0},      [EGLCTX_COLOR_RGB10_A2] = {10, 10, 10, 2},
    [EGLCTX_COLOR_RGBA16F] = {16, 16, 16, 16},
};

eglctx_color eglctx__color_of(const int bits[4], bool is_float) {
    for (size_t color = 1; color < EGLCTX_COUNT(color_bits); color++) {
        int same = 0;
        while (same < 4 && bits[same] == color_bits[color][same])
            same++;
        if (same == 4 && is_float == (color == EGLCTX_COLOR_RGBA16F))
            return (eglctx_color)color;
    }
    return EGLCTX_COLOR_DEFAULT;
}

bool eglctx__format_is_exact(eglctx_format wanted, eglctx_format got) {
    return (wanted.color ? wanted.color == got.color : color_bits[got.color][0] == 8) &&
           wanted.depth_bits == got.depth_bits && wanted.stencil_bits == got.stencil_bits &&
           wanted.samples == got.samples;
}

/* Too little costs four times as much as too much. */
static int gap(int wanted, int got) {
    return got < wanted ? 4 * (wanted - got) : got - wanted;
}

static bool config_is_usable(const struct eglctx__config *config,
                             const struct eglctx__config_want *want) {
    if (!config->format.color || !(config->renderable & want->renderable) ||
        (config->surface_types & want->surface_type) != want->surface_type)
        return false;
    if (want->flags & EGLCTX_SRGB && color_bits[config->format.color][0] != 8)
        return false; /* sRGB formats have 8 bits a channel */
    if (want->flags & EGLCTX_EXACT_FORMAT && !eglctx__format_is_exact(want->format, config->format))
        return false;
    if (want->flags & EGLCTX_TRANSPARENT &&
        (!config->blended_visual || (want->layout && want->layout != config->blended_layout)))
        return false;
    return !want->layout || want->layout == config->opaque_layout ||
           want->layout == config->blended_layout;
}

int64_t eglctx__config_distance(const struct eglctx__config *config,
                                const struct eglctx__config_want *want) {
    if (!config_is_usable(config, want))
        return -1;
    const eglctx_format *wanted = &want->format, *got = &config->format;
    bool opaque = want->on_screen && !(want->flags & EGLCTX_TRANSPARENT) &&
                  (!want->layout || want->layout != config->blended_layout);
    eglctx_color color = wanted->color ? wanted->color
                         : opaque      ? EGLCTX_COLOR_RGB8
                                       : EGLCTX_COLOR_RGBA8;
    const unsigned char *asked = color_bits[color], *has = color_bits[got->color];
    uint32_t visual = want->flags & EGLCTX_TRANSPARENT ? config->blended_visual : want->visual;

    /* Most important first; each is below 256. */
    const int faults[] = {

        (wanted->depth_bits && !got->depth_bits) + (wanted->stencil_bits && !got->stencil_bits),
        config->has_caveat,
        3 * gap(asked[0], has[0]) + (asked[3] && !has[3] ? 20 : asked[3] != has[3]),
        wanted->samples && !got->samples ? 255 : gap(wanted->samples, got->samples),
        gap(wanted->depth_bits, got->depth_bits) + gap(wanted->stencil_bits, got->stencil_bits),
        opaque && !config->opaque_layout,
        /* A config with pbuffers too keeps offscreen surfaces possible later. */
        2 * (visual && visual != config->visual) + !(config->surface_types & EGL_PBUFFER_BIT),
    };
    int64_t distance = 0;
    for (size_t i = 0; i < EGLCTX_COUNT(faults); i++)
        distance = distance * 256 + faults[i];
    return distance;
}

static bool looks_alike(const struct eglctx__config *a, const struct eglctx__config *b) {
    return a->format.color == b->format.color && a->visual == b->visual &&
           !a->format.samples == !b->format.samples;
}

size_t eglctx__rank_configs(const struct eglctx__config *configs, size_t count,
                            const struct eglctx__config_want *want,
                            const struct eglctx__config *ranked[EGLCTX_MAX_CONFIG_TRIES]) {
    size_t found = 0;
    for (; found < EGLCTX_MAX_CONFIG_TRIES; found++) {
        int64_t least = INT64_MAX;
        for (size_t i = 0; i < count; i++) {
            size_t earlier = 0;
            while (earlier < found && !looks_alike(&configs[i], ranked[earlier]))
                earlier++;
            int64_t distance = earlier < found ? -1 : eglctx__config_distance(&configs[i], want);
            if (distance >= 0 && distance < least) {
                least = distance;
                ranked[found] = &configs[i];
            }
        }
        if (least == INT64_MAX)
            break;
    }
    return found;
}
