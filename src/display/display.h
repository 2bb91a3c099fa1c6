/* EGL displays: what each holds, how long it lives, and whether other code has terminated it. */
#ifndef EGLCTX_DISPLAY_DISPLAY_H
#define EGLCTX_DISPLAY_DISPLAY_H

#include "display/binding.h"
#include "platform/platform.h"
#include "rules/attempt.h"
#include "rules/caps.h"
#include "rules/display_plan.h"

/* One of eglctx's EGL contexts on a display. If EGL no longer knows it, other code has terminated
 * the display. */
struct eglctx__witness {
    EGLContext context;
    const struct eglctx__thread *EGLCTX_ATOMIC thread; /* on which it is current, or NULL */
    struct eglctx__witness *next;
};

struct eglctx__display {
    /* The lock of the list of displays guards these three. */
    struct eglctx__display *next;
    int users;
    bool is_kept; /* it stays without users, until eglctx_shutdown */

    eglctx__mutex start_lock;

    /* liveness.c keeps these six. */
    EGLCTX_ATOMIC bool is_lost;        /* its device is, and only an eglTerminate gets a new one */
    EGLCTX_ATOMIC unsigned generation; /* changes when a termination is noticed */
    bool is_alive;
    uintptr_t config_checksum;
    struct eglctx__witness *witnesses;
    uint64_t changes; /* counts the terminations, and the witnesses that have been removed */

    EGLCTX_ATOMIC bool ours_to_terminate;
    EGLCTX_ATOMIC bool may_be_lost_unnoticed; /* it has had a context without lose-on-reset */
    bool llvmpipe_has_threads, has_gl_thread; /* as the environment was when it started */
    struct eglctx__library *library;
    const struct eglctx__egl *egl; /* the library's */
    struct eglctx__connection *connection;
    const struct eglctx__device *device;     /* NULL if the platform chose */
    const struct eglctx__device *steered_to; /* which the platform was asked to choose, or NULL */
    intptr_t attribs[2 * EGLCTX_MAX_EXTRA_PAIRS + 1]; /* the caller's own, ending with 0 */
    bool counts_users; /* EGL_TRACK_REFERENCES_KHR: an eglTerminate only undoes one eglInitialize */
    const char *label; /* of the device */
    EGLDisplay handle;
    eglctx__caps caps;
    eglctx__quirks quirks;
    struct eglctx__config_table *EGLCTX_ATOMIC
        configs; /* NULL until eglctx__display_read_configs */
};

static inline const struct eglctx__platform *
eglctx__display_platform(const struct eglctx__display *display) {
    return display->connection->platform;
}

/* Whether eglctx knows it only as an egl_display, or from a context that it has adopted. */
static inline bool eglctx__display_is_foreign(const struct eglctx__display *display) {
    return eglctx__display_platform(display)->id == EGLCTX_PLATFORM_AUTO;
}

/* A foreign display takes windows as the generic platform does. */
static inline eglctx_platform eglctx__window_system_of(const struct eglctx__display *display) {
    return eglctx__display_is_foreign(display) ? EGLCTX_PLATFORM_GENERIC
                                               : eglctx__display_platform(display)->id;
}

/* Whether a request with no surface is assumed to want a window later. */
static inline bool eglctx__expects_windows(const struct eglctx__display *display) {
    return eglctx__display_platform(display)->create_drawable &&
           !eglctx__display_is_foreign(display);
}

/* ANGLE's type for the display's back end, or 0 if that is not known. */
static inline EGLint eglctx__back_end_of(const struct eglctx__display *display) {
    return display->device && display->device->angle ? display->device->angle->type : 0;
}

/* Whether other code could be using it without having asked us for its handle. */
static inline bool eglctx__display_is_reachable(const struct eglctx__display *display) {
    return eglctx__display_platform(display)->process_wide || display->connection->borrowed;
}

/* What to save around a call that makes or destroys something on the display, and binds nothing.
 * With a context of this display current, even a driver that binds native contexts puts things back
 * by itself. */
static inline enum eglctx__binding_scope
eglctx__disturbed_by(const struct eglctx__display *display) {
    bool disturbs = eglctx__binds_native_context(display->library) &&
                    display->egl->eglGetCurrentDisplay() != display->handle;
    return disturbs ? EGLCTX_SAVE_ALL : EGLCTX_SAVE_NOTHING;
}

/* ---- display.c ---- */

/* NULL if this build does not have it. */
const struct eglctx__platform *eglctx__find_platform(eglctx_platform id);
/* Fails for a platform that is not in this build, and names the packages that it needs. */
eglctx_result eglctx__fail_compiled_out(eglctx_platform platform) EGLCTX_COLD;

/* The one platform that AUTO can mean on this system; AUTO where there are several. */
eglctx_platform eglctx__only_platform(void);

/* NO_PLATFORM if the candidate cannot be reached; NO_DRIVER if EGL does not start on it. */
eglctx_result eglctx__display_acquire(struct eglctx__library *library,
                                      const struct eglctx__display_candidate *candidate,
                                      const struct eglctx__request *request,
                                      struct eglctx__display **out) EGLCTX_COLD;

enum eglctx__adoption {
    EGLCTX_ADOPT_OWN,     /* one of eglctx's own contexts is on it */
    EGLCTX_ADOPT_HOSTS,   /* it is never terminated from now on, unless it is on our connection */
    EGLCTX_ADOPT_AS_GIVEN /* the same, and it has no platform, even if eglctx knows of one */
};
/* For a display that is initialised already. */
eglctx_result eglctx__display_adopt(struct eglctx__library *library, EGLDisplay handle,
                                    enum eglctx__adoption adoption,
                                    struct eglctx__display **out) EGLCTX_COLD;
/* Initialises it again, if it is lost or has been terminated. */
eglctx_result eglctx__display_restart(struct eglctx__display *display) EGLCTX_COLD;
void eglctx__display_retain(struct eglctx__display *display);
void eglctx__display_release(struct eglctx__display *display); /* takes NULL */
void eglctx__display_free_unused(void) EGLCTX_COLD;

eglctx_result eglctx__display_read_configs(struct eglctx__display *display);

/* Whether the display is known to run on this device. */
bool eglctx__display_uses(const struct eglctx__display *display,
                          const struct eglctx__device *device);

/* ---- liveness.c ---- */

/* For a display that has just been found initialised. */
void eglctx__mark_alive(struct eglctx__display *display);

/* Asks EGL. False before that mark, and from a termination until the next mark, even if other code
 * has initialised the display again. It also sets `is_lost`, where EGL tells. */
bool eglctx__is_alive(struct eglctx__display *display);

/* For a lost display that is about to be terminated: all its contexts and surfaces count as dead
 * from now on. It returns false instead if another thread has one of those contexts current. */
bool eglctx__give_up_contexts(struct eglctx__display *display);

void eglctx__add_witness(struct eglctx__display *display, struct eglctx__witness *witness);
/* Comes before its context is destroyed. */
void eglctx__remove_witness(struct eglctx__display *display, const struct eglctx__witness *witness);

/* Whether EGL says that there is no such context, as opposed to failing for any other reason. */
bool eglctx__context_is_gone(const struct eglctx__display *display, EGLContext context);

/* ---- egl_display.c ---- */

bool eglctx__offers_platform(const struct eglctx__library *library,
                             const struct eglctx__platform *platform);

/* Sets the `handle` of a display that has its library, connection, devices and attributes. */
eglctx_result eglctx__get_egl_display(struct eglctx__display *display) EGLCTX_COLD;

/* Whether the library supports none of eglctx's platforms, so that only eglGetDisplay is left. */
bool eglctx__offers_no_platform(const struct eglctx__library *library);

struct eglctx__config_table {
    size_t count;
    EGLConfig *handles; /* as EGL lists them, in the same block */
    struct eglctx__config configs[];
};

/* Free the table with eglctx__free. */
eglctx_result eglctx__read_configs(const struct eglctx__display *display,
                                   struct eglctx__config_table **out);

/* Lists the configs that have these pairs, and then NULL. The display's configs must have been
 * read. Free the list with eglctx__free, also after a failure. */
eglctx_result eglctx__narrow_configs(const struct eglctx__display *display, const EGLint *pairs,
                                     EGLConfig **out);

/* For a display that is not alive. It becomes ours to terminate if `may_own`, unless other code may
 * have initialised it first. */
eglctx_result eglctx__initialize_display(struct eglctx__display *display, bool may_own,
                                         bool has_contexts) EGLCTX_COLD;

/* Makes a GLES context of no use, binds it, and leaves no context of the library bound. */
void eglctx__bind_briefly(const struct eglctx__display *display) EGLCTX_COLD;

void eglctx__terminate_display(struct eglctx__display *display) EGLCTX_COLD;

#endif
