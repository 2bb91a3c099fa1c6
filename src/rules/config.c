#include "rules/config.h"

#include "base/compiler.h"

static const struct eglctx__color_bits color_bits[] = {
    [EGLCTX_COLOR_RGBA8] = {8, 8, 8, 8},       [EGLCTX_COLOR_RGB8] = {8, 8, 8, 0},
    [EGLCTX_COLOR_RGB565] = {5, 6, 5, 0},      [EGLCTX_COLOR_RGB10_A2] = {10, 10, 10, 2},
    [EGLCTX_COLOR_RGBA16F] = {16, 16, 16, 16},
};

eglctx_color eglctx__color_of(struct eglctx__color_bits bits, bool is_float) {
    for (size_t color = EGLCTX_COLOR_RGBA8; color < EGLCTX_COUNT(color_bits); color++) {
        const struct eglctx__color_bits *known = &color_bits[color];
        bool same_sizes = bits.red == known->red && bits.green == known->green &&
                          bits.blue == known->blue && bits.alpha == known->alpha;
        if (same_sizes && is_float == (color == EGLCTX_COLOR_RGBA16F))
            return (eglctx_color)color;
    }
    return EGLCTX_COLOR_DEFAULT;
}

static bool is_8_bit(eglctx_color color) {
    return color_bits[color].red == 8;
}

bool eglctx__format_is_exact(eglctx_format wanted, eglctx_format got) {
    bool same_color = wanted.color ? wanted.color == got.color : is_8_bit(got.color);
    return same_color && wanted.depth_bits == got.depth_bits &&
           wanted.stencil_bits == got.stencil_bits && wanted.samples == got.samples;
}

static bool config_fits_window(const struct eglctx__config *config,
                               const struct eglctx__config_request *request) {
    bool fits_blended = !request->layout || request->layout == config->blended_layout;
    if (request->flags & EGLCTX_TRANSPARENT)
        return config->blended_visual && fits_blended;
    return fits_blended || request->layout == config->opaque_layout;
}

static bool config_is_usable(const struct eglctx__config *config,
                             const struct eglctx__config_request *request) {
    if (!config->format.color && !request->takes_any_color)
        return false;
    if (!(config->renderable & request->renderable))
        return false;
    const EGLConfig *allowed = request->allowed;
    while (allowed && *allowed && *allowed != config->egl)
        allowed++;
    if (allowed && !*allowed)
        return false;
    if ((config->surface_types & request->surface_type) != request->surface_type)
        return false;
    if (request->flags & EGLCTX_SRGB && !is_8_bit(config->format.color))
        return false;
    if (request->flags & EGLCTX_EXACT_FORMAT &&
        !eglctx__format_is_exact(request->format, config->format))
        return false;
    return config_fits_window(config, request);
}

/* Too little costs four times as much as too much. */
static int size_penalty(int wanted, int got) {
    return got < wanted ? 4 * (wanted - got) : got - wanted;
}

static int missing_buffers_penalty(eglctx_format wanted, eglctx_format got) {
    bool lacks_depth = wanted.depth_bits && !got.depth_bits;
    bool lacks_stencil = wanted.stencil_bits && !got.stencil_bits;
    return lacks_depth + lacks_stencil;
}

static int color_penalty(eglctx_color wanted, eglctx_color got, bool opaque) {
    if (!wanted)
        wanted = opaque ? EGLCTX_COLOR_RGB8 : EGLCTX_COLOR_RGBA8;
    int penalty = 3 * size_penalty(color_bits[wanted].red, color_bits[got].red);
    if (color_bits[wanted].alpha && !color_bits[got].alpha)
        return penalty + 20;
    return penalty + (color_bits[wanted].alpha != color_bits[got].alpha);
}

static int samples_penalty(int wanted, int got) {
    return wanted && !got ? 255 : size_penalty(wanted, got);
}

static bool wants_opaque_window(const struct eglctx__config *config,
                                const struct eglctx__config_request *request) {
    if (!request->on_screen || request->flags & EGLCTX_TRANSPARENT)
        return false;
    return !request->layout || request->layout != config->blended_layout;
}

/* Lower is closer. */
static int64_t config_distance(const struct eglctx__config *config,
                               const struct eglctx__config_request *request) {
    eglctx_format wanted = request->format;
    eglctx_format got = config->format;
    bool opaque = wants_opaque_window(config, request);
    uint32_t visual =
        request->flags & EGLCTX_TRANSPARENT ? config->blended_visual : request->visual;
    bool other_visual = visual && visual != config->visual;
    /* A window that the caller makes with a blended visual is taken to be transparent. */
    bool misleads_caller =
        opaque && request->names_visual && !wanted.color && !config->opaque_layout;
    /* A config with pbuffers too keeps offscreen surfaces possible later. */
    bool lacks_pbuffers = !(config->surface_types & EGL_PBUFFER_BIT);

    /* Most important first; each is below 256. */
    const int penalties[] = {
        missing_buffers_penalty(wanted, got),
        2 * misleads_caller + config->has_caveat,
        color_penalty(wanted.color, got.color, opaque),
        samples_penalty(wanted.samples, got.samples),
        size_penalty(wanted.depth_bits, got.depth_bits) +
            size_penalty(wanted.stencil_bits, got.stencil_bits),
        opaque && !config->opaque_layout,
        2 * other_visual + lacks_pbuffers,
    };
    int64_t distance = 0;
    for (size_t i = 0; i < EGLCTX_COUNT(penalties); i++)
        distance = distance * 256 + penalties[i];
    return distance;
}

/* A config is a fallback only if it differs in something that a driver may refuse. Samples that
 * nobody asked for cure nothing, and a surface that is added later is not checked for them. */
static bool resembles_one_of(const struct eglctx__config *config,
                             const struct eglctx__config_request *request,
                             const struct eglctx__config_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        const struct eglctx__config *other = list->configs[i];
        bool differs_in_samples = request->format.samples > 0 &&
                                  (config->format.samples > 0) != (other->format.samples > 0);
        if (config->format.color == other->format.color && config->visual == other->visual &&
            !differs_in_samples)
            return true;
    }
    return false;
}

static const struct eglctx__config *
next_closest_config(const struct eglctx__config *configs, size_t count,
                    const struct eglctx__config_request *request,
                    const struct eglctx__config_list *ranked) {
    const struct eglctx__config *closest = NULL;
    int64_t least = INT64_MAX;
    for (size_t i = 0; i < count; i++) {
        if (resembles_one_of(&configs[i], request, ranked) ||
            !config_is_usable(&configs[i], request))
            continue;
        int64_t distance = config_distance(&configs[i], request);
        if (distance < least) {
            least = distance;
            closest = &configs[i];
        }
    }
    return closest;
}

struct eglctx__config_list eglctx__rank_configs(const struct eglctx__config *configs, size_t count,
                                                const struct eglctx__config_request *request) {
    struct eglctx__config_list ranked = {0};
    while (ranked.count < EGLCTX_MAX_CONFIG_TRIES) {
        const struct eglctx__config *next = next_closest_config(configs, count, request, &ranked);
        if (!next)
            break;
        ranked.configs[ranked.count] = next;
        ranked.count++;
    }
    return ranked;
}
