/* With EGLCTX_OWN_WINDOWS off, this file stands in for src/window/, so that every public function
 * still links. */

#include "context/current.h"
#include "context/registry.h"

/* A bad handle gets the same error as in any other build. */
static eglctx_result refuse_for_surface(const char *function, const eglctx_surface *handle) {
    struct eglctx__surface *surface = NULL;
    eglctx_result result = eglctx__hold_surface(handle, EGLCTX_USES_CONTEXT, &surface);
    eglctx__release_surface(surface);
    return result ? result : eglctx__fail_without_windows(function);
}

static eglctx_result refuse_for_context(const char *function, const eglctx_context *context) {
    return context ? eglctx__fail_without_windows(function) : eglctx__fail_null("context");
}

eglctx_result eglctx_surface_set_title(eglctx_surface *surface, const char *title) {
    if (!title)
        return eglctx__fail_null("title");
    return refuse_for_surface(__func__, surface);
}

eglctx_result eglctx_surface_set_fullscreen(eglctx_surface *surface, bool fullscreen) {
    (void)fullscreen;
    return refuse_for_surface(__func__, surface);
}

eglctx_result eglctx_surface_set_cursor(eglctx_surface *surface, eglctx_cursor cursor) {
    (void)cursor;
    return refuse_for_surface(__func__, surface);
}

eglctx_result eglctx_surface_set_state(eglctx_surface *surface, eglctx_window_state state) {
    (void)state;
    return refuse_for_surface(__func__, surface);
}

eglctx_result eglctx_surface_warp_pointer(eglctx_surface *surface, float x, float y) {
    (void)x;
    (void)y;
    return refuse_for_surface(__func__, surface);
}

eglctx_result eglctx_set_clipboard(eglctx_context *context, const char *text) {
    if (!text)
        return eglctx__fail_null("text");
    return refuse_for_context(__func__, context);
}

eglctx_result eglctx_get_clipboard(eglctx_context *context, const char **text) {
    if (!text)
        return eglctx__fail_null("text");
    *text = "";
    return refuse_for_context(__func__, context);
}

uint32_t eglctx_key_character(eglctx_context *context, eglctx_key key) {
    (void)key;
    (void)refuse_for_context(__func__, context);
    return 0;
}

bool eglctx_poll_event(eglctx_context *context, eglctx_event *event, int timeout_ms) {
    (void)timeout_ms;
    if (event)
        (void)refuse_for_context(__func__, context);
    else
        (void)eglctx__fail_null("event");
    return false;
}

eglctx_result eglctx_wake(eglctx_context *context) {
    return refuse_for_context(__func__, context);
}

int eglctx_get_event_fd(eglctx_context *context) {
    (void)refuse_for_context(__func__, context);
    return -1;
}

eglctx_result eglctx_list_outputs(const eglctx_desc *desc, const eglctx_output **first) {
    (void)desc;
    if (!first)
        return eglctx__fail_null("first");
    *first = NULL;
    return eglctx__fail_without_windows(__func__);
}

/* The only list that this build gives out is the empty one. */
void eglctx_free_outputs(const eglctx_output *first) {
    (void)first;
}
