/* A surface's config, native window and EGLSurface. */
#include "context/surface.h"

#include <string.h>

#include "base/alloc.h"
#include "base/error.h"
#include "context/context.h"
#include "rules/flags.h"

enum { DEFAULT_SURFACE_WIDTH = 640, DEFAULT_SURFACE_HEIGHT = 480 };

const eglctx_surface_desc eglctx__one_pixel = {
    .kind = EGLCTX_SURFACE_OFFSCREEN, .width = 1, .height = 1};

eglctx_result eglctx__check_surface_flags(const eglctx_context *context, eglctx_flags flags) {
    eglctx__quirks quirks = context->display->quirks;
    if (flags & EGLCTX_SRGB && quirks & EGLCTX_QUIRK_FALSE_SRGB)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "srgb works on ANGLE only if eglctx starts it on Vulkan");
    if (flags & EGLCTX_TRANSPARENT && quirks & EGLCTX_QUIRK_NO_TRANSPARENCY)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "transparent does not work on ANGLE's Vulkan back end");
    return EGLCTX_OK;
}

eglctx_result eglctx__check_max_size(const eglctx_context *context, int width, int height) {
    if (!context->max_size || (width <= context->max_size && height <= context->max_size))
        return EGLCTX_OK;
    return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                        "surface.width and height: %dx%d is above this driver's limit of %d", width,
                        height, context->max_size);
}

/* Software rasterisers, and drivers with the quirk, give a range of "1 to 1" where they have no
 * swap control and do not wait at all. With vsync forced on, their range goes above 1. */
static bool never_waits_for_vsync(const struct eglctx__surface *surface) {
    const eglctx_context *context = surface->context;
    if (surface->config->min_interval != 1 || surface->config->max_interval != 1)
        return false;
    return context->display->quirks & EGLCTX_QUIRK_FALSE_SWAP_INTERVAL ||
           !(context->info.flags & EGLCTX_HARDWARE);
}

struct eglctx__interval_range eglctx__swap_interval_range(const struct eglctx__surface *surface) {
    const struct eglctx__platform *platform = eglctx__display_platform(surface->context->display);
    if (surface->info.kind == EGLCTX_SURFACE_OFFSCREEN)
        return (struct eglctx__interval_range){0, 0};
    if (!platform->paces_swaps && never_waits_for_vsync(surface))
        return (struct eglctx__interval_range){0, 1};
    if (!platform->paces_swaps)
        return (struct eglctx__interval_range){surface->config->min_interval,
                                               surface->config->max_interval};
    bool needs_vsync = surface->drawable && surface->drawable->needs_vsync;
    return (struct eglctx__interval_range){needs_vsync ? 1 : 0, 1};
}

/* The specification has EGL_BAD_NATIVE_WINDOW for this. Android's drivers give the other two. */
bool eglctx__means_window_is_gone(const struct eglctx__surface *surface, EGLint error) {
    if (!surface || surface->info.kind == EGLCTX_SURFACE_OFFSCREEN)
        return false;
    return error == EGL_BAD_NATIVE_WINDOW || error == EGL_BAD_SURFACE ||
           error == EGL_BAD_CURRENT_SURFACE;
}

eglctx_result eglctx__fail_window_is_gone(const char *call, EGLint error) {
    eglctx__fail_egl(EGLCTX_ERROR_DISCONNECTED, call, error);
    return eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the window is gone (%s)",
                        eglctx_error_message());
}

EGLint eglctx__query_egl_surface(const struct eglctx__surface *surface, EGLint name) {
    const struct eglctx__display *display = surface->context->display;
    EGLint value = 0;
    display->egl->eglQuerySurface(display->handle, surface->info.egl_surface, name, &value);
    return value;
}

static EGLSurface call_create_surface(const struct eglctx__surface *surface, bool present_opaque) {
    const struct eglctx__display *display = surface->context->display;
    struct eglctx__attribs attribs = {0};
    if (surface->requested_flags & EGLCTX_SRGB)
        eglctx__attribs_add(&attribs, EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB);
    if (surface->requested_flags & EGLCTX_ROBUST_INIT)
        eglctx__attribs_add(&attribs, EGL_ROBUST_RESOURCE_INITIALIZATION_ANGLE, EGL_TRUE);
    if (present_opaque)
        eglctx__attribs_add(&attribs, EGL_PRESENT_OPAQUE_EXT, EGL_TRUE);
    if (!surface->drawable) {
        eglctx__attribs_add(&attribs, EGL_WIDTH, surface->info.pixel_width);
        eglctx__attribs_add(&attribs, EGL_HEIGHT, surface->info.pixel_height);
    }
    eglctx__attribs_extend(&attribs, surface->attribs.list);
    if (!surface->drawable)
        return display->egl->eglCreatePbufferSurface(display->handle, surface->config->egl,
                                                     attribs.list);
    /* The legacy call: ANGLE wants it, and it takes the same handle on every platform. */
    return display->egl->eglCreateWindowSurface(display->handle, surface->config->egl,
                                                surface->drawable->egl_native, attribs.list);
}

static eglctx_result fail_refused_surface(const struct eglctx__surface *surface) {
    const char *call = surface->drawable ? "eglCreateWindowSurface" : "eglCreatePbufferSurface";
    const struct eglctx__display *display = surface->context->display;
    EGLint error = display->egl->eglGetError();
    /* Where eglctx has inspected the window, such an error only refuses the config. */
    if (eglctx__display_platform(display)->sizes_come_from_egl &&
        eglctx__means_window_is_gone(surface, error))
        return eglctx__fail_window_is_gone(call, error);
    eglctx_result result = eglctx__fail_egl(EGLCTX_ERROR_UNSUPPORTED, call, error);
    return eglctx__fail(result, "the driver refuses a %dx%d surface (%s)",
                        surface->info.pixel_width, surface->info.pixel_height,
                        eglctx_error_message());
}

/* Comes before a window's EGLSurface is made or destroyed. The caller has saved the binding. */
static void turn_driver_to_display(const struct eglctx__surface *surface) {
    const struct eglctx__display *display = surface->context->display;
    if (display->quirks & EGLCTX_QUIRK_CALLS_LAST_BOUND_DISPLAY && surface->drawable &&
        display->egl->eglGetCurrentDisplay() != display->handle)
        eglctx__bind_briefly(display);
}

eglctx_result eglctx__create_egl_surface(struct eglctx__surface *surface) {
    const struct eglctx__display *display = surface->context->display;
    turn_driver_to_display(surface);
    bool has_unwanted_alpha =
        surface->drawable && !surface->drawable->transparent && !surface->config->opaque_layout;
    EGLSurface handle = NULL;
    eglctx__connection_enter(display->connection);
    if (has_unwanted_alpha && display->caps & EGLCTX_CAP_PRESENT_OPAQUE)
        handle = call_create_surface(surface, true);
    surface->has_unwanted_alpha = has_unwanted_alpha;
    surface->asked_for_opaque = handle != NULL;
    if (!handle) /* NVIDIA advertises EGL_EXT_present_opaque and may refuse it */
        handle = call_create_surface(surface, false);
    eglctx_result result = handle ? EGLCTX_OK : fail_refused_surface(surface);
    eglctx__connection_leave(display->connection);
    surface->info.egl_surface = handle;
    surface->generation = surface->context->generation;
    surface->needs_zero = true;
    surface->egl_interval = -1;
    return result;
}

/* Mesa 22.3 crashes in making a surface on an X11 window that has gone. */
eglctx_result eglctx__renew_egl_surface(struct eglctx__surface *surface) {
    struct eglctx__connection *connection = surface->context->display->connection;
    if (surface->info.kind == EGLCTX_SURFACE_OFFSCREEN || !connection->platform->inspect)
        return eglctx__create_egl_surface(surface);
    const eglctx_surface_desc window = {.native_window = surface->drawable->native};
    struct eglctx__config_request unused = {0};
    eglctx__connection_enter(connection);
    bool is_gone = connection->platform->inspect(connection, &window, &unused) != EGLCTX_OK;
    eglctx__connection_leave(connection);
    if (is_gone)
        return eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the window is gone");
    return eglctx__create_egl_surface(surface);
}

void eglctx__destroy_egl_surface(struct eglctx__surface *surface) {
    const struct eglctx__display *display = surface->context->display;
    struct eglctx__drawable *drawable = surface->drawable;
    if (!surface->info.egl_surface)
        return;
    bool is_dead = surface->generation != surface->context->generation ||
                   eglctx__was_terminated(surface->context);
    if (!is_dead)
        turn_driver_to_display(surface);
    eglctx__connection_enter(display->connection);
    if (drawable && drawable->ops->drop_buffers)
        drawable->ops->drop_buffers(drawable, is_dead);
    if (!is_dead)
        display->egl->eglDestroySurface(display->handle, surface->info.egl_surface);
    eglctx__connection_leave(display->connection);
    surface->info.egl_surface = NULL;
    surface->frames_held = 0;
}

bool eglctx__surface_apply_geometry(struct eglctx__surface *surface) {
    struct eglctx__drawable *drawable = surface->drawable;
    if (!drawable)
        return false;
    bool has_events = drawable->kind == EGLCTX_SURFACE_WINDOW;
    surface->info.unseen = has_events ? eglctx__is_unseen(drawable) : drawable->hidden;
    if (!drawable->geometry_is_new)
        return false;
    struct eglctx__geometry geometry;
    if (drawable->ops->resize) {
        eglctx__connection_lock(
            drawable->connection); /* so that no report comes between these two */
        geometry = eglctx__take_geometry(drawable);
        drawable->ops->resize(drawable, &geometry);
        eglctx__connection_unlock(drawable->connection);
    } else {
        geometry = eglctx__take_geometry(drawable);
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
    info->maximized = geometry.maximized;
    info->minimized = geometry.minimized;
    info->output = geometry.output ? geometry.output : "";
    info->refresh_hz = geometry.refresh_hz;
    return resized;
}

/* 1, or the nearest that the surface takes. */
static int default_swap_interval(const struct eglctx__surface *surface) {
    struct eglctx__interval_range range = eglctx__swap_interval_range(surface);
    if (range.least > 1)
        return range.least;
    return range.most > 0 ? 1 : 0;
}

static eglctx_result open_drawable(struct eglctx__surface *surface, const eglctx_surface_desc *desc,
                                   bool transparent) {
    struct eglctx__connection *connection = surface->context->display->connection;
    const struct eglctx__drawable draft = {
        .connection = connection,
        .kind = desc->kind,
        .native = desc->native_window,
        .egl_native = desc->native_window,
        .size = {surface->info.width, surface->info.height},
        .transparent = transparent,
        .swap_interval = default_swap_interval(surface),
    };
    eglctx_result result;
    if (desc->kind != EGLCTX_SURFACE_WINDOW)
        result = eglctx__drawable_open(&draft, desc, surface->config, &surface->drawable);
    else if (connection->maker)
        result = connection->maker->create_window(surface, &draft, desc);
    else
        result =
            eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                         "eglctx cannot open a window on a native display that other code opened");
    if (result)
        return result;
    surface->info.swap_interval = draft.swap_interval;
    surface->info.native_window = surface->drawable->native;
    return EGLCTX_OK;
}

/* If the driver has no size yet, the caller's stays. */
static void take_size_from_egl(struct eglctx__surface *surface) {
    int width = eglctx__query_egl_surface(surface, EGL_WIDTH);
    int height = eglctx__query_egl_surface(surface, EGL_HEIGHT);
    if (width < 1 || height < 1)
        return;
    eglctx__report_pixels(surface->drawable, width, height);
    (void)eglctx__surface_apply_geometry(surface);
}

eglctx_result eglctx__surface_allocate_storage(struct eglctx__surface *surface,
                                               const eglctx_surface_desc *desc, bool transparent) {
    eglctx_surface_info *info = &surface->info;
    info->width = desc->width ? desc->width : DEFAULT_SURFACE_WIDTH;
    info->height = desc->height ? desc->height : DEFAULT_SURFACE_HEIGHT;
    info->pixel_width = info->width;
    info->pixel_height = info->height;
    info->scale = 1;
    info->output = "";
    eglctx_result result = eglctx__check_max_size(surface->context, info->width, info->height);
    if (!result)
        result = eglctx__check_max_size(surface->context, desc->min_width, desc->min_height);
    if (result)
        return result;
    const struct eglctx__platform *platform = eglctx__display_platform(surface->context->display);
    if (desc->kind != EGLCTX_SURFACE_OFFSCREEN || platform->lacks_pbuffers) {
        result = open_drawable(surface, desc, transparent);
        if (result)
            return result;
        (void)eglctx__surface_apply_geometry(surface);
    }
    result = eglctx__create_egl_surface(surface);
    if (!result && surface->drawable && platform->sizes_come_from_egl)
        take_size_from_egl(surface);
    return result;
}

void eglctx__surface_release_storage(struct eglctx__surface *surface) {
    struct eglctx__saved_binding saved = {0};
    eglctx__save_binding(&saved, surface->context->display->library,
                         eglctx__disturbed_by(surface->context->display));
    eglctx__destroy_egl_surface(surface);
    eglctx__drawable_close(surface->drawable);
    (void)eglctx__restore_binding(&saved);
    surface->drawable = NULL;
    surface->info.native_window = 0;
}

void eglctx__surface_free(struct eglctx__surface *surface) {
    if (!surface)
        return;
    eglctx__surface_release_storage(surface);
    eglctx__free(surface);
}

/* EGL has no query for this. A window is transparent if it has the visual or format that
 * compositors blend. */
static bool will_be_transparent(const eglctx_surface_desc *desc,
                                const struct eglctx__config *config,
                                const struct eglctx__config_request *request) {
    if (desc->kind == EGLCTX_SURFACE_OFFSCREEN || !config->blended_visual)
        return false;
    if (request->layout) /* the caller's window decides */
        return request->layout == config->blended_layout;
    return request->flags & EGLCTX_TRANSPARENT;
}

static eglctx_flags read_surface_flags(const struct eglctx__surface *surface, bool has_compositor) {
    eglctx__caps caps = surface->context->display->caps;
    eglctx_flags flags = surface->requested_flags & (EGLCTX_ZERO_SURFACE | EGLCTX_EXACT_FORMAT);
    bool may_be_srgb = surface->requested_flags & EGLCTX_SRGB || surface->attribs.count > 0;
    if (may_be_srgb && caps & (EGLCTX_CAP_COLORSPACE | EGLCTX_CAP_EGL_1_5) &&
        eglctx__query_egl_surface(surface, EGL_GL_COLORSPACE) == EGL_GL_COLORSPACE_SRGB)
        flags |= EGLCTX_SRGB;
    if (caps & EGLCTX_CAP_ROBUST_INIT &&
        eglctx__query_egl_surface(surface, EGL_ROBUST_RESOURCE_INITIALIZATION_ANGLE))
        flags |= EGLCTX_ROBUST_INIT;
    bool can_blend =
        has_compositor && !(surface->context->display->quirks & EGLCTX_QUIRK_NO_TRANSPARENCY);
    if (surface->drawable && surface->drawable->transparent && can_blend)
        flags |= EGLCTX_TRANSPARENT;
    return flags;
}

/* A program may use a handle after its surface has gone with its context. An address could by then
 * be that of another surface, so a handle is a number, spaced as pointers are. */
static eglctx_surface *new_surface_handle(void) {
    enum { FIRST_HANDLE = 0x10000 };
    static eglctx__mutex lock;
    static uintptr_t last_handle;
    eglctx__os_lock(&lock);
    last_handle += EGLCTX_HANDLE_STEP;
    if (last_handle < FIRST_HANDLE)
        last_handle = FIRST_HANDLE;
    uintptr_t number = last_handle;
    eglctx__os_unlock(&lock);
    eglctx_surface *handle;
    memcpy(&handle, &number, sizeof number);
    return handle;
}

eglctx_result eglctx__surface_open(eglctx_context *context, const eglctx_surface_desc *desc,
                                   const struct eglctx__config *config,
                                   const struct eglctx__config_request *request,
                                   struct eglctx__surface **out) {
    if (desc->modifiers && context->info.platform != EGLCTX_PLATFORM_GBM)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "surface.modifiers need platform gbm");
    size_t modifiers_size = desc->modifier_count * sizeof desc->modifiers[0];
    struct eglctx__surface *surface = eglctx__alloc(sizeof *surface + modifiers_size);
    if (!surface)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    surface->modifier_count = desc->modifier_count;
    if (desc->modifiers)
        memcpy(surface->modifiers, desc->modifiers, modifiers_size);
    surface->handle = new_surface_handle();
    surface->context = context;
    surface->config = config;
    surface->requested_flags = request->flags;
    surface->info.kind = desc->kind;
    surface->info.format = config->format;
    eglctx__attribs_extend(&surface->attribs, desc->egl_attribs);
    bool transparent = will_be_transparent(desc, config, request);
    eglctx_result result = eglctx__surface_allocate_storage(surface, desc, transparent);
    if (result) {
        eglctx__surface_free(surface);
        return result;
    }
    surface->info.flags = read_surface_flags(surface, request->has_compositor);
    *out = surface;
    return EGLCTX_OK;
}

/* ---- Choosing a config ---- */

/* A context that was made with a config takes surfaces of that config only. */
static bool is_tied_to_config(const eglctx_context *context) {
    return context->info.egl_context && context->info.egl_config;
}

/* What a config must be like. This checks the caller's window, if there is one. */
static eglctx_result describe_config_request(const eglctx_context *context,
                                             const eglctx_surface_desc *desc, eglctx_flags flags,
                                             struct eglctx__config_request *request) {
    struct eglctx__connection *connection = context->display->connection;
    const struct eglctx__platform *platform = connection->platform;
    bool on_screen = desc->kind == EGLCTX_SURFACE_NONE ? eglctx__expects_windows(context->display)
                                                       : desc->kind != EGLCTX_SURFACE_OFFSCREEN;
    bool needs_window = on_screen || platform->lacks_pbuffers;
    *request = (struct eglctx__config_request){
        .format = context->format,
        .flags = flags,
        .renderable = eglctx__renderable_bit(context->display->caps, context->request.version),
        .surface_type = needs_window ? EGL_WINDOW_BIT : EGL_PBUFFER_BIT,
        .on_screen = on_screen,
        .names_visual = desc->kind == EGLCTX_SURFACE_NONE,
        .takes_any_color = desc->kind == EGLCTX_SURFACE_NATIVE || is_tied_to_config(context),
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
    eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "%s %s%s (%s%s%s)",
                 tied ? "the context's config does not fit this surface" : "no config fits",
                 request->layout ? "your window" : "this surface",
                 request->allowed ? " and egl_config_attribs" : "",
                 eglctx__format_label(format, request->format), flags ? "; " : "",
                 eglctx__flags_label(names, flags));

    struct eglctx__config_request version_alone = {.renderable = request->renderable};
    bool lacks_version = !tied && rank_usable_configs(context, &version_alone).count == 0;
    return eglctx__failed(lacks_version ? EGLCTX_FAILURE_CONTEXT : EGLCTX_FAILURE_CONFIG,
                          EGLCTX_ERROR_UNSUPPORTED);
}

struct eglctx__outcome eglctx__choose_configs(const eglctx_context *context,
                                              const eglctx_surface_desc *desc, eglctx_flags flags,
                                              const EGLint *pairs,
                                              struct eglctx__config_choice *choice) {
    eglctx_result result = describe_config_request(context, desc, flags, &choice->request);
    if (!result)
        result = eglctx__display_read_configs(context->display);
    EGLConfig *allowed = NULL;
    if (!result && pairs)
        result = eglctx__narrow_configs(context->display, pairs, &allowed);
    if (result) {
        eglctx__free(allowed);
        return eglctx__failed(EGLCTX_FAILURE_CONFIG, result);
    }

    struct eglctx__config_request narrowed = choice->request;
    narrowed.allowed = allowed;
    narrowed.takes_any_color |= pairs != NULL;
    choice->list = rank_usable_configs(context, &narrowed);
    bool promises_surface = desc->kind != EGLCTX_SURFACE_NONE || flags & EGLCTX_SURFACE_FLAGS;
    if (choice->list.count == 0 && !promises_surface) {
        narrowed.surface_type = 0;
        choice->list = rank_usable_configs(context, &narrowed);
    }
    struct eglctx__outcome outcome =
        choice->list.count > 0 ? eglctx__succeeded() : fail_no_config(context, &narrowed);
    eglctx__free(allowed);
    return outcome;
}

eglctx_result eglctx__surface_open_best(eglctx_context *context, const eglctx_surface_desc *desc,
                                        eglctx_flags flags, struct eglctx__surface **out) {
    struct eglctx__config_choice choice = {0};
    eglctx_result result = eglctx__choose_configs(context, desc, flags, NULL, &choice).result;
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
