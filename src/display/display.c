#include "display/display.h"

#include "base/alloc.h"
#include "base/error.h"
#include "display/egl_display.h"
#include "display/platforms.h"
#include "display/thread_state.h"
#include "window/connection.h"

/* Held across eglInitialize and eglTerminate, so that neither overtakes the other. */
static eglctx__mutex displays_lock;
static struct eglctx__display *displays;
static eglctx__mutex configs_lock;

static bool is_process_wide(const struct eglctx__display *display) {
    return eglctx__display_platform(display)->process_wide;
}

static bool is_ours_to_terminate(EGLDisplay handle) {
    for (const struct eglctx__display *display = displays; display; display = display->next) {
        if (display->handle == handle && display->ours_to_terminate)
            return true;
    }
    return false;
}

/* Headless ANGLE runs on the system's surfaceless display, and terminates that with its own. */
static bool angle_runs_on_foreign_display(const struct eglctx__display *display) {
    if (!display->library->is_angle || !is_process_wide(display))
        return false;
    struct eglctx__library *system = eglctx__library_acquire_loaded_system();
    if (!system)
        return false;
    EGLDisplay beneath = NULL;
    if (system->egl.eglGetPlatformDisplayEXT)
        beneath = system->egl.eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    bool is_initialised = beneath && system->egl.eglQueryString(beneath, EGL_VERSION);
    eglctx__library_release(system);
    return is_initialised && !is_ours_to_terminate(beneath);
}

/* For the same reason, neither of the two can go while the other is in use. */
static bool is_tied_to_display_in_use(const struct eglctx__display *display) {
    for (const struct eglctx__display *other = displays; other; other = other->next) {
        if (other->users > 0 && is_process_wide(other) &&
            other->library->is_angle != display->library->is_angle)
            return true;
    }
    return false;
}

static eglctx_result initialize_display(struct eglctx__display *display) {
    const struct eglctx__library *library = display->library;
    bool ours = !angle_runs_on_foreign_display(display);
    EGLint major;
    EGLint minor;
    if (!display->egl->eglInitialize(display->handle, &major, &minor)) {
        eglctx__library_fail(library, EGLCTX_ERROR_NO_DRIVER, "eglInitialize");
        const char *remedy =
            library->is_angle ? "this back end of ANGLE cannot run here" : EGLCTX_DRIVER_REMEDY;
        return eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "the driver failed to load (%s); %s",
                            eglctx_error_message(), remedy);
    }
    display->ours_to_terminate = ours;
    if (library->is_angle) /* on X11 it leaves a GLX context current, which blocks EGL */
        eglctx__os_release_glx(display->connection->native);
    return EGLCTX_OK;
}

static eglctx_result read_caps(struct eglctx__display *display) {
    const struct eglctx__egl *egl = display->egl;
    const char *version = egl->eglQueryString(display->handle, EGL_VERSION);
    const char *apis = egl->eglQueryString(display->handle, EGL_CLIENT_APIS);
    const char *extensions = egl->eglQueryString(display->handle, EGL_EXTENSIONS);
    if (!version || !apis || !extensions)
        return eglctx__library_fail(display->library, EGLCTX_ERROR_NO_DRIVER, "eglQueryString");
    display->caps = eglctx__parse_caps(version, apis, extensions);
    return EGLCTX_OK;
}

/* Also runs for a cached display, which other code may have terminated. */
static eglctx_result ensure_initialized(struct eglctx__display *display) {
    if (display->egl->eglQueryString(display->handle, EGL_VERSION))
        return display->caps ? EGLCTX_OK : read_caps(display);
    eglctx_result result = initialize_display(display);
    if (result)
        return result;
    return read_caps(display);
}

/* None of our contexts is left, so one that is current belongs to other code. */
static bool has_foreign_context(const struct eglctx__display *display) {
    bool is_reachable = is_process_wide(display) || display->connection->borrowed;
    return is_reachable && display->egl->eglGetCurrentContext() &&
           display->egl->eglGetCurrentDisplay() == display->handle;
}

static void terminate_display(struct eglctx__display *display) {
    struct eglctx__thread_state state = {0};
    eglctx__save_binding_beneath(&state, display->library);
    eglctx__connection_enter(display->connection);
    display->egl->eglTerminate(display->handle);
    eglctx__connection_leave(display->connection);
    eglctx__restore_thread_state(&state);
}

static void free_display(struct eglctx__display *display) {
    struct eglctx__display **at = &displays;
    while (*at != display)
        at = &(*at)->next;
    *at = display->next;

    if (display->ours_to_terminate && !has_foreign_context(display))
        terminate_display(display);
    eglctx__connection_close(display->connection);
    eglctx__library_release(display->library);
    eglctx__free(display->configs);
    eglctx__free(display);
    eglctx__os_count_fork_hazards(-1);
}

static struct eglctx__display *find_display(const struct eglctx__library *library,
                                            EGLDisplay handle) {
    for (struct eglctx__display *display = displays; display; display = display->next) {
        if (display->handle == handle && display->library->handle == library->handle)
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
    struct eglctx__display *known = find_display(library, *handle);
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

static void forget_stale_configs(struct eglctx__display *display) {
    if (!display->configs ||
        eglctx__configs_are_valid(display->library, display->handle, display->configs))
        return;
    eglctx__free(display->configs);
    display->configs = NULL;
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
    struct eglctx__display *display = find_display(library, handle);
    if (!display) {
        display = add_display(library, candidate, *connection, handle);
        if (!display)
            return EGLCTX_ERROR_OUT_OF_MEMORY;
        *connection = NULL;
    }
    result = ensure_initialized(display);
    if (result) {
        if (display->users == 0)
            free_display(display);
        return result;
    }
    if (display->users == 0)
        forget_stale_configs(display);
    display->users++;
    *out = display;
    return EGLCTX_OK;
}

static eglctx_result check_candidate(const struct eglctx__library *library,
                                     const struct eglctx__display_candidate *candidate,
                                     const eglctx_desc *desc) {
    if (candidate->absence == EGLCTX_ABSENCE_COMPILED_OUT)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s is compiled out of this build of eglctx",
                            eglctx_platform_name(candidate->platform));
    if (candidate->absence == EGLCTX_ABSENCE_SERVER_UNNAMED)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s is not set",
                            candidate->platform == EGLCTX_PLATFORM_X11 ? "DISPLAY"
                                                                       : "WAYLAND_DISPLAY");
    if (candidate->node && eglctx__check_node(candidate->node))
        return EGLCTX_ERROR_NO_PLATFORM;
    if (eglctx__check_platform(library, eglctx__find_platform(candidate->platform)))
        return EGLCTX_ERROR_NO_PLATFORM;
    if (candidate->absence == EGLCTX_ABSENCE_NO_DEVICE)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                            "no %s device; eglctx-info --list-devices shows them all",
                            desc->platform ? "suitable" : "hardware");
    return EGLCTX_OK;
}

eglctx_result eglctx__display_acquire(struct eglctx__library *library,
                                      const struct eglctx__display_candidate *candidate,
                                      const eglctx_desc *desc, struct eglctx__display **out) {
    eglctx_result result = check_candidate(library, candidate, desc);
    if (result)
        return result;
    struct eglctx__connection *connection = NULL;
    result = eglctx__connection_open(eglctx__find_platform(candidate->platform), desc,
                                     candidate->node, &connection);
    if (result)
        return result;
    eglctx__os_lock(&displays_lock);
    result = use_display(library, candidate, &connection, desc->egl_display_attribs, out);
    eglctx__os_unlock(&displays_lock);
    eglctx__connection_close(connection);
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

static void free_unused_displays(bool of_angle) {
    struct eglctx__display *next = NULL;
    for (struct eglctx__display *display = displays; display; display = next) {
        next = display->next;
        if (display->users == 0 && display->library->is_angle == of_angle &&
            !is_tied_to_display_in_use(display))
            free_display(display);
    }
}

void eglctx__display_free_unused(void) {
    eglctx__os_lock(&displays_lock);
    free_unused_displays(true); /* first, while what ANGLE runs on is still there */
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
