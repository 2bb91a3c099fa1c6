#define WAFFLE_API_VERSION 0x0106
#include <waffle.h>

#include "contender.h"

static void *open_context(enum place place) {
    static const int32_t platforms[] = {WAFFLE_PLATFORM_SURFACELESS_EGL, WAFFLE_PLATFORM_X11_EGL,
                                        WAFFLE_PLATFORM_WAYLAND};
    /* clang-format off */
    static const int32_t request[] = {
        WAFFLE_CONTEXT_API, WAFFLE_CONTEXT_OPENGL, WAFFLE_CONTEXT_PROFILE, WAFFLE_CONTEXT_CORE_PROFILE,
        WAFFLE_CONTEXT_MAJOR_VERSION, 3, WAFFLE_CONTEXT_MINOR_VERSION, 3,
        WAFFLE_RED_SIZE, 8, WAFFLE_DEPTH_SIZE, 24, WAFFLE_STENCIL_SIZE, 8, 0};
    /* clang-format on */
    require(waffle_init((const int32_t[]){WAFFLE_PLATFORM, platforms[place], 0}));
    struct waffle_display *display = waffle_display_connect(NULL);
    struct waffle_config *config = waffle_config_choose(display, request);
    struct waffle_context *context = waffle_context_create(config, NULL);
    struct waffle_window *window = place ? waffle_window_create(config, 640, 480) : NULL;
    require(context && (!place || waffle_window_show(window)) &&
            waffle_make_current(display, window, context));
    return window;
}

static void swap_and_poll(void *window) {
    require(waffle_window_swap_buffers(window));
}

const struct contender contender = {
    .open = open_context, .find = waffle_get_proc_address, .swap_and_poll = swap_and_poll};
