/* One attempt: from a display and a context request to a verified context. */

#include "context/context.h"
#include "context/surface.h"
#include "negotiation/negotiation.h"
#include "rules/flags.h"

static struct eglctx__outcome open_surface(eglctx_context *context, const eglctx_surface_desc *desc,
                                           const struct eglctx__config_request *request,
                                           struct eglctx__surface **out) {
    eglctx_result result = eglctx__check_surface_flags(context, request->flags);
    if (result)
        return eglctx__failed(EGLCTX_FAILURE_SURFACE, result);
    result = eglctx__surface_open(context, desc, context->config, request, out);
    if (result)
        return eglctx__failed(EGLCTX_FAILURE_CONFIG, result);
    return eglctx__succeeded();
}

static struct eglctx__outcome read_primary_surface(eglctx_context *context) {
    const eglctx_surface_info *info = &context->bound->info;
    eglctx_result result = eglctx__check_max_size(context, info->pixel_width, info->pixel_height);
    if (result)
        return eglctx__failed(EGLCTX_FAILURE_SURFACE, result);
    result = eglctx__read_surface(context->bound);
    if (result)
        return eglctx__failed(EGLCTX_FAILURE_SURFACE, result);
    result = eglctx__check_samples(context->bound);
    if (result)
        return eglctx__failed(EGLCTX_FAILURE_SAMPLES, result);
    context->info.format = info->format;
    context->info.flags |= info->flags & EGLCTX_SURFACE_FLAGS;
    if (!(info->flags & EGLCTX_ROBUST_INIT)) /* it takes both the context and the surface */
        context->info.flags = eglctx__without(context->info.flags, EGLCTX_ROBUST_INIT);
    return eglctx__succeeded();
}

/* Only a real surface can show that sRGB works. It needs no context, so a driver that has none such
 * costs no context. */
static struct eglctx__outcome try_srgb(eglctx_context *context,
                                       const struct eglctx__config_request *request) {
    struct eglctx__surface *probe = NULL;
    struct eglctx__outcome outcome = open_surface(context, &eglctx__one_pixel, request, &probe);
    bool is_srgb = probe && probe->info.flags & EGLCTX_SRGB;
    eglctx__surface_free(probe);
    if (outcome.failure == EGLCTX_FAILURE_CONFIG && outcome.result == EGLCTX_ERROR_UNSUPPORTED)
        eglctx__fail(outcome.result, "srgb cannot be had here: %s", eglctx_error_message());
    if (outcome.result || is_srgb)
        return outcome;
    return eglctx__failed(EGLCTX_FAILURE_CONFIG,
                          eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the driver did not grant srgb"));
}

/* For a context with no surface, the surface flags describe the surfaces to come. The config and
 * try_srgb have proved them. */
static struct eglctx__outcome read_future_surfaces(eglctx_context *context) {
    eglctx_flags flags = context->request.flags & EGLCTX_SURFACE_FLAGS;
    eglctx_result result = eglctx__check_surface_flags(context, flags);
    if (result)
        return eglctx__failed(EGLCTX_FAILURE_SURFACE, result);
    context->info.flags |= flags;

    /* Later surfaces will not be bound when they are made, so their multisampling is tried now. */
    if (context->format.samples > 0 && !eglctx__expects_windows(context->display))
        result = eglctx__check_on_probe(context, NULL, eglctx__check_samples);
    return result ? eglctx__failed(EGLCTX_FAILURE_SAMPLES, result) : eglctx__succeeded();
}

/* A preference that was asked for and denied fails too, so that the search goes on without it. */
static struct eglctx__outcome verify_asked_flags(const eglctx_context *context) {
    const struct eglctx__context_request *request = &context->request;
    eglctx_flags preferred =
        eglctx__without(request->flags & request->preferred, EGLCTX_HARMLESS_FLAGS);
    eglctx_flags missing = eglctx__without(request->required | preferred, context->info.flags);
    if (!missing)
        return eglctx__succeeded();

    eglctx__label label;
    eglctx_result result;
    if (missing & request->required)
        result = eglctx__fail_required_flags(missing & request->required);
    else
        result = eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the driver did not grant %s",
                              eglctx__flags_label(label, missing));
    bool another_config_may_do = !eglctx__without(missing, EGLCTX_SURFACE_FLAGS);
    return eglctx__failed(another_config_may_do ? EGLCTX_FAILURE_CONFIG : EGLCTX_FAILURE_FLAGS,
                          result);
}

/* Mesa's virgl crashes when it binds a surface above its size limit. Only a bound context can tell
 * the limit, so the context is first bound without the surface. */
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
    return result ? eglctx__failed(EGLCTX_FAILURE_SURFACE, result) : eglctx__succeeded();
}

/* Does all that follows eglCreateContext. The window comes this late so that a refused version
 * costs no window. */
static struct eglctx__outcome complete_context(eglctx_context *context,
                                               const eglctx_surface_desc *surface,
                                               const struct eglctx__config_request *request) {
    struct eglctx__outcome outcome = check_large_surface(context, surface);
    if (outcome.result)
        return outcome;
    if (surface->kind != EGLCTX_SURFACE_NONE) {
        outcome = open_surface(context, surface, request, &context->bound);
        if (outcome.result)
            return outcome;
    }
    outcome = eglctx__verify_context(context, context->bound);
    if (outcome.result)
        return outcome;
    if (context->bound)
        outcome = read_primary_surface(context);
    else
        outcome = read_future_surfaces(context);
    if (outcome.result)
        return outcome;
    return verify_asked_flags(context);
}

/* Ends an attempt: it hands the context out, or frees it. */
static struct eglctx__outcome conclude(eglctx_context *context, struct eglctx__outcome outcome,
                                       eglctx_context **out) {
    outcome.is_software = context->info.version.api && !(context->info.flags & EGLCTX_HARDWARE);
    if (outcome.result) {
        eglctx__context_free(context);
        return outcome;
    }
    (void)eglctx__take_egl_error(); /* of a config that was passed over */
    *out = context;
    return outcome;
}

/* context->config is the config to try. */
static struct eglctx__outcome try_config(eglctx_context *context, const eglctx_desc *desc,
                                         const struct eglctx__config_request *request,
                                         bool tries_configless) {
    const struct eglctx__config *config = context->config;
    bool is_blended = context->request.flags & EGLCTX_TRANSPARENT && config->visual;
    context->info.native_visual = is_blended ? config->blended_visual : config->visual;
    if (request->flags & EGLCTX_SRGB && desc->surface.kind <= EGLCTX_SURFACE_OFFSCREEN) {
        struct eglctx__outcome outcome = try_srgb(context, request);
        if (outcome.result)
            return outcome;
    }

    eglctx_result result = EGLCTX_ERROR_UNSUPPORTED;
    if (tries_configless)
        result = eglctx__create_egl_context(context, NULL, desc->egl_share_context);
    if (result)
        result = eglctx__create_egl_context(context, config->egl, desc->egl_share_context);
    if (result)
        return eglctx__failed(EGLCTX_FAILURE_CONTEXT, result);
    return complete_context(context, &desc->surface, request);
}

/* A context with no surface is made without a config where the driver allows it, so that it can
 * take surfaces of any kind later. A driver that advertises such contexts may still lack them for
 * one API, so a refusal is checked with a config. */
struct eglctx__outcome eglctx__try_configs(struct eglctx__display *display,
                                           const struct eglctx__context_request *request,
                                           const eglctx_desc *desc, eglctx_context **out) {
    eglctx_context *context = eglctx__context_allocate(display, request, desc);
    if (!context)
        return eglctx__failed(EGLCTX_FAILURE_FATAL, EGLCTX_ERROR_OUT_OF_MEMORY);
    const eglctx_surface_desc *surface = &desc->surface;
    bool can_be_configless = surface->kind == EGLCTX_SURFACE_NONE &&
                             display->caps & EGLCTX_CAP_NO_CONFIG && !desc->egl_config_attribs;
    bool promises_surfaces =
        request->flags & EGLCTX_SURFACE_FLAGS || eglctx__expects_windows(display);

    /* Reading the configs takes time, so a context that has no use for them is tried first. */
    struct eglctx__config_choice choice = {0};
    bool is_tried_first = can_be_configless && !promises_surfaces;
    if (is_tried_first &&
        eglctx__create_egl_context(context, NULL, desc->egl_share_context) == EGLCTX_OK)
        return conclude(context, complete_context(context, surface, &choice.request), out);

    struct eglctx__outcome outcome =
        eglctx__choose_configs(context, surface, request->flags, desc->egl_config_attribs, &choice);
    if (outcome.result && is_tried_first) /* the driver's refusal stands */
        outcome = eglctx__failed(EGLCTX_FAILURE_CONTEXT, outcome.result);
    for (size_t i = 0; i < choice.list.count; i++) {
        context->config = choice.list.configs[i];
        outcome =
            try_config(context, desc, &choice.request, can_be_configless && promises_surfaces);
        if (outcome.result != EGLCTX_ERROR_UNSUPPORTED || outcome.failure != EGLCTX_FAILURE_CONFIG)
            break;
        eglctx__context_clear(context);
    }
    return conclude(context, outcome, out);
}
