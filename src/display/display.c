/* EGL displays and their lifetimes. eglTerminate kills every context on a display, whoever made it,
 * so a process-wide display stays until eglctx_shutdown, one on a connection goes with its last
 * user, and one that other code initialised is never terminated. */
#include "display/display.h"

#include "base/alloc.h"
#include "base/error.h"

/* ---- The table of platforms ---- */

const struct eglctx__platform *eglctx__find_platform(eglctx_platform id) {
    static const struct eglctx__platform *const built_in[EGLCTX_PLATFORM_COUNT] = {
        [EGLCTX_PLATFORM_GENERIC] = &eglctx__generic_platform,
#if EGLCTX_WIN32
        [EGLCTX_PLATFORM_WIN32] = &eglctx__win32_platform,
#elif EGLCTX_GLVND
        [EGLCTX_PLATFORM_SURFACELESS] = &eglctx__surfaceless_platform,
        [EGLCTX_PLATFORM_DEVICE] = &eglctx__device_platform,
#endif
#if EGLCTX_WAYLAND
        [EGLCTX_PLATFORM_WAYLAND] = &eglctx__wayland_platform,
#endif
#if EGLCTX_X11
        [EGLCTX_PLATFORM_X11] = &eglctx__x11_platform,
#endif
#if EGLCTX_GBM
        [EGLCTX_PLATFORM_GBM] = &eglctx__gbm_platform,
#endif
    };
    return built_in[id];
}

eglctx_platform eglctx__only_platform(void) {
    if (EGLCTX_WIN32)
        return EGLCTX_PLATFORM_WIN32;
    return EGLCTX_GLVND ? EGLCTX_PLATFORM_AUTO : EGLCTX_PLATFORM_GENERIC;
}

/* ---- The list of displays ---- */

/* Held across eglInitialize and eglTerminate, so that neither overtakes the other. */
static eglctx__mutex displays_lock;
static struct eglctx__display *displays;
static eglctx__mutex configs_lock;

/* A display on the caller's connection never counts, because it cannot outlast the connection. */
static bool is_process_wide(const struct eglctx__display *display) {
    return eglctx__display_platform(display)->process_wide && !display->connection->borrowed;
}

static bool terminates_system_display(const struct eglctx__library *library) {
    return library->quirks & EGLCTX_QUIRK_TERMINATES_SYSTEM_DISPLAY;
}

/* Whether terminating a headless display of `library` may take `display` along, or the reverse. */
static bool is_tied_to(const struct eglctx__display *display,
                       const struct eglctx__library *library) {
    return is_process_wide(display) &&
           terminates_system_display(display->library) != terminates_system_display(library);
}

static bool is_foreign(const struct eglctx__display *display) {
    return eglctx__display_platform(display)->id == EGLCTX_PLATFORM_AUTO;
}

static bool is_ours_to_terminate(EGLDisplay handle) {
    for (const struct eglctx__display *display = displays; display; display = display->next) {
        if (display->handle == handle && display->ours_to_terminate)
            return true;
    }
    return false;
}

static EGLDisplay find_surfaceless_display(const struct eglctx__library *library) {
    if (!library->egl.eglGetPlatformDisplayEXT)
        return NULL;
    return library->egl.eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
}

/* Whether terminating it would also terminate a surfaceless display that other code started. */
static bool runs_on_foreign_display(const struct eglctx__display *display) {
    if (!terminates_system_display(display->library) || !is_process_wide(display))
        return false;
    struct eglctx__library *system = eglctx__library_acquire_loaded_system();
    if (!system)
        return false;
    EGLDisplay beneath = find_surfaceless_display(system);
    bool is_initialised = beneath && system->egl.eglQueryString(beneath, EGL_VERSION);
    eglctx__library_release(system);
    return is_initialised && !is_ours_to_terminate(beneath);
}

static bool is_tied_to_display_in_use(const struct eglctx__display *display) {
    for (const struct eglctx__display *other = displays; other; other = other->next) {
        if (other->users > 0 && is_tied_to(other, display->library))
            return true;
    }
    return false;
}

static eglctx_result start_display(struct eglctx__display *display) {
    if (eglctx__check_alive(display))
        return EGLCTX_OK;
    return eglctx__initialize_display(display, !runs_on_foreign_display(display));
}

/* Whether terminating the display would kill a context that is current. None of eglctx's contexts
 * is left on it, so such a context belongs to other code. */
static bool has_foreign_context(const struct eglctx__display *display) {
    if (!eglctx__display_is_reachable(display))
        return false;
    if (display->egl->eglGetCurrentContext())
        return display->egl->eglGetCurrentDisplay() == display->handle;
    if (!terminates_system_display(display->library) || !is_process_wide(display))
        return false;
    struct eglctx__library *system = eglctx__library_acquire_loaded_system();
    bool is_in_use = system && system->egl.eglGetCurrentContext() &&
                     system->egl.eglGetCurrentDisplay() == find_surfaceless_display(system);
    eglctx__library_release(system);
    return is_in_use;
}

static struct eglctx__display *find_any_display(const struct eglctx__library *library,
                                                EGLDisplay handle) {
    struct eglctx__display *display = displays;
    while (display && (display->handle != handle || display->library->handle != library->handle))
        display = display->next;
    return display;
}

static void free_display(struct eglctx__display *display) {
    struct eglctx__display **at = &displays;
    while (*at != display)
        at = &(*at)->next;
    *at = display->next;

    (void)eglctx__check_alive(display);
    /* The generic platform may have given the same EGLDisplay as another platform. The other record
     * then takes over the duty to terminate it. */
    struct eglctx__display *twin = find_any_display(display->library, display->handle);
    if (display->ours_to_terminate && twin && !is_foreign(twin)) {
        twin->ours_to_terminate = true;
        twin->our_generation = twin->liveness.generation;
    } else if (display->ours_to_terminate && !has_foreign_context(display)) {
        eglctx__terminate_display(display);
    }
    eglctx__connection_close(display->connection);
    eglctx__library_release(display->library);
    eglctx__free(display->configs);
    eglctx__free(display);
    eglctx__os_count_fork_hazards(-1);
}

static struct eglctx__display *find_display(const struct eglctx__library *library,
                                            const struct eglctx__connection *connection,
                                            EGLDisplay handle) {
    for (struct eglctx__display *display = displays; display; display = display->next) {
        if (display->handle == handle && display->library->handle == library->handle &&
            eglctx__display_platform(display) == connection->platform)
            return display;
    }
    return NULL;
}

/* Old ANGLE has one display for all back ends, and takes a new one only once terminated. */
static eglctx_result get_handle(struct eglctx__library *library,
                                const struct eglctx__connection *connection,
                                const struct eglctx__device *device, const intptr_t *attribs,
                                EGLDisplay *handle) {
    eglctx_result result = eglctx__get_egl_display(library, connection, device, attribs, handle);
    if (result || !device || !device->angle)
        return result;
    struct eglctx__display *known = find_display(library, connection, *handle);
    if (!known || !known->device || known->device->angle == device->angle)
        return EGLCTX_OK;
    if (known->users > 0 || !known->ours_to_terminate)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "this ANGLE already runs as %s",
                            known->label);
    free_display(known);
    return eglctx__get_egl_display(library, connection, device, attribs, handle);
}

static struct eglctx__display *add_display(struct eglctx__library *library,
                                           const struct eglctx__display_candidate *candidate,
                                           struct eglctx__connection *connection,
                                           EGLDisplay handle) {
    struct eglctx__display *display = eglctx__alloc(sizeof *display);
    if (!display)
        return NULL;
    display->library = library;
    display->egl = &library->egl;
    display->connection = connection;
    display->device = candidate->device;
    display->label = eglctx__candidate_label(candidate);
    display->handle = handle;
    display->next = displays;
    displays = display;
    eglctx__library_retain(library);
    eglctx__os_count_fork_hazards(1);
    return display;
}

static eglctx_result add_display_user(struct eglctx__display *display,
                                      struct eglctx__display **out) {
    eglctx_result result = start_display(display);
    if (result) {
        if (display->users == 0)
            free_display(display);
        return result;
    }
    display->users++;
    *out = display;
    return EGLCTX_OK;
}

/* A new display takes *connection, and sets it to NULL. */
static eglctx_result use_display(struct eglctx__library *library,
                                 const struct eglctx__display_candidate *candidate,
                                 struct eglctx__connection **connection, const intptr_t *attribs,
                                 struct eglctx__display **out) {
    EGLDisplay handle = NULL;
    eglctx_result result = get_handle(library, *connection, candidate->device, attribs, &handle);
    if (result)
        return result;
    struct eglctx__display *display = find_display(library, *connection, handle);
    if (!display) {
        display = add_display(library, candidate, *connection, handle);
        if (!display)
            return EGLCTX_ERROR_OUT_OF_MEMORY;
        *connection = NULL;
    }
    return add_display_user(display, out);
}

static eglctx_result check_candidate(const struct eglctx__library *library,
                                     const struct eglctx__display_candidate *candidate,
                                     const eglctx_desc *desc) {
    if (candidate->absence == EGLCTX_FAILURE_COMPILED_OUT)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s is compiled out of this build of eglctx",
                            eglctx_platform_name(candidate->platform));
    if (candidate->absence == EGLCTX_FAILURE_SERVER_UNNAMED)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s is not set",
                            candidate->platform == EGLCTX_PLATFORM_X11 ? "DISPLAY"
                                                                       : "WAYLAND_DISPLAY");
    if (candidate->absence == EGLCTX_FAILURE_NO_WINDOWS)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, EGLCTX_GENERIC_HAS_NO_WINDOWS);
    if (candidate->node && eglctx__check_node(candidate->node))
        return EGLCTX_ERROR_NO_PLATFORM;
    if (eglctx__check_platform(library, eglctx__find_platform(candidate->platform)))
        return EGLCTX_ERROR_NO_PLATFORM;
    if (candidate->absence == EGLCTX_FAILURE_SOFTWARE_FORCED)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                            "LIBGL_ALWAYS_SOFTWARE is set, so the GPUs are passed over");
    if (candidate->absence == EGLCTX_FAILURE_NO_DEVICE)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                            "no %s device; eglctx-info --list-devices shows them all",
                            desc->platform ? "suitable" : "hardware");
    return EGLCTX_OK;
}

eglctx_result eglctx__display_acquire(struct eglctx__library *library,
                                      const struct eglctx__display_candidate *candidate,
                                      const eglctx_desc *desc,
                                      const struct eglctx__window_maker *maker,
                                      struct eglctx__display **out) {
    eglctx_result result = check_candidate(library, candidate, desc);
    if (result)
        return result;
    struct eglctx__connection *connection = NULL;
    result = eglctx__connection_open(eglctx__find_platform(candidate->platform), desc,
                                     candidate->node, maker, &connection);
    if (result)
        return result;
    eglctx__os_lock(&displays_lock);
    result = use_display(library, candidate, &connection, desc->egl_display_attribs, out);
    eglctx__os_unlock(&displays_lock);
    eglctx__connection_close(connection);
    return result;
}

/* eglctx will never terminate this display, nor one that would take it along. */
static void disown_display(const struct eglctx__library *library, EGLDisplay handle) {
    for (struct eglctx__display *display = displays; display; display = display->next) {
        bool is_tied = is_tied_to(display, library);
        if (eglctx__display_is_reachable(display) && (display->handle == handle || is_tied))
            display->ours_to_terminate = false;
    }
}

static struct eglctx__display *add_foreign_display(struct eglctx__library *library,
                                                   EGLDisplay handle) {
    static const struct eglctx__platform unknown_platform = {
        .id = EGLCTX_PLATFORM_AUTO, .connection_size = sizeof(struct eglctx__connection)};
    const eglctx_desc desc = {0};
    const struct eglctx__display_candidate candidate = {0};
    struct eglctx__connection *connection = NULL;
    if (eglctx__connection_open(&unknown_platform, &desc, NULL, NULL, &connection))
        return NULL;
    struct eglctx__display *display = add_display(library, &candidate, connection, handle);
    if (!display)
        eglctx__connection_close(connection);
    return display;
}

static eglctx_result adopt_display(struct eglctx__library *library, EGLDisplay handle, bool disowns,
                                   struct eglctx__display **out) {
    if (!library->egl.eglQueryString(handle, EGL_VERSION))
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST,
                            "the current context's display was terminated with eglTerminate");
    struct eglctx__display *display = find_any_display(library, handle);
    if (!display)
        display = add_foreign_display(library, handle);
    if (!display)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    if (disowns)
        disown_display(library, handle);
    return add_display_user(display, out);
}

eglctx_result eglctx__display_adopt(struct eglctx__library *library, EGLDisplay handle,
                                    bool disowns, struct eglctx__display **out) {
    eglctx__os_lock(&displays_lock);
    eglctx_result result = adopt_display(library, handle, disowns, out);
    eglctx__os_unlock(&displays_lock);
    return result;
}

eglctx_result eglctx__display_restart(struct eglctx__display *display) {
    if (is_foreign(display) && !display->egl->eglQueryString(display->handle, EGL_VERSION))
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST,
                            "the adopted context's display was terminated with eglTerminate, and "
                            "only its owner can initialise it again");
    eglctx__os_lock(&displays_lock);
    eglctx_result result = start_display(display);
    eglctx__os_unlock(&displays_lock);
    return result;
}

void eglctx__display_retain(struct eglctx__display *display) {
    eglctx__os_lock(&displays_lock);
    display->users++;
    eglctx__os_unlock(&displays_lock);
}

void eglctx__display_release(struct eglctx__display *display) {
    if (!display)
        return;
    eglctx__os_lock(&displays_lock);
    display->users--;
    if (display->users == 0 && !is_process_wide(display))
        free_display(display);
    eglctx__os_unlock(&displays_lock);
}

static void free_unused_displays(bool are_layered) {
    struct eglctx__display *next = NULL;
    for (struct eglctx__display *display = displays; display; display = next) {
        next = display->next;
        if (display->users == 0 && terminates_system_display(display->library) == are_layered &&
            !is_tied_to_display_in_use(display))
            free_display(display);
    }
}

void eglctx__display_free_unused(void) {
    eglctx__os_lock(&displays_lock);
    free_unused_displays(true); /* first, while the display beneath them is still there */
    free_unused_displays(false);
    eglctx__os_unlock(&displays_lock);
}

eglctx_result eglctx__display_read_configs(struct eglctx__display *display) {
    eglctx_result result = EGLCTX_OK;
    eglctx__os_lock(&configs_lock);
    if (!display->configs)
        result = eglctx__read_configs(display->library, display->handle, display->caps,
                                      display->connection, &display->configs);
    eglctx__os_unlock(&configs_lock);
    return result;
}

bool eglctx__display_uses(const struct eglctx__display *display,
                          const struct eglctx__device *device) {
    if (display->device)
        return display->device->index == device->index;
    if (!device->egl || !display->egl->eglQueryDisplayAttribEXT)
        return false;
    EGLAttrib used = 0;
    if (!display->egl->eglQueryDisplayAttribEXT(display->handle, EGL_DEVICE_EXT, &used))
        return false;
    return used == (EGLAttrib)device->egl;
}
