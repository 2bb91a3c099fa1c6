/* What stands behind a surface: its config, its window if any, and its EGLSurface. */
#include "alloc.h"
#include "context.h"
#include "error.h"
#include "events.h"
#include "names.h"

static eglctx_result describe_want(const eglctx_context *context, const eglctx_surface_desc *desc,
                                   eglctx_flags flags, struct eglctx__config_want *want) {
    struct eglctx__link *link = context->display->link;
    const struct eglctx__platform *platform = link->platform;
    /* With no surface yet, a platform that has windows is taken to be named for their sake. */
    bool pbuffer = desc->kind == EGLCTX_SURFACE_OFFSCREEN ? !platform->lacks_pbuffers
                                                          : !platform->create_window;
    *want = (struct eglctx__config_want){
        .format = context->ask.format,
        .flags = flags,
        .renderable = eglctx__renderable_bit(context->display->caps, context->ask.version),
        .surface_type = pbuffer ? EGL_PBUFFER_BIT : EGL_WINDOW_BIT,
        .on_screen = desc->kind ? desc->kind != EGLCTX_SURFACE_OFFSCREEN : !pbuffer};
    if (desc->kind != EGLCTX_SURFACE_NATIVE || !platform->inspect)
        return EGLCTX_OK;
    eglctx__link_enter(link);
    eglctx_result result = platform->inspect(link, desc, want);
    eglctx__link_leave(link);
    return result;
}

eglctx_result eglctx__surface_configs(eglctx_context *context, const eglctx_surface_desc *desc,
                                      eglctx_flags flags, struct eglctx__config_want *want,
                                      const struct eglctx__config **ranked, size_t *count) {
    struct eglctx__display *display = context->display;
    eglctx_result result = describe_want(context, desc, flags, want);
    if (result || (result = eglctx__display_read_configs(display)))
        return result;
    bool tied = context->info.egl_context && context->info.egl_config;
    const struct eglctx__config *configs = tied ? context->config : display->configs;
    size_t available = tied ? 1 : display->config_count;
    *count = eglctx__rank_configs(configs, available, want, ranked);
    if (!*count && !desc->kind && !(flags & EGLCTX_SURFACE_FLAGS)) {
        want->surface_type = 0; /* no surface was promised */
        *count = eglctx__rank_configs(configs, available, want, ranked);
    }
    if (*count)
        return EGLCTX_OK;
    struct eglctx__config_want any = {.renderable = want->renderable};
    if (!tied && !eglctx__rank_configs(configs, available, &any, ranked))
        context->blame = EGLCTX_BLAME_REFUSAL; /* it is the version that the driver lacks */
    eglctx__label format, names;
    flags &= EGLCTX_SURFACE_FLAGS & ~(eglctx_flags)EGLCTX_ZERO_SURFACE;
    return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "%s %s (%s%s%s)",
                        tied ? "the context's config does not fit" : "no config fits",
                        want->layout ? "your window" : "this surface",
                        eglctx__format_label(format, want->format), flags ? "; " : "",
                        eglctx__flags_label(names, flags));
}

static EGLint query_surface(const eglctx_surface *surface, EGLint name) {
    const struct eglctx__display *display = surface->context->display;
    EGLint value = 0;
    display->egl->eglQuerySurface(display->handle, surface->info.egl_surface, name, &value);
    return value;
}

static EGLSurface call_create_surface(const eglctx_surface *surface, bool present_opaque) {
    const struct eglctx__display *display = surface->context->display;
    struct eglctx__attribs attribs;
    eglctx__spell_surface(&attribs, surface->asked);
    if (present_opaque)
        eglctx__attribs_add(&attribs, EGL_PRESENT_OPAQUE_EXT, EGL_TRUE);
    if (!surface->window) {
        eglctx__attribs_add(&attribs, EGL_WIDTH, surface->info.pixel_width);
        eglctx__attribs_add(&attribs, EGL_HEIGHT, surface->info.pixel_height);
    }
    eglctx__attribs_extend(&attribs, surface->attribs);
    if (!surface->window)
        return display->egl->eglCreatePbufferSurface(display->handle, surface->config->egl,
                                                     attribs.list);
    /* The legacy call: ANGLE wants it, and it takes the same handle on every platform. */
    return display->egl->eglCreateWindowSurface(display->handle, surface->config->egl,
                                                surface->window->egl_native, attribs.list);
}

static eglctx_result create_egl_surface(eglctx_surface *surface) {
    const struct eglctx__display *display = surface->context->display;
    surface->fills_alpha =
        surface->window && !surface->window->transparent && !surface->config->opaque_layout;
    bool opaque = surface->fills_alpha && display->caps & EGLCTX_CAP_PRESENT_OPAQUE;
    eglctx__link_enter(display->link);
    EGLSurface handle = call_create_surface(surface, opaque);
    if (handle && opaque)
        surface->fills_alpha = false;
    else if (opaque) /* NVIDIA advertises EGL_EXT_present_opaque and may refuse it */
        handle = call_create_surface(surface, false);
    eglctx_result result = handle
                               ? EGLCTX_OK
                               : eglctx__library_fail(display->library, EGLCTX_ERROR_UNSUPPORTED,
                                                      surface->window ? "eglCreateWindowSurface"
                                                                      : "eglCreatePbufferSurface");
    eglctx__link_leave(display->link);
    if (result)
        eglctx__fail(result, "the driver refuses a %dx%d surface (%s)", surface->info.pixel_width,
                     surface->info.pixel_height, eglctx_error_message());
    surface->info.egl_surface = handle;
    surface->needs_zero = true;
    surface->needs_interval = surface->window != NULL;
    return result;
}

static void destroy_egl_surface(eglctx_surface *surface) {
    const struct eglctx__display *display = surface->context->display;
    if (!surface->info.egl_surface)
        return;
    eglctx__link_enter(display->link);
    if (surface->window && display->link->platform->drop_buffers)
        display->link->platform->drop_buffers(surface->window);
    display->egl->eglDestroySurface(display->handle, surface->info.egl_surface);
    eglctx__link_leave(display->link);
    surface->info.egl_surface = NULL;
}

/* Returns whether the size in pixels changed. */
static bool apply_geometry(eglctx_surface *surface) {
    struct eglctx__window *window = surface->window;
    struct eglctx__geometry geometry;
    if (!window || !eglctx__take_geometry(window, &geometry))
        return false;
    if (window->link->platform->resize) {
        eglctx__link_enter(window->link);
        window->link->platform->resize(window, &geometry);
        eglctx__link_leave(window->link);
    }
    eglctx_surface_info *info = &surface->info;
    bool resized =
        info->pixel_width != geometry.pixel_width || info->pixel_height != geometry.pixel_height;
    info->width = geometry.width;
    info->height = geometry.height;
    info->pixel_width = geometry.pixel_width;
    info->pixel_height = geometry.pixel_height;
    info->scale = geometry.scale;
    info->fullscreen = geometry.fullscreen;
    return resized;
}

eglctx_result eglctx__check_max_size(const eglctx_context *context, int width, int height) {
    if (!context->max_size || (width <= context->max_size && height <= context->max_size))
        return EGLCTX_OK;
    return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                        "surface.width and height: %dx%d is above this driver's limit of %d", width,
                        height, context->max_size);
}

static eglctx_result back_surface(eglctx_surface *surface, const eglctx_surface_desc *desc,
                                  bool transparent) {
    eglctx_surface_info *info = &surface->info;
    info->width = info->pixel_width = desc->width ? desc->width : 640;
    info->height = info->pixel_height = desc->height ? desc->height : 480;
    info->scale = 1;
    eglctx_result result = eglctx__check_max_size(surface->context, info->width, info->height);
    if (!result && (desc->kind != EGLCTX_SURFACE_OFFSCREEN ||
                    surface->context->display->link->platform->lacks_pbuffers))
        result = eglctx__window_open(surface, desc, transparent);
    if (result)
        return result;
    (void)apply_geometry(surface);
    return create_egl_surface(surface);
}

static eglctx_flags read_surface_flags(const eglctx_surface *surface, bool transparent) {
    eglctx__caps caps = surface->context->display->caps;
    eglctx_flags flags = surface->asked & (EGLCTX_ZERO_SURFACE | EGLCTX_EXACT_FORMAT);
    bool maybe_srgb = surface->asked & EGLCTX_SRGB || *surface->attribs != EGL_NONE;
    if (maybe_srgb && caps & (EGLCTX_CAP_COLORSPACE | EGLCTX_CAP_EGL_1_5) &&
        query_surface(surface, EGL_GL_COLORSPACE) == EGL_GL_COLORSPACE_SRGB)
        flags |= EGLCTX_SRGB;
    if (caps & EGLCTX_CAP_ROBUST_INIT &&
        query_surface(surface, EGL_ROBUST_RESOURCE_INITIALIZATION_ANGLE))
        flags |= EGLCTX_ROBUST_INIT;
    /* No query: a window is transparent if it has the visual or format that compositors blend. */
    return flags | (transparent ? EGLCTX_TRANSPARENT : 0U);
}

eglctx_result eglctx__surface_open(eglctx_context *context, const eglctx_surface_desc *desc,
                                   const struct eglctx__config *config,
                                   const struct eglctx__config_want *want, eglctx_surface **out) {
    /* It answers every query with sRGB, encodes nothing, and can crash in glReadPixels. */
    const struct eglctx__device *device = context->display->device;
    if (want->flags & EGLCTX_SRGB && device &&
        device->angle_type == EGL_PLATFORM_ANGLE_TYPE_OPENGL_ANGLE) {
        context->blame = EGLCTX_BLAME_SURFACE;
        eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "srgb does not work on ANGLE's OpenGL back end");
        return EGLCTX_ERROR_UNSUPPORTED;
    }
    eglctx_surface *surface = eglctx__alloc(sizeof *surface);
    if (!surface)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    surface->context = context;
    surface->config = config;
    surface->asked = want->flags;
    surface->info.kind = desc->kind;
    surface->info.format = config->format;
    eglctx__copy_attribs(surface->attribs, desc->egl_attribs);
    bool transparent =
        desc->kind != EGLCTX_SURFACE_OFFSCREEN && config->blended_visual &&
        (want->layout ? want->layout == config->blended_layout : want->flags & EGLCTX_TRANSPARENT);
    eglctx_result result = back_surface(surface, desc, transparent);
    if (result) {
        eglctx__surface_free(surface);
        return result;
    }
    surface->info.flags = read_surface_flags(surface, transparent);
    *out = surface;
    return EGLCTX_OK;
}

eglctx_result eglctx__surface_open_best(eglctx_context *context, const eglctx_surface_desc *desc,
                                        eglctx_flags flags, eglctx_surface **out) {
    const struct eglctx__config *ranked[EGLCTX_MAX_CONFIG_TRIES];
    struct eglctx__config_want want;
    size_t count = 0;
    eglctx_result result = eglctx__surface_configs(context, desc, flags, &want, ranked, &count);
    for (size_t i = 0; i < count; i++)
        if ((result = eglctx__surface_open(context, desc, ranked[i], &want, out)) !=
            EGLCTX_ERROR_UNSUPPORTED)
            break;
    return result;
}

void eglctx__surface_close(eglctx_surface *surface) {
    destroy_egl_surface(surface);
    eglctx__window_close(surface->window);
    surface->window = NULL;
    surface->info.native_window = 0;
}

/* Once Mesa has picked the next buffer, which a bind or a clear makes it do, it ignores a resize
 * until after the next swap. Only a new EGLSurface keeps that stale frame off the screen. */
static eglctx_result renew_stale_buffers(eglctx_surface *surface) {
    eglctx_context *context = surface->context;
    eglctx__link_enter(context->display->link);
    bool fresh = query_surface(surface, EGL_WIDTH) == surface->info.pixel_width &&
                 query_surface(surface, EGL_HEIGHT) == surface->info.pixel_height;
    eglctx__link_leave(context->display->link);
    if (fresh && !surface->has_buffer)
        return EGLCTX_OK;
    bool bound = context->bound == surface;
    if (bound)
        (void)eglctx__detach(context);
    destroy_egl_surface(surface);
    eglctx_result result = create_egl_surface(surface);
    eglctx_result rebound = bound ? eglctx__attach(context, result ? NULL : surface) : EGLCTX_OK;
    if (result || rebound)
        eglctx__report_window_lost(surface->window);
    return result || rebound ? EGLCTX_ERROR_DISCONNECTED : EGLCTX_OK;
}

eglctx_result eglctx__surface_settle(eglctx_surface *surface) {
    if (apply_geometry(surface)) {
        eglctx_result result = renew_stale_buffers(surface);
        if (result)
            return result;
        surface->needs_zero = true;
    }
    /* ANGLE on X11 leaves the old picture in a robust window after a swap or a resize. Its own
     * depth buffers start at 1. */
    bool all_zero = surface->info.flags & EGLCTX_ZERO_SURFACE;
    bool robust_window = surface->info.flags & EGLCTX_ROBUST_INIT && surface->window;
    if (surface->needs_zero && (all_zero || robust_window) && surface->context->bound == surface &&
        surface->context->met_surface) {
        eglctx__zero_framebuffer(surface->context, all_zero ? 0 : 1);
        surface->needs_zero = false;
        surface->has_buffer = true;
    }
    return EGLCTX_OK;
}

eglctx_result eglctx__surface_resize_offscreen(eglctx_surface *surface, int width, int height) {
    eglctx_context *context = surface->context;
    if (surface->frames_held)
        return eglctx__fail(EGLCTX_ERROR_BUSY, "release the surface's frames before resizing it");
    eglctx_result result = eglctx__require_current(context, NULL);
    if (result)
        return result;
    /* The old pixels stay until the new ones are known to work. */
    eglctx_surface old = *surface;
    surface->window = NULL;
    surface->info.egl_surface = NULL;
    eglctx_surface_desc desc = {.kind = EGLCTX_SURFACE_OFFSCREEN, .width = width, .height = height};
    result = back_surface(surface, &desc, false);
    if (!result && context->bound == surface)
        result = eglctx__attach(context, surface);
    eglctx__surface_close(result ? surface : &old);
    if (!result)
        return eglctx__surface_settle(surface);
    surface->info = old.info;
    surface->window = old.window;
    surface->needs_zero = old.needs_zero;
    return result;
}
