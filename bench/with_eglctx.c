#include <eglctx.h>
#include <stdlib.h>

#include "contender.h"

static eglctx_context *newest;

static void *count_allocation(void *user, size_t size) {
    (void)user;
    own_allocations++;
    own_bytes += size;
    return malloc(size);
}

static void release(void *user, void *block) {
    (void)user;
    free(block);
}

static void *open_context(enum place place) {
    static bool counting;
    counting = counting || eglctx_set_allocator(count_allocation, release, NULL) == EGLCTX_OK;
    eglctx_desc desc = {.surface.kind = place ? EGLCTX_SURFACE_WINDOW : EGLCTX_SURFACE_NONE};
    bool is_old_gpu = getenv("MESA_GL_VERSION_OVERRIDE") != NULL;
    int entry = 0;
    for (; is_old_gpu && slow_variant && entry < 14;
         entry++) /* 4.6 down to 4.0, in both profiles */
        desc.versions[entry] =
            (eglctx_version){entry % 2 ? EGLCTX_GL_COMPAT : EGLCTX_GL_CORE, 4, 6 - entry / 2};
    desc.versions[entry] = (eglctx_version){EGLCTX_GL_CORE, 3, 3};
    eglctx_context *context;
    require(eglctx_create(&desc, &context) == EGLCTX_OK);
    if (place == ON_WAYLAND && !wants_vsync)
        require(eglctx_surface_set_swap_interval(eglctx_get_surface(context), 0) == EGLCTX_OK);
    newest = context;
    return context;
}

static void *find(const char *name) {
    return (void *)eglctx_get_proc_address(name);
}

static void swap(void *context) {
    require(eglctx_swap(eglctx_get_surface(context)) == EGLCTX_OK);
}

static void swap_and_poll(void *context) {
    swap(context);
    for (eglctx_event event; eglctx_poll_event(context, &event, 0);)
        continue;
}

static void bind(void *context) {
    require((context ? eglctx_make_current(context, NULL) : eglctx_release_current()) == EGLCTX_OK);
}

/* Binds the newest context again behind eglctx's back, so that it is another's. */
static void hand_to_host(void) {
    typedef unsigned make_current(void *display, void *draw, void *read, void *context);
    make_current *egl_make_current = (make_current *)find("eglMakeCurrent");
    const eglctx_info *info = eglctx_get_info(newest);
    newest = NULL;
    bind(NULL);
    require(egl_make_current(info->egl_display, NULL, NULL, info->egl_context));
}

static void push_and_pop(void *context) {
    if (slow_variant && newest)
        hand_to_host();
    require(eglctx_push_current(context, NULL) == EGLCTX_OK && eglctx_pop_current() == EGLCTX_OK);
}

static int take_motion(void *context, int timeout_ms) {
    int motions = 0;
    for (eglctx_event event; eglctx_poll_event(context, &event, timeout_ms); timeout_ms = 0)
        motions += event.type == EGLCTX_EVENT_MOTION;
    return motions;
}

static void close_context(void *context) {
    eglctx_destroy(context);
}

static void *add_palette(void *context) {
    eglctx_surface_desc desc = {
        .kind = EGLCTX_SURFACE_WINDOW, .width = 200, .height = 150, .title = "palette"};
    eglctx_surface *palette;
    require(eglctx_surface_create(context, &desc, &palette) == EGLCTX_OK);
    require(eglctx_surface_set_swap_interval(palette, 0) == EGLCTX_OK);
    return palette;
}

static void draw_window(void *context, void *palette) {
    eglctx_surface *window = palette ? palette : eglctx_get_surface(context);
    require(eglctx_make_current(context, window) == EGLCTX_OK);
    clear_window();
    require(eglctx_swap(window) == EGLCTX_OK);
}

const struct contender contender = {.open = open_context,
                                    .find = find,
                                    .swap_and_poll = swap_and_poll,
                                    .take_motion = take_motion,
                                    .bind = bind,
                                    .push_and_pop = push_and_pop,
                                    .close = close_context,
                                    .add_palette = add_palette,
                                    .draw_window = draw_window,
                                    .swap = swap};
