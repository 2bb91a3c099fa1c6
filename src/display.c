#include "display.h"

#include "alloc.h"
#include "error.h"
#include "thread_state.h"

/* Held across eglInitialize and eglTerminate, so that neither overtakes the other. */
static eglctx__mutex displays_lock;
static struct eglctx__display *displays;

static void close_link(struct eglctx__link *link) {
    if (link && link->platform->close)
        link->platform->close(link);
    eglctx__free(link);
}

static eglctx_result open_link(const struct eglctx__site *site, const eglctx_desc *desc,
                               struct eglctx__link **out) {
    struct eglctx__link *link = *out = eglctx__alloc(site->platform->link_size);
    if (!link)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    link->platform = site->platform;
    link->native = desc->native_display;
    link->borrowed = link->native != NULL;
    link->for_window = desc->surface.kind == EGLCTX_SURFACE_WINDOW;
    link->fds[0] = link->fds[1] = -1;
    return site->platform->open ? site->platform->open(link, site->node) : EGLCTX_OK;
}

/* Headless ANGLE runs on the system's surfaceless display, and terminates that along with its own.
 */
static bool angle_has_foreign_base(const struct eglctx__display *display) {
    struct eglctx__library *system = NULL;
    if (!display->library->is_angle || !display->link->platform->process_wide ||
        !eglctx__os_system_egl_loaded() || eglctx__library_acquire(EGLCTX_SYSTEM_EGL, &system))
        return false;
    EGLDisplay base =
        system->egl.eglGetPlatformDisplayEXT
            ? system->egl.eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL)
            : NULL;
    bool foreign = base && system->egl.eglQueryString(base, EGL_VERSION);
    for (const struct eglctx__display *other = displays; other; other = other->next)
        if (other->handle == base && other->ours_to_terminate)
            foreign = false;
    eglctx__library_release(system);
    return foreign;
}

/* For the same reason, neither of the two can go while the other is in use. */
static bool is_entangled(const struct eglctx__display *display) {
    for (const struct eglctx__display *other = displays; other; other = other->next)
        if (other->users && other->link->platform->process_wide &&
            other->library->is_angle != display->library->is_angle)
            return true;
    return false;
}

/* Also runs for a cached display, which other code may have terminated. */
static eglctx_result initialize_display(struct eglctx__display *display) {
    const struct eglctx__egl *egl = display->egl;
    const char *version = egl->eglQueryString(display->handle, EGL_VERSION);
    if (version && display->caps)
        return EGLCTX_OK;
    if (!version) {
        EGLint major, minor;
        bool ours = !angle_has_foreign_base(display);
        if (!egl->eglInitialize(display->handle, &major, &minor)) {
            eglctx__library_fail(display->library, EGLCTX_ERROR_NO_DRIVER, "eglInitialize");
            return eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "the driver failed to load (%s); %s",
                                eglctx_error_message(),
                                display->library->is_angle
                                    ? "this back end of ANGLE cannot run here"
                                    : EGLCTX_DRIVER_REMEDY);
        }
        display->ours_to_terminate = ours;
        if (display->library
                ->is_angle) /* on X11 it leaves a GLX context current, which blocks EGL */
            eglctx__os_release_glx(display->link->native);
        version = egl->eglQueryString(display->handle, EGL_VERSION);
    }
    const char *apis = egl->eglQueryString(display->handle, EGL_CLIENT_APIS);
    const char *extensions = egl->eglQueryString(display->handle, EGL_EXTENSIONS);
    if (!version || !apis || !extensions)
        return eglctx__library_fail(display->library, EGLCTX_ERROR_NO_DRIVER, "eglQueryString");
    display->caps = eglctx__parse_caps(version, apis, extensions);
    return EGLCTX_OK;
}

static void free_display(struct eglctx__display *display) {
    struct eglctx__display **at = &displays;
    while (*at != display)
        at = &(*at)->next;
    *at = display->next;

    /* None of our contexts is left, so one that is current belongs to other code. */
    bool reachable = display->link->platform->process_wide || display->link->borrowed;
    bool in_use = reachable && display->egl->eglGetCurrentContext() &&
                  display->egl->eglGetCurrentDisplay() == display->handle;
    if (display->ours_to_terminate && !in_use) {
        struct eglctx__thread_state state;
        eglctx__shield_thread_state(&state, display->library);
        eglctx__link_enter(display->link);
        display->egl->eglTerminate(display->handle);
        eglctx__link_leave(display->link);
        eglctx__restore_thread_state(&state);
    }
    close_link(display->link);
    eglctx__library_release(display->library);
    eglctx__free(display->configs);
    eglctx__free(display);
    eglctx__os_count_fork_hazards(-1);
}

/* Takes *link if the display is new. */
static eglctx_result use_display(struct eglctx__library *library, const struct eglctx__site *site,
                                 struct eglctx__link **link, const intptr_t *attribs,
                                 struct eglctx__display **out) {
    struct eglctx__display *display;
    EGLDisplay handle = NULL;
    eglctx_result result;
    for (;;) {
        if ((result = eglctx__get_display(library, site, *link, attribs, &handle)))
            return result;
        for (display = displays;
             display && (display->handle != handle || display->library->handle != library->handle);)
            display = display->next;
        if (!display || !library->is_angle || display->device->index == site->device->index)
            break;
        /* Old ANGLE has one display for all back ends, and takes a new one only once terminated. */
        if (display->users || !display->ours_to_terminate)
            return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "this ANGLE already runs as %s",
                                display->label);
        free_display(display);
    }
    if (!display) {
        if (!(display = eglctx__alloc(sizeof *display)))
            return EGLCTX_ERROR_OUT_OF_MEMORY;
        *display = (struct eglctx__display){.next = displays,
                                            .library = library,
                                            .egl = &library->egl,
                                            .link = *link,
                                            .device = site->device,
                                            .label = eglctx__site_label(site),
                                            .handle = handle};
        *link = NULL;
        displays = display;
        eglctx__library_retain(library);
        eglctx__os_count_fork_hazards(1);
    }
    result = initialize_display(display);
    if (!display->users && result)
        free_display(display);
    else if (!display->users)
        eglctx__display_check_configs(display);
    if (!result)
        (*out = display)->users++;
    return result;
}

eglctx_result eglctx__display_acquire(struct eglctx__library *library,
                                      const struct eglctx__site *site, const eglctx_desc *desc,
                                      struct eglctx__display **out) {
    struct eglctx__link *link = NULL;
    eglctx_result result;
    if (!(result = eglctx__check_site(site)) &&
        !(result = eglctx__check_platform(library, site, desc)) &&
        !(result = open_link(site, desc, &link))) {
        eglctx__os_lock(&displays_lock);
        result = use_display(library, site, &link, desc->egl_display_attribs, out);
        eglctx__os_unlock(&displays_lock);
    }
    close_link(link);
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
    if (!--display->users && !display->link->platform->process_wide)
        free_display(display);
    eglctx__os_unlock(&displays_lock);
}

void eglctx__display_free_unused(void) {
    eglctx__os_lock(&displays_lock);
    for (int angle = 1; angle >= 0; angle--) { /* ANGLE first, while what it runs on is there */
        for (struct eglctx__display *display = displays, *next; display; display = next) {
            next = display->next;
            if (!display->users && display->library->is_angle == angle && !is_entangled(display))
                free_display(display);
        }
    }
    eglctx__os_unlock(&displays_lock);
}

bool eglctx__display_uses(const struct eglctx__display *display,
                          const struct eglctx__device *device) {
    EGLAttrib used = 0;
    if (display->device)
        return display->device->index == device->index;
    return device->egl && display->egl->eglQueryDisplayAttribEXT &&
           display->egl->eglQueryDisplayAttribEXT(display->handle, EGL_DEVICE_EXT, &used) &&
           used == (EGLAttrib)device->egl;
}
