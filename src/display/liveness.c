/* Noticing that a display has lost its device, or that other code has called eglTerminate. After a
 * termination, the handles of its contexts and surfaces are dead, and the driver may give the same
 * values to new objects. */

#include "display/display.h"

static eglctx__mutex liveness_lock;

static bool means_terminated(EGLint error) {
    return error == EGL_NOT_INITIALIZED || error == EGL_BAD_DISPLAY;
}

bool eglctx__context_is_gone(const struct eglctx__display *display, EGLContext context) {
    EGLint api = 0;
    if (display->egl->eglQueryContext(display->handle, context, EGL_CONTEXT_CLIENT_TYPE, &api))
        return false;
    EGLint error = display->egl->eglGetError();
    return error == EGL_BAD_CONTEXT || means_terminated(error);
}

/* Most drivers allocate their configs anew at each eglInitialize, so those handles tell one from
 * the next. 0 if EGL does not list them. */
static uintptr_t read_config_checksum(const struct eglctx__display *display) {
    EGLConfig configs[32];
    EGLint count = 0;
    if (!display->egl->eglGetConfigs(display->handle, configs, EGLCTX_COUNT(configs), &count))
        return 0;
    uintptr_t checksum = 0;
    for (EGLint i = 0; i < count; i++)
        checksum = checksum * 31 + (uintptr_t)configs[i];
    return checksum | 1;
}

/* The checksum serves where eglctx has no context. The witness serves where the configs stay, as
 * ANGLE's do while some context is current. */
static bool looks_terminated(struct eglctx__display *display, uintptr_t known_checksum,
                             EGLContext witness) {
    uintptr_t checksum = read_config_checksum(display);
    if (!checksum) {
        EGLint error = display->egl->eglGetError();
        if (error == EGL_CONTEXT_LOST) /* ANGLE then answers nearly every call so */
            display->is_lost = true;
        return means_terminated(error);
    }
    if (known_checksum && checksum != known_checksum)
        return true;
    return witness && eglctx__context_is_gone(display, witness);
}

void eglctx__mark_alive(struct eglctx__display *display) {
    uintptr_t checksum = read_config_checksum(display);
    eglctx__os_lock(&liveness_lock);
    display->config_checksum = checksum;
    display->is_alive = true;
    display->may_be_lost_unnoticed = false;
    eglctx__os_unlock(&liveness_lock);
}

static void end_generation(struct eglctx__display *display) {
    display->is_alive = false;
    display->is_lost = false;
    display->generation = display->generation + 1;
    display->changes++;
    display->witnesses = NULL;
}

/* The lock is not held while EGL is asked. If another thread has meanwhile destroyed the witness,
 * or noticed a termination, the answer means nothing, and EGL is asked again. */
bool eglctx__is_alive(struct eglctx__display *display) {
    eglctx__os_lock(&liveness_lock);
    while (display->is_alive) {
        uintptr_t checksum = display->config_checksum;
        EGLContext witness = display->witnesses ? display->witnesses->context : NULL;
        uint64_t changes = display->changes;
        eglctx__os_unlock(&liveness_lock);
        if (!looks_terminated(display, checksum, witness))
            return true;

        eglctx__os_lock(&liveness_lock);
        if (changes != display->changes)
            continue;
        end_generation(display);
        if (eglctx__display_is_reachable(display)) /* it belongs to whoever initialises it next */
            display->ours_to_terminate = false;
    }
    eglctx__os_unlock(&liveness_lock);
    return false;
}

bool eglctx__give_up_contexts(struct eglctx__display *display) {
    const struct eglctx__thread *this_thread = eglctx__find_thread();
    eglctx__os_lock(&liveness_lock);
    const struct eglctx__witness *in_use = display->witnesses;
    while (in_use && (!in_use->thread || in_use->thread == this_thread))
        in_use = in_use->next;
    if (!in_use)
        end_generation(display);
    eglctx__os_unlock(&liveness_lock);
    return !in_use;
}

void eglctx__add_witness(struct eglctx__display *display, struct eglctx__witness *witness) {
    eglctx__os_lock(&liveness_lock);
    witness->next = display->witnesses;
    display->witnesses = witness;
    eglctx__os_unlock(&liveness_lock);
}

void eglctx__remove_witness(struct eglctx__display *display,
                            const struct eglctx__witness *witness) {
    eglctx__os_lock(&liveness_lock);
    struct eglctx__witness **link = &display->witnesses;
    while (*link && *link != witness)
        link = &(*link)->next;
    if (*link)
        *link = witness->next;
    display->changes++;
    eglctx__os_unlock(&liveness_lock);
}
