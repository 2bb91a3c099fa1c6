/* The life of one context: an attempt, the finishing touches, a rebirth after a reset, the end. */
#include "context.h"

#include <string.h>

#include "alloc.h"
#include "error.h"
#include "events.h"
#include "judge.h"

const eglctx_surface_desc eglctx__one_pixel = {
    .kind = EGLCTX_SURFACE_OFFSCREEN, .width = 1, .height = 1};

void eglctx__copy_attribs(eglctx__extra_attribs copy, const EGLint *attribs) {
    size_t count = 0;
    for (; attribs && attribs[count] != EGL_NONE; count += 2)
        memcpy(copy + count, attribs + count, 2 * sizeof *copy);
    copy[count] = EGL_NONE;
}

static eglctx_result create_egl_context(eglctx_context *context, const eglctx_context *share) {
    const struct eglctx__display *display = context->display;
    struct eglctx__attribs attribs;
    eglctx__spell_context(&attribs, display->caps, context->ask.version, context->ask.flags);
    eglctx__attribs_extend(&attribs, context->ask.attribs);
    context->blame = EGLCTX_BLAME_REFUSAL;
    if (!eglctx__bind_api(context))
        return eglctx__library_fail(display->library, EGLCTX_ERROR_UNSUPPORTED, "eglBindAPI");
    context->info.egl_context =
        display->egl->eglCreateContext(display->handle, context->info.egl_config,
                                       share ? share->info.egl_context : NULL, attribs.list);
    /* Drivers refuse with BAD_MATCH, BAD_ATTRIBUTE, BAD_CONFIG and even BAD_ALLOC. */
    if (!context->info.egl_context)
        return eglctx__library_fail(display->library, EGLCTX_ERROR_UNSUPPORTED, "eglCreateContext");
    return EGLCTX_OK;
}

static void destroy_egl_context(eglctx_context *context) {
    if (!context->info.egl_context)
        return;
    if (!eglctx__detach(context))
        (void)eglctx__detach(context); /* a context left bound would outlive its display */
    eglctx__link_enter(context->display->link);
    context->display->egl->eglDestroyContext(context->display->handle, context->info.egl_context);
    eglctx__link_leave(context->display->link);
    context->info.egl_context = NULL;
}

static eglctx_result verify_context(eglctx_context *context, eglctx_surface *surface) {
    const struct eglctx__ask *ask = &context->ask;
    context->blame = EGLCTX_BLAME_CONFIG;
    eglctx_result result = eglctx__attach(context, surface);
    if (result == EGLCTX_ERROR_BUSY)
        context->blame = EGLCTX_BLAME_THREAD;
    if (result)
        return result == EGLCTX_ERROR_SYSTEM ? EGLCTX_ERROR_UNSUPPORTED : result;
    context->blame = EGLCTX_BLAME_REFUSAL;
    if ((result = eglctx__read_context(context)))
        return result;
    bool hardware = context->info.flags & EGLCTX_HARDWARE;
    if (ask->renderer == (hardware ? EGLCTX_ONLY_SOFTWARE : EGLCTX_ONLY_HARDWARE)) {
        context->blame = EGLCTX_BLAME_RENDERER;
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "%s is %s", context->info.gl_renderer,
                            hardware ? "not software" : "a software rasteriser, not hardware");
    }
    if (eglctx__number(context->info.version) < ask->floor)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "that lowers the version");
    return eglctx__judge_version(ask->least, context->info.version);
}

/* Without a surface, these flags speak of the surfaces to come. The config vouches for most of
 * them; only a surface can show that sRGB works. */
static eglctx_result verify_future_surfaces(eglctx_context *context,
                                            const struct eglctx__config_want *want) {
    eglctx_flags flags = context->ask.flags & EGLCTX_SURFACE_FLAGS;
    if (flags & EGLCTX_SRGB) {
        eglctx_surface *probe = NULL;
        eglctx_result result =
            eglctx__surface_open(context, &eglctx__one_pixel, context->config, want, &probe);
        if (result)
            return result;

        flags &= probe->info.flags | ~(eglctx_flags)EGLCTX_SRGB;

        eglctx__surface_free(probe);
    }
    context->info.flags |= flags;
    return EGLCTX_OK;
}

static eglctx_result verify_primary_surface(eglctx_context *context) {
    eglctx_surface *surface = context->primary;
    context->blame = EGLCTX_BLAME_SURFACE;
    eglctx_result result =
        eglctx__check_max_size(context, surface->info.pixel_width, surface->info.pixel_height);
    if (result || (result = eglctx__read_surface(surface)))
        return result;
    context->info.format = surface->info.format;
    context->info.flags &= surface->info.flags | ~(eglctx_flags)EGLCTX_ROBUST_INIT;
    context->info.flags |= surface->info.flags & EGLCTX_SURFACE_FLAGS;
    return EGLCTX_OK;
}

/* The window comes after the context, so that a refused version costs no window. */
static eglctx_result build_context(eglctx_context *context, const eglctx_desc *desc,
                                   const struct eglctx__config_want *want) {
    eglctx_result result = create_egl_context(context, desc->share);
    if (result)
        return result;
    if (desc->surface.kind) {
        context->blame = EGLCTX_BLAME_CONFIG;
        result =
            eglctx__surface_open(context, &desc->surface, context->config, want, &context->primary);
        if (result)
            return result;
        eglctx__surface_adopt(context->primary);
    }
    if ((result = verify_context(context, context->primary)))
        return result;
    context->blame = EGLCTX_BLAME_CONFIG;
    result =
        context->primary ? verify_primary_surface(context) : verify_future_surfaces(context, want);
    if (result)
        return result;
    eglctx_flags missing = context->ask.required & ~context->info.flags;
    context->blame = missing & ~EGLCTX_SURFACE_FLAGS ? EGLCTX_BLAME_FLAGS : EGLCTX_BLAME_CONFIG;
    return eglctx__judge_flags(context->ask.required, context->info.flags);
}

/* Closes the surfaces. Those that the program made stay as handles, for it to destroy. */
static void tear_down_context(eglctx_context *context) {
    destroy_egl_context(context);
    eglctx__surface_free(context->primary);
    eglctx__surface_free(context->stand_in);
    while (context->surfaces) {
        eglctx_surface *surface = context->surfaces;
        eglctx__surface_close(surface);
        eglctx__os_lock(&eglctx__bindings_lock);
        context->surfaces = surface->sibling;
        surface->context = NULL;
        eglctx__os_unlock(&eglctx__bindings_lock);
    }
    context->primary = context->stand_in = NULL;
    context->info.stand_in_surface = false;
}

static eglctx_result build_with_configs(eglctx_context *context, const eglctx_desc *desc) {
    const struct eglctx__config *ranked[EGLCTX_MAX_CONFIG_TRIES];
    struct eglctx__config_want want = {0};
    size_t count = 0;
    eglctx_result result = EGLCTX_OK;
    /* A config-less context can take surfaces of any kind later, and is quicker to make. */
    bool configless = !desc->surface.kind && context->display->caps & EGLCTX_CAP_NO_CONFIG;
    if (configless && !(context->ask.flags & EGLCTX_SURFACE_FLAGS) &&
        !context->display->link->platform->create_window) {
        result = build_context(context, desc, &want);
        if (!result || context->info.egl_context)
            return result;
        configless = false; /* advertised, but a driver may lack it for this API */
    }
    context->blame = EGLCTX_BLAME_CONFIG;
    eglctx_result listed =
        eglctx__surface_configs(context, &desc->surface, context->ask.flags, &want, ranked, &count);
    if (listed && result)
        context->blame = EGLCTX_BLAME_REFUSAL;
    if (listed)
        return listed;
    for (size_t i = 0; i < count;) {
        context->config = ranked[i];
        context->info.egl_config = configless ? NULL : ranked[i]->egl;
        context->info.native_visual = context->ask.flags & EGLCTX_TRANSPARENT && ranked[i]->visual
                                          ? ranked[i]->blended_visual
                                          : ranked[i]->visual;
        result = build_context(context, desc, &want);
        if (configless && !context->info.egl_context)
            configless = false;
        else if (result != EGLCTX_ERROR_UNSUPPORTED || context->blame != EGLCTX_BLAME_CONFIG)
            break;
        else
            i++;
        tear_down_context(context);
    }
    return result;
}

eglctx_result eglctx__context_try(struct eglctx__display *display, const struct eglctx__ask *ask,
                                  const eglctx_desc *desc, eglctx_context **out,
                                  enum eglctx__blame *blame) {
    eglctx_context *context = eglctx__alloc(sizeof *context);
    if (!context)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    eglctx__display_retain(display);
    context->display = display;
    context->ask = *ask;
    context->info.platform = display->link->platform->id;
    context->info.egl_library = display->library->name;
    context->info.device = display->label;
    context->info.egl_display = display->handle;
    context->info.native_display = display->link->native;
    eglctx_result result = build_with_configs(context, desc);
    *blame = context->blame;
    if (result)
        eglctx__context_free(context);
    else
        *out = context;
    return result;
}

static eglctx_result ready_context(eglctx_context *context, eglctx_surface *surface) {
    GLint boxes[2][4] = {{0}};
    eglctx_result result = eglctx__ready_framebuffer(context, surface, boxes);
    if (result)
        return result;
    /* Bounded, because a lost context reports an error for ever. */
    for (int i = 0; i < 8 && context->gl.glGetError(); i++)
        continue;
    eglctx__set_current(context, surface);
    return EGLCTX_OK;
}

eglctx_result eglctx__context_finish(eglctx_context *context, bool show) {
    eglctx_result result = show ? eglctx_surface_set_visible(context->primary, true) : EGLCTX_OK;
    context->claimed = true;
    context->bound = context->primary;
    return result ? result : ready_context(context, context->primary);
}

void eglctx__context_free(eglctx_context *context) {
    if (!context)
        return;
    struct eglctx__thread_state state;
    eglctx__shield_thread_state(&state, context->display->library);
    tear_down_context(context);
    eglctx__restore_thread_state(&state);
    eglctx__queue_destroy(context->queue);
    eglctx__display_release(context->display);
    eglctx__free(context->strings);
    eglctx__free(context);
}

void eglctx_destroy(eglctx_context *context) {
    if (!context || eglctx__os_is_unsafe_child())
        return;
    if (context == eglctx__current()) {
        (void)eglctx__detach(context);
        eglctx__set_current(NULL, NULL);
    }
    eglctx__os_lock(&eglctx__bindings_lock);
    bool elsewhere = context->doomed = context->claimed;
    eglctx__os_unlock(&eglctx__bindings_lock);
    if (!elsewhere)
        eglctx__context_free(context);
}

const eglctx_info *eglctx_get_info(const eglctx_context *context) {
    if (!context)
        eglctx__fail_null("context");
    return context ? &context->info : NULL;
}

static eglctx_result rebuild_context(eglctx_context *context, const eglctx_context *share) {
    eglctx_flags surface_flags = context->info.flags & EGLCTX_SURFACE_FLAGS;
    /* The old one goes first: ANGLE restores a lost device only when no context is left on it. */
    destroy_egl_context(context);
    context->reset = EGLCTX_RESET_NONE;
    context->met_surface = false;
    for (eglctx_surface *surface = context->surfaces; surface; surface = surface->sibling)
        surface->needs_zero = true;
    eglctx_result result = create_egl_context(context, share);
    if (!result)
        result = verify_context(context, context->bound);
    context->info.flags |= surface_flags;
    if (!result && !(result = eglctx__judge_flags(context->ask.required, context->info.flags)))
        result = ready_context(context, context->bound);
    if (result)
        destroy_egl_context(context);
    return result;
}

eglctx_result eglctx_recreate(eglctx_context *context, eglctx_context *share) {
    if (!context)
        return eglctx__fail_null("context");
    if (share &&
        (share == context || share->display != context->display || !share->info.egl_context))
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "share must be another live context on this display");
    bool was_current = context == eglctx__current();
    eglctx_result result = was_current ? EGLCTX_OK : eglctx__claim(context);
    if (result)
        return result;
    struct eglctx__thread_state state = {0};
    if (was_current)
        (void)eglctx__detach(context);
    else
        eglctx__suspend_current(&state);
    eglctx__save_thread_state(&state, context->display->library);
    context->ask.renderer =
        context->ask.required & EGLCTX_HARDWARE ? EGLCTX_ONLY_HARDWARE : EGLCTX_ANY_RENDERER;
    if (!(result = rebuild_context(context, share))) {
        eglctx__forget_thread_state(&state);
        return EGLCTX_OK;
    }
    eglctx__restore_thread_state(&state);
    if (was_current)
        eglctx__set_current(NULL, NULL);
    else
        eglctx__unclaim(context);
    return result;
}
