/* EGL displays and their lifetimes. eglTerminate kills every context on a display, whoever made it,
 * so a process-wide display stays until eglctx_shutdown, one on a connection goes with its last
 * user, and one that other code initialised is never terminated. */
#include "display/display.h"

#include <string.h>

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

/* It guards the list, and is never held across a call into EGL. */
static eglctx__mutex displays_lock;
static struct eglctx__display *displays;

/* A display on the caller's connection never counts, because it cannot outlast the connection. */
static bool is_process_wide(const struct eglctx__display *display) {
    return eglctx__display_platform(display)->process_wide && !display->connection->borrowed;
}

static bool is_same_display(const struct eglctx__display *a, const struct eglctx__display *b) {
    return a->handle == b->handle && a->library->handle == b->library->handle;
}

/* ---- ANGLE's display and the system's ---- */

/* Headless, ANGLE's OpenGL back end runs on the system's surfaceless display, and terminates that
 * with its own. So ending either of the two can take the other along. */

static bool is_shared(const struct eglctx__display *display) {
    return is_process_wide(display) || eglctx__display_is_foreign(display);
}

static bool may_run_on_system(const struct eglctx__display *display) {
    EGLint back_end = eglctx__back_end_of(display);
    return display->library->is_angle &&
           (!back_end || back_end == EGL_PLATFORM_ANGLE_TYPE_OPENGL_ANGLE);
}

static bool are_tied(const struct eglctx__display *a, const struct eglctx__display *b) {
    bool one_is_on_the_other = (may_run_on_system(a) && !b->library->is_angle) ||
                               (may_run_on_system(b) && !a->library->is_angle);
    return one_is_on_the_other && is_shared(a) && is_shared(b);
}

/* The system's surfaceless display, if `display` may run on it and it is initialised; else NULL. */
static EGLDisplay find_display_beneath(const struct eglctx__display *display) {
    if (!may_run_on_system(display) || !is_process_wide(display))
        return NULL;
    const struct eglctx__library *system = eglctx__loaded_system_library();
    if (!system || !system->egl.eglGetPlatformDisplayEXT)
        return NULL;
    EGLDisplay beneath =
        system->egl.eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    return beneath && system->egl.eglQueryString(beneath, EGL_VERSION) ? beneath : NULL;
}

/* Whether terminating it would also terminate a display that other code started. */
static bool runs_on_foreign_display(const struct eglctx__display *display) {
    EGLDisplay beneath = find_display_beneath(display);
    if (!beneath)
        return false;
    eglctx__os_lock(&displays_lock);
    const struct eglctx__display *ours = displays;
    while (ours && !(ours->handle == beneath && ours->ours_to_terminate))
        ours = ours->next;
    eglctx__os_unlock(&displays_lock);
    return !ours;
}

/* Whether terminating the display would kill a context that is current. None of eglctx's contexts
 * is left on it, so such a context belongs to other code. */
static bool has_foreign_context(const struct eglctx__display *display) {
    if (!eglctx__display_is_reachable(display))
        return false;
    if (display->egl->eglGetCurrentContext())
        return display->egl->eglGetCurrentDisplay() == display->handle;
    EGLDisplay beneath = find_display_beneath(display);
    return beneath && eglctx__loaded_system_library()->egl.eglGetCurrentDisplay() == beneath;
}

/* ---- Starting and ending ---- */

/* The lock that is held while the display is started or ended. Displays that may be tied to each
 * other have one lock between them. */
static eglctx__mutex *start_lock_of(struct eglctx__display *display) {
    static eglctx__mutex lock_of_tied_displays;
    bool is_device = eglctx__display_platform(display)->id == EGLCTX_PLATFORM_DEVICE;
    return is_shared(display) && !is_device ? &lock_of_tied_displays : &display->start_lock;
}

/* eglTerminate alone gets a display a new device. It takes effect only once no context is current.
 */
static eglctx_result terminate_lost_display(struct eglctx__display *display) {
    if (!display->ours_to_terminate || display->egl->eglGetCurrentDisplay() == display->handle)
        return eglctx__fail(
            EGLCTX_ERROR_CONTEXT_LOST,
            "the GPU was reset, and other code is using the display; that code must "
            "release its contexts, and call eglTerminate if it initialised it");
    if (!eglctx__give_up_contexts(display))
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST,
                            "the GPU was reset, and another thread has a context of the display "
                            "current; call eglctx_release_current there, and try again");
    eglctx__terminate_display(display);

    /* ANGLE keeps its dead renderer until it is asked for the display anew. */
    struct eglctx__display anew = {.library = display->library,
                                   .connection = display->connection,
                                   .device = display->device,
                                   .steered_to = display->steered_to};
    memcpy(anew.attribs, display->attribs, sizeof anew.attribs);
    return eglctx__get_egl_display(&anew);
}

/* Initialises the display, unless it is alive and has its device. The caller counts as a user of
 * its own, apart from any context that points into the configs. */
static eglctx_result start_display(struct eglctx__display *display) {
    eglctx__os_lock(start_lock_of(display));
    eglctx__os_lock(&displays_lock);
    bool has_contexts = display->users > 1;
    eglctx__os_unlock(&displays_lock);

    eglctx_result result = EGLCTX_OK;
    bool is_alive = eglctx__is_alive(display);
    if (display->is_lost) {
        result = terminate_lost_display(display);
        is_alive = false;
    }
    if (!is_alive && !result)
        result =
            eglctx__initialize_display(display, !runs_on_foreign_display(display), has_contexts);
    eglctx__os_unlock(start_lock_of(display));
    return result;
}

/* The generic platform may have given the same EGLDisplay as another platform. The other record
 * then takes over the duty to terminate it. */
static void hand_over_to_twin(struct eglctx__display *display) {
    eglctx__os_lock(&displays_lock);
    for (struct eglctx__display *twin = displays; twin && display->ours_to_terminate;
         twin = twin->next) {
        if (twin == display || eglctx__display_is_foreign(twin) || !is_same_display(twin, display))
            continue;
        twin->ours_to_terminate = true;
        display->ours_to_terminate = false;
    }
    eglctx__os_unlock(&displays_lock);
}

static void stop_display(struct eglctx__display *display) {
    (void)eglctx__is_alive(display); /* other code may have taken it over */
    hand_over_to_twin(display);
    if (display->ours_to_terminate && !has_foreign_context(display))
        eglctx__terminate_display(display);
    display->ours_to_terminate = false;
}

/* Whether a display with no user must stay all the same. */
static bool must_stay(const struct eglctx__display *display) {
    if (display->is_kept)
        return true;
    if (!display->ours_to_terminate)
        return false;
    for (const struct eglctx__display *other = displays; other; other = other->next) {
        if ((other->users > 0 || other->is_kept) && are_tied(other, display))
            return true;
    }
    return false;
}

/* Returns false, and changes nothing, if the display is to end with this user. */
static bool leave_to_others(struct eglctx__display *display) {
    eglctx__os_lock(&displays_lock);
    bool stays = display->users > 1 || must_stay(display);
    if (stays)
        display->users--;
    eglctx__os_unlock(&displays_lock);
    return stays;
}

/* The display stays in the list while it is terminated. A thread that finds it there meanwhile
 * waits for the start lock, and then initialises it again. */
void eglctx__display_release(struct eglctx__display *display) {
    if (!display || leave_to_others(display))
        return;
    eglctx__mutex *start_lock = start_lock_of(display);
    eglctx__os_lock(start_lock);
    if (leave_to_others(display)) { /* one has come during the wait for the lock */
        eglctx__os_unlock(start_lock);
        return;
    }
    stop_display(display);

    eglctx__os_lock(&displays_lock);
    display->users--;
    bool is_gone = display->users == 0;
    struct eglctx__display **link = &displays;
    while (*link != display)
        link = &(*link)->next;
    if (is_gone)
        *link = display->next;
    eglctx__os_unlock(&displays_lock);
    eglctx__os_unlock(start_lock);
    if (!is_gone)
        return;

    eglctx__connection_close(display->connection);
    eglctx__os_finish_mutex(&display->start_lock);
    eglctx__free(display->configs);
    eglctx__free(display);
    eglctx__os_count_fork_hazards(-1);
}

/* ---- Finding and adding ---- */

/* Makes the caller a user of the display that `wanted` describes, and starts it. If it is not yet
 * listed, this lists a copy, which takes over wanted->connection and sets that to NULL. */
static eglctx_result use_display(struct eglctx__display *wanted, bool takes_any_platform,
                                 bool may_keep, struct eglctx__display **out) {
    struct eglctx__display *copy = eglctx__alloc(sizeof *copy);
    if (!copy)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    *copy = *wanted;

    eglctx__os_lock(&displays_lock);
    struct eglctx__display *display = displays;
    for (; display; display = display->next) {
        bool has_platform = eglctx__display_platform(display) == eglctx__display_platform(wanted);
        if ((has_platform || takes_any_platform) && is_same_display(display, wanted))
            break;
    }
    if (!display) {
        display = copy;
        display->next = displays;
        displays = display;
        wanted->connection = NULL;
        eglctx__os_count_fork_hazards(1);
    }
    display->users++;
    eglctx__os_unlock(&displays_lock);
    if (display != copy)
        eglctx__free(copy);

    eglctx_result result = start_display(display);
    if (result) {
        eglctx__display_release(display);
        return result;
    }
    eglctx__os_lock(&displays_lock);
    display->is_kept |= may_keep && is_process_wide(display);
    eglctx__os_unlock(&displays_lock);
    *out = display;
    return EGLCTX_OK;
}

/* ---- ANGLE's back ends ---- */

/* ANGLE starts as the back end that was last asked for, on any thread. It runs all its calls under
 * one lock of its own, so this one makes nobody wait who would not wait anyway. */
static eglctx__mutex back_end_lock;

/* ANGLE has one display for several back ends, and takes a new back end only once that has been
 * terminated. It also has one table of Vulkan's functions, and crashes with two Vulkan drivers. */
static bool is_in_the_way(const struct eglctx__display *known,
                          const struct eglctx__display *wanted) {
    if (!eglctx__back_end_of(known) || known->library->handle != wanted->library->handle ||
        known->device->angle == wanted->device->angle)
        return false;
    bool are_both_on_vulkan = eglctx__back_end_of(known) == EGL_PLATFORM_ANGLE_TYPE_VULKAN_ANGLE &&
                              eglctx__back_end_of(wanted) == EGL_PLATFORM_ANGLE_TYPE_VULKAN_ANGLE;
    return are_both_on_vulkan || known->handle == wanted->handle;
}

/* Gets wanted->handle. It first ends each display that is in the way, and fails if it cannot. */
static eglctx_result switch_back_end(struct eglctx__display *wanted) {
    for (;;) {
        eglctx_result result = eglctx__get_egl_display(wanted);
        if (result)
            return result;
        eglctx__os_lock(&displays_lock);
        struct eglctx__display *other = displays;
        while (other && !is_in_the_way(other, wanted))
            other = other->next;
        const char *name = other ? other->device->angle->name : NULL;
        bool can_end = other && other->users == 0 && other->ours_to_terminate;
        if (can_end) {
            other->is_kept = false;
            can_end = !must_stay(other);
        }
        if (can_end)
            other->users++;
        eglctx__os_unlock(&displays_lock);

        if (!other)
            return EGLCTX_OK;
        if (!can_end)
            return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                                "this ANGLE already runs as angle:%s; destroy those contexts first",
                                name);
        eglctx__display_release(other);
    }
}

/* ---- What the other layers call ---- */

eglctx_result eglctx__fail_compiled_out(eglctx_platform platform) {
    const char *packages = NULL;
    if (EGLCTX_GLVND && platform == EGLCTX_PLATFORM_WAYLAND)
        packages = EGLCTX_OWN_WINDOWS ? "libwayland-dev and wayland-protocols" : "libwayland-dev";
    else if (EGLCTX_GLVND && platform == EGLCTX_PLATFORM_X11)
        packages = "libx11-dev and libxcb1-dev";
    else if (EGLCTX_LINUX && platform == EGLCTX_PLATFORM_GBM)
        packages = "libgbm-dev and libdrm-dev";
    return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s is compiled out of this build of eglctx%s%s",
                        eglctx_platform_name(platform),
                        packages ? "; the program must be built again with " : "",
                        packages ? packages : "");
}

eglctx_result eglctx__display_acquire(struct eglctx__library *library,
                                      const struct eglctx__display_candidate *candidate,
                                      const struct eglctx__request *request,
                                      struct eglctx__display **out) {
    const struct eglctx__platform *platform = eglctx__find_platform(candidate->platform);
    if (!platform)
        return eglctx__fail_compiled_out(candidate->platform);
    if (!eglctx__offers_platform(library, platform))
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s lacks %s", library->name,
                            platform->extensions[0]);
    if (candidate->absence)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s", candidate->absence);

    struct eglctx__display wanted = {.library = library,
                                     .egl = &library->egl,
                                     .device = candidate->device,
                                     .steered_to = candidate->steered_to,
                                     .label = eglctx__candidate_label(candidate)};
    const intptr_t *attribs = request->desc.egl_display_attribs;
    for (size_t at = 0; attribs && attribs[at] != EGL_NONE; at += 2)
        memcpy(&wanted.attribs[at], &attribs[at], 2 * sizeof *attribs);
    eglctx_result result = eglctx__connection_open(platform, &request->desc, candidate->node,
                                                   request->maker, &wanted.connection);
    if (result)
        return eglctx__explain_node(candidate->node, result);

    if (library->is_angle)
        eglctx__os_lock(&back_end_lock);
    result =
        eglctx__back_end_of(&wanted) ? switch_back_end(&wanted) : eglctx__get_egl_display(&wanted);
    if (!result)
        result = use_display(&wanted, false, !request->is_probe, out);
    if (library->is_angle)
        eglctx__os_unlock(&back_end_lock);
    eglctx__connection_close(wanted.connection);
    return eglctx__explain_node(candidate->node, result);
}

eglctx_result eglctx__display_adopt(struct eglctx__library *library, EGLDisplay handle,
                                    enum eglctx__adoption adoption, struct eglctx__display **out) {
    if (!library->egl.eglQueryString(handle, EGL_VERSION))
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST,
                            "the current context's display was terminated with eglTerminate");

    const eglctx_desc no_desc = {0};
    struct eglctx__display wanted = {
        .library = library, .egl = &library->egl, .label = "", .handle = handle};
    if (eglctx__connection_open(&eglctx__foreign_platform, &no_desc, NULL, NULL,
                                &wanted.connection))
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    eglctx_result result = use_display(&wanted, adoption != EGLCTX_ADOPT_AS_GIVEN, true, out);
    eglctx__connection_close(wanted.connection);
    if (result || adoption == EGLCTX_ADOPT_OWN)
        return result;

    /* eglctx will never terminate this display, nor one that would take it along. The library is
     * not compared, because a function and a file name can stand for the same one. */
    eglctx__os_lock(&displays_lock);
    for (struct eglctx__display *other = displays; other; other = other->next) {
        bool is_related = other->handle == handle || are_tied(*out, other);
        if (is_related && eglctx__display_is_reachable(other))
            other->ours_to_terminate = false;
    }
    eglctx__os_unlock(&displays_lock);
    return EGLCTX_OK;
}

eglctx_result eglctx__display_restart(struct eglctx__display *display) {
    if (eglctx__display_is_foreign(display) &&
        !display->egl->eglQueryString(display->handle, EGL_VERSION))
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST,
                            "the context's display was terminated with eglTerminate, and "
                            "only its owner can initialise it again");
    eglctx__display_retain(display);
    if (display->library->is_angle)
        eglctx__os_lock(&back_end_lock);
    eglctx_result result = start_display(display);
    if (display->library->is_angle)
        eglctx__os_unlock(&back_end_lock);
    eglctx__display_release(display);
    return result;
}

void eglctx__display_retain(struct eglctx__display *display) {
    eglctx__os_lock(&displays_lock);
    display->users++;
    eglctx__os_unlock(&displays_lock);
}

static void end_unused_displays(bool of_angle) {
    for (;;) {
        eglctx__os_lock(&displays_lock);
        struct eglctx__display *display = displays;
        while (display &&
               (display->users > 0 || display->library->is_angle != of_angle || must_stay(display)))
            display = display->next;
        if (display)
            display->users++;
        eglctx__os_unlock(&displays_lock);
        if (!display)
            return;
        eglctx__display_release(display);
    }
}

void eglctx__display_free_unused(void) {
    eglctx__os_lock(&displays_lock);
    for (struct eglctx__display *display = displays; display; display = display->next) {
        if (display->users == 0)
            display->is_kept = false;
    }
    eglctx__os_unlock(&displays_lock);
    end_unused_displays(true); /* first, while the display beneath them is still there */
    end_unused_displays(false);
}

eglctx_result eglctx__display_read_configs(struct eglctx__display *display) {
    if (display->configs)
        return EGLCTX_OK;
    eglctx__os_lock(&display->start_lock);
    struct eglctx__config_table *table =
        display->configs; /* another thread may have been quicker */
    eglctx_result result = table ? EGLCTX_OK : eglctx__read_configs(display, &table);
    display->configs = table;
    eglctx__os_unlock(&display->start_lock);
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
    return used == (EGLAttrib)device->egl || (device->twin && used == (EGLAttrib)device->twin);
}
