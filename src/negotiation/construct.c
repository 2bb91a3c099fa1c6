#include "negotiation/construct.h"

#include "base/error.h"
#include "base/khronos.h"
#include "context/context.h"
#include "context/egl_context.h"
#include "context/surface.h"
#include "context/surface_config.h"
#include "context/surface_readback.h"
#include "context/surface_registry.h"
#include "context/teardown.h"
#include "context/verify.h"
#include "display/objects.h"
#include "rules/caps.h"
#include "rules/config.h"
#include "rules/flags.h"
#include "rules/names.h"
#include "rules/outcome.h"

static struct eglctx__outcome open_surface(eglctx_context *context, const eglctx_surface_desc *desc,
                                           const struct eglctx__config_request *request,
                                           struct eglctx__surface **out) {
    eglctx_result result = eglctx__check_surface_flags(context, request->flags);
    if (result)
        return eglctx__failed(EGLCTX_STEP_SURFACE, result);
    result = eglctx__surface_open(context, desc, context->config, request, out);
    if (result)
        return eglctx__failed(EGLCTX_STEP_CONFIG, result);
    return eglctx__succeeded();
}

static struct eglctx__outcome read_primary_surface(eglctx_context *context) {
    const eglctx_surface_info *info = &context->primary->info;
    eglctx_result result = eglctx__check_max_size(context, info->pixel_width, info->pixel_height);
    if (result)
        return eglctx__failed(EGLCTX_STEP_SURFACE, result);
    result = eglctx__read_surface(context->primary);
    if (result)
        return eglctx__failed(EGLCTX_STEP_SURFACE, result);
    result = eglctx__check_samples(context->primary);
    if (result)
        return eglctx__failed(EGLCTX_STEP_SAMPLES, result);
    context->info.format = info->format;
    context->info.flags |= info->flags & EGLCTX_SURFACE_FLAGS;
    if (!(info->flags & EGLCTX_ROBUST_INIT)) /* it takes both the context and the surface */
        context->info.flags = eglctx__without(context->info.flags, EGLCTX_ROBUST_INIT);
    return eglctx__succeeded();
}

/* The surfaces to come will be offscreen ones, and will not be bound when they are made. */
static struct eglctx__outcome check_future_samples(eglctx_context *context) {
    bool has_windows = eglctx__display_platform(context->display)->create_drawable != NULL;
    if (context->request.format.samples == 0 || has_windows)
        return eglctx__succeeded();
    struct eglctx__surface *probe = NULL;
    eglctx_result result = eglctx__surface_open_best(context, &eglctx__one_pixel, 0, &probe);
    if (result == EGLCTX_ERROR_UNSUPPORTED) /* which eglctx_surface_create will say by itself */
        return eglctx__succeeded();
    if (!result)
        result = eglctx__bind(context, probe);
    if (!result)
        result = eglctx__check_samples(probe);
    eglctx_result unbound = eglctx__bind(context, NULL);
    eglctx__surface_free(probe);
    if (result || unbound)
        return eglctx__failed(EGLCTX_STEP_SAMPLES, result ? result : unbound);
    return eglctx__succeeded();
}

/* Without a surface, these flags speak of the surfaces to come. The config vouches for most of
 * them; only a surface can show that sRGB works. */
static struct eglctx__outcome read_future_surfaces(eglctx_context *context,
                                                   const struct eglctx__config_request *request) {
    eglctx_flags flags = context->request.flags & EGLCTX_SURFACE_FLAGS;
    eglctx_result result = eglctx__check_surface_flags(context, flags);
    if (result)
        return eglctx__failed(EGLCTX_STEP_SURFACE, result);
    if (flags & EGLCTX_SRGB) {
        struct eglctx__surface *probe = NULL;
        struct eglctx__outcome outcome = open_surface(context, &eglctx__one_pixel, request, &probe);
        if (outcome.result)
            return outcome;
        if (!(probe->info.flags & EGLCTX_SRGB))
            flags = eglctx__without(flags, EGLCTX_SRGB);
        eglctx__surface_free(probe);
    }
    context->info.flags |= flags;
    return check_future_samples(context);
}

/* A preference that was asked for and denied fails too, so that the search goes on without it. */
static struct eglctx__outcome verify_asked_flags(const eglctx_context *context) {
    const struct eglctx__context_request *request = &context->request;
    eglctx_flags needed = request->required | eglctx__without(request->flags & request->preferred,
                                                              EGLCTX_HARMLESS_FLAGS);
    eglctx_flags missing = eglctx__without(needed, context->info.flags);
    if (!missing)
        return eglctx__succeeded();
    eglctx__label label;
    if (!eglctx__verify_flags(request->required, context->info.flags))
        eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the driver did not grant %s",
                     eglctx__flags_label(label, missing));
    bool another_config_may_do = !eglctx__without(missing, EGLCTX_SURFACE_FLAGS);
    return eglctx__failed(another_config_may_do ? EGLCTX_STEP_CONFIG : EGLCTX_STEP_FLAGS,
                          EGLCTX_ERROR_UNSUPPORTED);
}

/* Mesa's virgl crashes in binding a surface above its limit, which only a bound context can tell.
 */
static struct eglctx__outcome check_large_surface(eglctx_context *context,
                                                  const eglctx_surface_desc *surface) {
    enum { SURELY_SMALL_ENOUGH = 4096 };
    bool is_large = surface->width > SURELY_SMALL_ENOUGH || surface->height > SURELY_SMALL_ENOUGH;
    if (!is_large || surface->kind != EGLCTX_SURFACE_OFFSCREEN)
        return eglctx__succeeded();
    struct eglctx__outcome outcome = eglctx__verify_context(context, NULL);
    if (outcome.result)
        return outcome;
    eglctx_result result = eglctx__check_max_size(context, surface->width, surface->height);
    return result ? eglctx__failed(EGLCTX_STEP_SURFACE, result) : eglctx__succeeded();
}

/* All that follows eglCreateContext. */
static struct eglctx__outcome complete_context(eglctx_context *context,
                                               const eglctx_surface_desc *surface,
                                               const struct eglctx__config_request *request) {
    struct eglctx__outcome outcome = check_large_surface(context, surface);
    if (outcome.result)
        return outcome;
    if (surface->kind != EGLCTX_SURFACE_NONE) {
        outcome = open_surface(context, surface, request, &context->primary);
        if (outcome.result)
            return outcome;
        eglctx__register_surface(context->primary);
    }
    outcome = eglctx__verify_context(context, context->primary);
    if (outcome.result)
        return outcome;
    if (context->primary)
        outcome = read_primary_surface(context);
    else
        outcome = read_future_surfaces(context, request);
    if (outcome.result)
        return outcome;
    return verify_asked_flags(context);
}

/* The window comes after the context, so that a refused version costs no window. */
static struct eglctx__outcome build_context(eglctx_context *context, const eglctx_desc *desc,
                                            EGLConfig egl_config,
                                            const struct eglctx__config_request *request) {
    context->info.egl_config = egl_config;
    eglctx_result result = eglctx__create_egl_context(context, desc->share);
    if (result)
        return eglctx__failed(EGLCTX_STEP_CONTEXT, result);
    return complete_context(context, &desc->surface, request);
}

static void set_config(eglctx_context *context, const struct eglctx__config *config) {
    bool is_blended = context->request.flags & EGLCTX_TRANSPARENT && config->visual;
    context->config = config;
    context->info.native_visual = is_blended ? config->blended_visual : config->visual;
}

/* With `omits_config`, the EGL context is made without one, and the config is for its surfaces. */
static struct eglctx__outcome build_with_configs(eglctx_context *context, const eglctx_desc *desc,
                                                 const struct eglctx__config_choice *choice,
                                                 bool omits_config) {
    struct eglctx__outcome outcome = eglctx__failed(EGLCTX_STEP_CONFIG, EGLCTX_ERROR_UNSUPPORTED);
    for (size_t i = 0; i < choice->list.count; i++) {
        const struct eglctx__config *config = choice->list.configs[i];
        set_config(context, config);
        if (omits_config) {
            outcome = build_context(context, desc, NULL, &choice->request);
            omits_config = context->info.egl_context != NULL;
        }
        if (!omits_config)
            outcome = build_context(context, desc, config->egl, &choice->request);
        if (outcome.result != EGLCTX_ERROR_UNSUPPORTED || outcome.failed_at != EGLCTX_STEP_CONFIG)
            break;
        eglctx__context_clear(context);
    }
    return outcome;
}

/* A config-less context can take surfaces of any kind later, and is quicker to make. A driver that
 * advertises them may still lack them for one API, so a refusal is checked with a config. */
static struct eglctx__outcome choose_config_and_build(eglctx_context *context,
                                                      const eglctx_desc *desc) {
    const struct eglctx__display *display = context->display;
    bool may_omit_config =
        desc->surface.kind == EGLCTX_SURFACE_NONE && display->caps & EGLCTX_CAP_NO_CONFIG;
    bool promises_surfaces = context->request.flags & EGLCTX_SURFACE_FLAGS ||
                             eglctx__display_platform(display)->create_drawable;
    bool skips_configs = may_omit_config && !promises_surfaces;

    struct eglctx__config_choice choice = {0};
    struct eglctx__outcome outcome;
    if (skips_configs) {
        outcome = build_context(context, desc, NULL, &choice.request);
        if (context->info.egl_context)
            return outcome;
    }
    outcome = eglctx__choose_configs(context, &desc->surface, context->request.flags, &choice);
    if (outcome.result && skips_configs) /* the refusal stands */
        return eglctx__failed(EGLCTX_STEP_CONTEXT, outcome.result);
    if (outcome.result)
        return outcome;
    return build_with_configs(context, desc, &choice, may_omit_config && !skips_configs);
}

static struct eglctx__outcome conclude(const eglctx_context *context,
                                       struct eglctx__outcome outcome) {
    outcome.version = context->info.version;
    outcome.is_software = outcome.version.api && !(context->info.flags & EGLCTX_HARDWARE);
    if (!outcome.result)
        (void)eglctx__take_egl_error(); /* of a config that was passed over */
    return outcome;
}

struct eglctx__outcome eglctx__construct_context(struct eglctx__display *display,
                                                 const struct eglctx__context_request *request,
                                                 const eglctx_desc *desc, eglctx_context **out) {
    eglctx_context *context = eglctx__context_allocate(display, request);
    if (!context)
        return eglctx__failed(EGLCTX_STEP_CONTEXT, EGLCTX_ERROR_OUT_OF_MEMORY);
    struct eglctx__outcome outcome = choose_config_and_build(context, desc);
    outcome = conclude(context, outcome);
    if (outcome.result)
        eglctx__context_free(context);
    else
        *out = context;
    return outcome;
}

void eglctx__park_context(eglctx_context *context) {
    (void)eglctx__unbind(context);
    eglctx__surface_free(context->primary);
}

struct eglctx__outcome eglctx__unpark_context(eglctx_context *context, const eglctx_desc *desc) {
    struct eglctx__config_request request;
    eglctx_result result =
        eglctx__describe_config_request(context, &desc->surface, context->request.flags, &request);
    if (result)
        return eglctx__failed(EGLCTX_STEP_CONFIG, result);
    (void)eglctx__bind_api(context);
    struct eglctx__outcome outcome = complete_context(context, &desc->surface, &request);
    return conclude(context, outcome);
}
