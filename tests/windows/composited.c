/* Opaque and transparent windows under an X11 compositing manager, at each depth of screen. */
#include "screen.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>

static Display *display;

static unsigned long pixel_on_screen(void) {
    XImage *image =
        XGetImage(display, DefaultRootWindow(display), 50, 50, 1, 1, AllPlanes, ZPixmap);
    unsigned long pixel = XGetPixel(image, 0, 0) & WhitePixel(display, 0);
    XDestroyImage(image);
    return pixel;
}

static void await_pixel(eglctx_context *context, eglctx_surface *surface, uint32_t color,
                        unsigned long expected) {
    int64_t deadline = now_ms() + 20000;
    while (pixel_on_screen() != expected && now_ms() < deadline) {
        if (context)
            draw_frame(surface, color);
    }
    assert_int_equal(pixel_on_screen(), expected);
}

/* With no alpha, so that the white desktop would shine through if anything blended it. */
static void assert_window_is_opaque(eglctx_context *context, eglctx_surface *surface) {
    const Visual *visual = DefaultVisual(display, 0);
    assert_false(eglctx_surface_get_info(surface)->flags & EGLCTX_TRANSPARENT);
    await_pixel(context, surface, 0xff000000, visual->red_mask);
    await_pixel(context, surface, 0x0000ff00, visual->blue_mask);
}

static void await_desktop(void) {
    await_pixel(NULL, NULL, 0, WhitePixel(display, 0));
}

TEST(our_window_is_opaque_in_every_format) {
    for (eglctx_color color = EGLCTX_COLOR_DEFAULT; color <= EGLCTX_COLOR_RGBA16F; color++) {
        await_desktop();
        eglctx_context *context =
            make((eglctx_desc){.format.color = color, .surface = WINDOW(100, 100)});
        assert_window_is_opaque(context, eglctx_get_surface(context));
        drop(context);
    }
}

TEST(the_visual_that_we_name_makes_an_opaque_window) {
    await_desktop();
    eglctx_context *context =
        make((eglctx_desc){.platform = EGLCTX_PLATFORM_X11, .native_display = display});
    int count;
    XVisualInfo wanted = {.visualid = eglctx_get_info(context)->native_visual};
    XVisualInfo *visual = XGetVisualInfo(display, VisualIDMask, &wanted, &count);
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {
        .colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window window = XCreateWindow(display, root, 0, 0, 100, 100, 0, visual->depth, InputOutput,
                                  visual->visual, CWColormap | CWBorderPixel, &attributes);
    XFree(visual);
    XMapWindow(display, window);
    eglctx_surface *surface;
    eglctx_surface_desc desc = {.kind = EGLCTX_SURFACE_NATIVE, .native_window = window};
    assert_ok(eglctx_surface_create(context, &desc, &surface));
    assert_ok(eglctx_make_current(context, surface));
    assert_window_is_opaque(context, surface);
    eglctx_surface_destroy(surface);
    drop(context);
    XDestroyWindow(display, window);
}

TEST(a_transparent_window_shows_the_desktop) {
    skip_unless(DefaultDepth(display, 0) == 24,
                "Mesa has no config with 8 bits of alpha at this depth");
    await_desktop();
    eglctx_context *context =
        make((eglctx_desc){.require = EGLCTX_TRANSPARENT, .surface = WINDOW(100, 100)});
    eglctx_surface *surface = eglctx_get_surface(context);
    await_pixel(context, surface, 0xff0000ff, DefaultVisual(display, 0)->red_mask);
    await_pixel(context, surface, 0x00000000, WhitePixel(display, 0));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(our_window_is_opaque_in_every_format),
        RUN(the_visual_that_we_name_makes_an_opaque_window),
        RUN(a_transparent_window_shows_the_desktop),
    };
    display = XOpenDisplay(NULL);
    XMapWindow(display, XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 300, 300, 0,
                                            0, WhitePixel(display, 0)));
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    XCloseDisplay(display);
    return failures;
}
