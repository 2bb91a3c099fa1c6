/* Noticing that other code has called eglTerminate. After that, the handles of a display's contexts
 * and surfaces are dead, and the driver may give the same values to new objects. */

#include "display/display.h"

static eglctx__mutex liveness_lock;

static bool means_terminated(EGLint error) {
    return error == EGL_NOT_INITIALIZED || error == EGL_BAD_DISPLAY;
}

bool eglctx__context_is_gone(const struct eglctx__egl *egl, EGLDisplay display,
                             EGLContext context) {
    EGLint api = 0;
    if (egl->eglQueryContext(display, context, EGL_CONTEXT_CLIENT_TYPE, &api))
        return false;
    EGLint error = egl->eglGetError();
    return error == EGL_BAD_CONTEXT || means_terminated(error);
}

/* Configs are allocated anew by each eglInitialize, so their handles tell one from the next, also
 * where we have no context. 0 if EGL does not list them. */
static uintptr_t read_config_checksum(const struct eglctx__egl *egl, EGLDisplay display) {
    EGLConfig configs[32];
    EGLint count = 0;
    if (!egl->eglGetConfigs(display, configs, EGLCTX_COUNT(configs), &count))
        return 0;
    uintptr_t checksum = 0;
    for (EGLint i = 0; i < count; i++)
        checksum = checksum * 31 + (uintptr_t)configs[i];
    return checksum | 1;
}

/* `context` is a tracked one, or NULL. */
static bool looks_terminated(const struct eglctx__egl *egl, EGLDisplay display,
                             uintptr_t known_checksum, EGLContext context) {
    uintptr_t checksum = read_config_checksum(egl, display);
    if (!checksum)
        return means_terminated(egl->eglGetError());
    if (known_checksum && checksum != known_checksum)
        return true;
    return context && eglctx__context_is_gone(egl, display, context);
}

static void unlink_tracked_context(struct eglctx__tracked_context *tracked) {
    if (!tracked->previous)
        return;
    *tracked->previous = tracked->next;
    if (tracked->next)
        tracked->next->previous = tracked->previous;
    tracked->previous = NULL;
}

void eglctx__liveness_start(struct eglctx__liveness *liveness, const struct eglctx__egl *egl,
                            EGLDisplay display) {
    uintptr_t checksum = read_config_checksum(egl, display);
    eglctx__os_lock(&liveness_lock);
    liveness->egl = egl;
    liveness->display = display;
    liveness->config_checksum = checksum;
    liveness->is_alive = true;
    eglctx__os_unlock(&liveness_lock);
}

/* The lock is not held while EGL is asked. If another thread has meanwhile destroyed the context
 * that was asked about, or restarted the display, the answer means nothing, and EGL is asked again.
 */
bool eglctx__liveness_check(struct eglctx__liveness *liveness) {
    eglctx__os_lock(&liveness_lock);
    while (liveness->is_alive) {
        const struct eglctx__egl *egl = liveness->egl;
        EGLDisplay display = liveness->display;
        uintptr_t checksum = liveness->config_checksum;
        EGLContext context = liveness->contexts ? liveness->contexts->context : NULL;
        uint64_t changes = liveness->changes;
        eglctx__os_unlock(&liveness_lock);
        if (!looks_terminated(egl, display, checksum, context))
            return true;

        eglctx__os_lock(&liveness_lock);
        if (changes != liveness->changes)
            continue;
        liveness->is_alive = false;
        liveness->generation = liveness->generation + 1;
        liveness->changes++;
        while (liveness->contexts)
            unlink_tracked_context(liveness->contexts);
    }
    eglctx__os_unlock(&liveness_lock);
    return false;
}

bool eglctx__was_terminated_since(struct eglctx__liveness *liveness, unsigned generation) {
    return !eglctx__liveness_check(liveness) || generation != liveness->generation;
}

void eglctx__track_context(struct eglctx__liveness *liveness,
                           struct eglctx__tracked_context *tracked, EGLContext context) {
    eglctx__os_lock(&liveness_lock);
    tracked->context = context;
    tracked->next = liveness->contexts;
    tracked->previous = &liveness->contexts;
    if (tracked->next)
        tracked->next->previous = &tracked->next;
    liveness->contexts = tracked;
    eglctx__os_unlock(&liveness_lock);
}

void eglctx__untrack_context(struct eglctx__liveness *liveness,
                             struct eglctx__tracked_context *tracked) {
    eglctx__os_lock(&liveness_lock);
    liveness->changes++;
    unlink_tracked_context(tracked);
    eglctx__os_unlock(&liveness_lock);
}
