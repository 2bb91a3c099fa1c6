#include "context/surface_config.h"

#include "base/error.h"
#include "base/khronos.h"
#include "context/context.h"
#include "context/surface.h"
#include "display/configs.h"
#include "display/display.h"
#include "platform/platform.h"
#include "rules/attempt.h"
#include "rules/caps.h"
#include "rules/config.h"
#include "rules/flags.h"
#include "rules/names.h"

eglctx_result eglctx__describe_config_request(const eglctx_context *context,
                                              const eglctx_surface_desc *desc, eglctx_flags flags,
                                              struct eglctx__config_request *request) {
    struct eglctx__connection *connection = context->display->connection;
    const struct eglctx__platform *platform = connection->platform;
    bool offscreen = desc->kind == EGLCTX_SURFACE_OFFSCREEN;
    /* With no surface yet, a platform that has windows is taken to be named for their sake. */
    bool on_screen = !offscreen && platform->create_drawable;
    bool needs_window = on_screen || platform->lacks_pbuffers;
    *request = (struct eglctx__config_request){
        .format = context->format,
        .flags = flags,
        .renderable = eglctx__renderable_bit(context->display->caps, context->request.version),
        .surface_type = needs_window ? EGL_WINDOW_BIT : EGL_PBUFFER_BIT,
        .on_screen = on_screen,
        .names_visual = desc->kind == EGLCTX_SURFACE_NONE,
    };
    bool is_native = desc->kind == EGLCTX_SURFACE_NATIVE;
    bool wants_blending = on_screen && flags & EGLCTX_TRANSPARENT;
    if (!is_native && !wants_blending)
        return EGLCTX_OK;

    eglctx_result result = EGLCTX_OK;
    eglctx__connection_enter(connection);
    request->has_compositor = !platform->has_compositor || platform->has_compositor(connection);
    if (is_native && platform->inspect)
        result = platform->inspect(connection, desc, request);
    eglctx__connection_leave(connection);
    if (!result && wants_blending && !request->has_compositor)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "transparent needs a compositing manager, and this X screen has none; "
                            "start one, or prefer the flag instead of requiring it");
    return result;
}

/* A context that was made with a config takes surfaces of that config only. */
static bool is_tied_to_config(const eglctx_context *context) {
    return context->info.egl_context && context->info.egl_config;
}

static struct eglctx__config_list
rank_usable_configs(const eglctx_context *context, const struct eglctx__config_request *request) {
    if (is_tied_to_config(context))
        return eglctx__rank_configs(context->config, 1, request);
    const struct eglctx__config_table *table = context->display->configs;
    return eglctx__rank_configs(table->configs, table->count, request);
}

static struct eglctx__outcome fail_no_config(const eglctx_context *context,
                                             const struct eglctx__config_request *request) {
    bool tied = is_tied_to_config(context);
    eglctx_flags flags =
        eglctx__without(request->flags & EGLCTX_SURFACE_FLAGS, EGLCTX_ZERO_SURFACE);
    eglctx__label format;
    eglctx__label names;
    eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "%s %s (%s%s%s)",
                 tied ? "the context's config does not fit" : "no config fits",
                 request->layout ? "your window" : "this surface",
                 eglctx__format_label(format, request->format), flags ? "; " : "",
                 eglctx__flags_label(names, flags));

    struct eglctx__config_request version_alone = {.renderable = request->renderable};
    bool lacks_version = !tied && rank_usable_configs(context, &version_alone).count == 0;
    return eglctx__failed(lacks_version ? EGLCTX_FAILURE_CONTEXT : EGLCTX_FAILURE_CONFIG,
                          EGLCTX_ERROR_UNSUPPORTED);
}

struct eglctx__outcome eglctx__choose_configs(const eglctx_context *context,
                                              const eglctx_surface_desc *desc, eglctx_flags flags,
                                              struct eglctx__config_choice *choice) {
    eglctx_result result = eglctx__describe_config_request(context, desc, flags, &choice->request);
    if (result)
        return eglctx__failed(EGLCTX_FAILURE_CONFIG, result);
    result = eglctx__display_read_configs(context->display);
    if (result)
        return eglctx__failed(EGLCTX_FAILURE_CONFIG, result);

    choice->list = rank_usable_configs(context, &choice->request);
    bool promises_surface = desc->kind != EGLCTX_SURFACE_NONE || flags & EGLCTX_SURFACE_FLAGS;
    if (choice->list.count == 0 && !promises_surface) {
        choice->request.surface_type = 0;
        choice->list = rank_usable_configs(context, &choice->request);
    }
    if (choice->list.count == 0)
        return fail_no_config(context, &choice->request);
    return eglctx__succeeded();
}

eglctx_result eglctx__surface_open_best(eglctx_context *context, const eglctx_surface_desc *desc,
                                        eglctx_flags flags, struct eglctx__surface **out) {
    struct eglctx__config_choice choice = {0};
    eglctx_result result = eglctx__choose_configs(context, desc, flags, &choice).result;
    if (result)
        return result;
    result = eglctx__check_surface_flags(context, flags);
    if (result)
        return result;
    for (size_t i = 0; i < choice.list.count; i++) {
        result = eglctx__surface_open(context, desc, choice.list.configs[i], &choice.request, out);
        if (result != EGLCTX_ERROR_UNSUPPORTED)
            break;
    }
    return result;
}
