/* Driving a real display server, and looking at its own picture of the screen. */
#ifndef TESTS_SCREEN_H
#define TESTS_SCREEN_H

#include "test.h"

#define WINDOW(w, h, ...)                                                                          \
    {                                                                                              \
        .kind = EGLCTX_SURFACE_WINDOW, .width = (w), .height = (h), .title = "under test",         \
        __VA_ARGS__                                                                                \
    }

struct box {
    int x, y, width, height, pixels;
};

/* Runs a shell command on the bed's machine, and returns whether it succeeded. */
bool shell(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Repeats it until it does, taking the context's events meanwhile if there is one. */
void await_shell(eglctx_context *context, const char *command);
#define xdotool(...)                                                                               \
    assert_true(shell("DISPLAY=$TEST_XDISPLAY LD_LIBRARY_PATH= xdotool " __VA_ARGS__))

/* The bounds of a colour, 0xRRGGBBAA with alpha ignored, in a new screenshot. */
struct box find_color(uint32_t color);
/* Waits, drawing nothing, until the colour fills a box of this size; 0 by 0 for nowhere. */
struct box await_box(uint32_t color, int width, int height);
/* Takes events and draws frames until the colour covers the whole surface on the screen. */
struct box show(eglctx_context *context, eglctx_surface *surface, uint32_t color);
/* The same for a window that may hang over the edge: until the colour has this many pixels. */
struct box show_part(eglctx_context *context, eglctx_surface *surface, uint32_t color, int pixels);
void draw_frame(eglctx_surface *surface, uint32_t color);

/* Skips other events. */
eglctx_event await_event(eglctx_context *context, eglctx_event_type type);
void await_size(eglctx_context *context, int pixel_width, int pixel_height);
void drain_events(eglctx_context *context);

#endif
