/* What only X11 has: the caller's Display and Window, visuals, and Xft.dpi. */
#include "driver.h"
#include "plain.h"
#include "screen.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <errno.h>
#include <poll.h>
#include <sys/resource.h>
#include <unistd.h>

enum { RED = 0x7f1020ff, GREEN = 0x108030ff };

void __lsan_disable(void) __attribute__((weak));
void __lsan_enable(void) __attribute__((weak));

static int x_errors;

static int count_error(Display *display, XErrorEvent *error) {
    (void)display, (void)error;
    return x_errors++;
}

static Window open_x_window(Display *display, VisualID id) {
    int count;
    XVisualInfo *visual =
        XGetVisualInfo(display, VisualIDMask, &(XVisualInfo){.visualid = id}, &count);
    assert_non_null(visual);
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {
        .colormap = XCreateColormap(display, root, visual->visual, AllocNone),
        .event_mask = StructureNotifyMask};
    Window window =
        XCreateWindow(display, root, 0, 0, 160, 100, 0, visual->depth, InputOutput, visual->visual,
                      CWColormap | CWBorderPixel | CWEventMask, &attributes);
    XMapWindow(display, window);
    XFree(visual);
    return window;
}

/* To a client, owning this selection is what makes a compositing manager. */
static void pose_as_compositor(Display *display) {
    Window owner = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
    XSetSelectionOwner(display, XInternAtom(display, "_NET_WM_CM_S0", False), owner, CurrentTime);
    XSync(display, False);
}

static eglctx_desc native_desc(Display *display, Window window) {
    return (eglctx_desc){.platform = EGLCTX_PLATFORM_X11,
                         .native_display = display,
                         .surface = {.kind = EGLCTX_SURFACE_NATIVE, .native_window = window}};
}

TEST(the_callers_window_stays_the_callers) {
    Display *display = XOpenDisplay(NULL);
    XEvent event;
    XWindowAttributes attributes;
    XSetErrorHandler(count_error);
    Window id = open_x_window(display, DefaultVisual(display, 0)->visualid);
    eglctx_context *context = make(native_desc(display, id));
    eglctx_surface *surface = eglctx_get_surface(context);
    assert_box(GL_VIEWPORT, 0, 0, 160, 100);
    show(context, surface, RED);
    XResizeWindow(display, id, 220, 140);
    do
        XNextEvent(display, &event);
    while (event.type != ConfigureNotify || event.xconfigure.width != 220);
    assert_ok(eglctx_surface_set_size(surface, 220, 140));
    draw_frame(surface, GREEN);
    await_box(GREEN, 220, 140);
    if (OWN_WINDOWS)
        assert_fails(eglctx_surface_set_title(surface, "mine"), INVALID, "WINDOW");

    XUnmapWindow(display, id);
    XSync(display, False);
    draw_frame(surface, GREEN);
    drop(context);
    do
        XNextEvent(display, &event);
    while (event.type != UnmapNotify);
    assert_true(XGetWindowAttributes(display, id, &attributes));
    assert_int_equal(x_errors, 0);
    assert_ptr_equal(XSetErrorHandler(NULL), count_error);
    XCloseDisplay(display);
}

/* The last preference to be tried fails, so the context from before it gets the window back. */
TEST(refused_preferences_leave_the_window_to_the_best_context) {
    Display *display = XOpenDisplay(NULL);
    eglctx_desc desc =
        native_desc(display, open_x_window(display, DefaultVisual(display, 0)->visualid));
    desc.prefer = EGLCTX_DEBUG | EGLCTX_TRANSPARENT | EGLCTX_EXACT_FORMAT;
    desc.format.samples = 63;
    eglctx_context *context = make(desc);
    assert_int_equal(flags_of(context) & desc.prefer, EGLCTX_DEBUG);
    assert_box(GL_VIEWPORT, 0, 0, 160, 100);
    show(context, eglctx_get_surface(context), RED);
    drop(context);
    XCloseDisplay(display);
}

TEST(a_window_that_does_not_exist_is_an_error) {
    Display *display = XOpenDisplay(NULL);
    assert_fails(attempt(native_desc(display, 0x7654321)), INVALID, "0x7654321");
    assert_fails(attempt(native_desc(NULL, 0x7654321)), INVALID, "native_window");
    XSync(display, False); /* Xlib's own handler would end the test here */
    XCloseDisplay(display);
}

TEST(a_window_that_vanishes_during_a_resize_is_disconnected) {
    Display *display = XOpenDisplay(NULL);
    Window window = open_x_window(display, DefaultVisual(display, 0)->visualid);
    eglctx_context *context = make(native_desc(display, window));
    eglctx_surface *surface = eglctx_get_surface(context);
    show(context, surface, RED);
    XResizeWindow(display, window, 220, 140);
    XDestroyWindow(display, window);
    XSync(display, False);
    if (__lsan_disable) /* Mesa's eglQuerySurface leaks the server's error */
        __lsan_disable();
    eglctx_result result = eglctx_surface_set_size(surface, 220, 140);
    if (__lsan_enable)
        __lsan_enable();
    assert_fails(result, DISCONNECTED, "gone");
    assert_fails(eglctx_swap(surface), DISCONNECTED, "gone");
    drop(context);
    XCloseDisplay(display);
}

TEST(a_context_on_the_engines_display_draws_in_the_engines_window) {
    Display *connection = XOpenDisplay(NULL);
    EGLDisplay display = PLAIN(eglGetDisplay)(connection);
    assert_true(PLAIN(eglInitialize)(display, NULL, NULL));
    EGLConfig config = NULL;
    EGLint count = 0;
    assert_true(PLAIN(eglGetConfigs)(display, &config, 1, &count));
    EGLContext engine = plain_context(display, config, gles_if_any(2, 0), 0);
    assert_non_null(engine);
    assert_true(PLAIN(eglMakeCurrent)(display, NULL, NULL, engine));
    eglctx_context *adopted = NULL;
    assert_ok(eglctx_adopt_current(NULL, &adopted));
    const eglctx_desc ways[] = {
        {.share = adopted},
        {.egl_display = display, .egl_libraries = {getenv("EGLCTX_EGL_LIBRARY")}}};
    for (size_t i = 0; i < 2 * COUNT(ways); i++) {
        bool adds_it_later = i % 2;
        Window window = open_x_window(connection, DefaultVisual(connection, 0)->visualid);
        const eglctx_surface_desc native = native_desc(connection, window).surface;
        eglctx_desc desc = ways[i / 2];
        if (!adds_it_later)
            desc.surface = native;
        eglctx_context *context = make(desc);
        eglctx_surface *surface = eglctx_get_surface(context);
        if (adds_it_later)
            assert_ok(eglctx_surface_create(context, &native, &surface));
        assert_int_equal(show(context, surface, RED).width, 160);
        XResizeWindow(connection, window, 220, 140);
        XSync(connection, False);
        assert_ok(eglctx_surface_set_size(surface, 220, 140));
        assert_int_equal(show(context, surface, GREEN).width, 220);
        eglctx_surface_destroy(surface);
        drop(context);
        XDestroyWindow(connection, window);
    }
    eglctx_destroy(adopted);
    assert_true(PLAIN(eglDestroyContext)(display, engine));
    assert_true(PLAIN(eglTerminate)(display));
    XCloseDisplay(connection);
}

TEST(nothing_is_transparent_without_a_compositor) {
    needs_own_windows();
    eglctx_desc desc = {.require = EGLCTX_TRANSPARENT, .surface = WINDOW(100, 100)};
    assert_fails(attempt(desc), UNSUPPORTED, "compositing manager");
    assert_fails(
        attempt((eglctx_desc){.require = EGLCTX_TRANSPARENT, .platform = EGLCTX_PLATFORM_X11}),
        UNSUPPORTED, "compositing manager");
    desc = (eglctx_desc){.prefer = EGLCTX_TRANSPARENT, .surface = WINDOW(100, 100)};
    assert_false(flags_of(make(desc)) & EGLCTX_TRANSPARENT);
    skip_unless(!on("angle"), "ANGLE has no config for a visual with alpha");
    Display *display = XOpenDisplay(NULL);
    XVisualInfo with_alpha;
    assert_true(XMatchVisualInfo(display, 0, 32, TrueColor, &with_alpha));
    eglctx_context *native =
        make(native_desc(display, open_x_window(display, with_alpha.visualid)));
    assert_false(flags_of(native) & EGLCTX_TRANSPARENT);
    drop(native);
    XCloseDisplay(display);
}

TEST(the_caller_can_ask_which_visual_to_use) {
    Display *display = XOpenDisplay(NULL);
    pose_as_compositor(display);
    for (eglctx_flags flags = 0; flags <= (on("angle") ? 0 : EGLCTX_TRANSPARENT);
         flags += EGLCTX_TRANSPARENT) {
        eglctx_context *context = make((eglctx_desc){
            .platform = EGLCTX_PLATFORM_X11, .native_display = display, .require = flags});
        Window id = open_x_window(display, eglctx_get_info(context)->native_visual);
        XWindowAttributes attributes;
        eglctx_desc desc = native_desc(display, id);
        eglctx_surface *surface;
        XGetWindowAttributes(display, id, &attributes);
        assert_int_equal(attributes.depth, flags ? 32 : 24);
        assert_ok(eglctx_surface_create(context, &desc.surface, &surface));
        assert_int_equal(eglctx_surface_get_info(surface)->flags, flags);
        assert_ok(eglctx_make_current(context, surface));
        draw_frame(surface, 0x10203040);
        assert_true(flags || show(context, surface, RED).pixels);
        eglctx_surface_destroy(surface);
        drop(context);
        XDestroyWindow(display, id);
    }
    XCloseDisplay(display);
}

TEST(a_transparent_window_has_alpha_on_the_server) {
    needs_own_windows();
    skip_unless(!on("angle"), "ANGLE has no transparent windows here");
    Display *display = XOpenDisplay(NULL);
    pose_as_compositor(display);
    eglctx_context *context =
        make((eglctx_desc){.require = EGLCTX_TRANSPARENT, .surface = WINDOW(100, 100)});
    eglctx_surface *surface = eglctx_get_surface(context);
    draw_frame(surface, 0x10203040);
    /* The frame goes over another connection, so it may reach the server after this question. */
    unsigned long pixel = 0;
    for (int64_t deadline = now_ms() + 20000; pixel != 0x40102030 && now_ms() < deadline;) {
        XImage *image = XGetImage(display, eglctx_surface_get_info(surface)->native_window, 5, 5, 1,
                                  1, AllPlanes, ZPixmap);
        pixel = XGetPixel(image, 0, 0);
        XDestroyImage(image);
    }
    assert_int_equal(pixel, 0x40102030);
    XCloseDisplay(display);
}

TEST(xft_dpi_is_the_scale) {
    needs_own_windows();
    assert_true(shell("printf 'Xft.hinting: 1\\nXft.dpi: 144\\n' | xrdb -nocpp -load"));
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 120, .resizable = true)});
    eglctx_surface *surface = eglctx_get_surface(context);
    const eglctx_surface_info *info = eglctx_surface_get_info(surface);
    assert_true(info->scale == 1.5F && info->width == 200 && info->height == 120);
    assert_int_equal(show(context, surface, RED).width, 300);
    assert_true(shell("xrdb -remove"));
    await_size(context, 200, 120);
    assert_true(info->scale == 1 && info->width == 200);
    show(context, surface, GREEN);
}

TEST(the_callers_poll_loop_hears_of_a_resize) {
    needs_own_windows();
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 120, .resizable = true)});
    const eglctx_surface_info *info = eglctx_surface_get_info(eglctx_get_surface(context));
    struct pollfd events = {.fd = eglctx_get_event_fd(context), .events = POLLIN};
    show(context, eglctx_get_surface(context), RED);
    do
        drain_events(context);
    while (poll(&events, 1, 100));
    xdotool("windowsize %lu 250 150", (unsigned long)info->native_window);
    while (info->pixel_width != 250) {
        assert_int_equal(poll(&events, 1, 20000), 1);
        drain_events(context);
    }
    assert_ok(eglctx_wake(context));
    assert_int_equal(poll(&events, 1, 0), 1);
}

TEST(a_stale_wayland_display_falls_through) {
    skip_unless(driver.has_wayland, "the driver has no Wayland");
    needs_own_windows();
    setenv("WAYLAND_DISPLAY", "/no/such/socket", 1);
    assert_int_equal(eglctx_get_info(make((eglctx_desc){.surface = WINDOW(0, 0)}))->platform,
                     EGLCTX_PLATFORM_X11);
    assert_contains(eglctx_get_attempts()->detail, "/no/such/socket");
    assert_fails(attempt((eglctx_desc){.platform = EGLCTX_PLATFORM_WAYLAND}), NO_PLATFORM,
                 "/no/such/socket");
    unsetenv("WAYLAND_DISPLAY");
}

/* It comes first, while the driver has yet to be loaded. The connection takes the one descriptor.
 */
TEST(a_driver_that_has_no_descriptor_to_load_with_says_so) {
    skip_unless(driver.loads_dri_driver && !on("angle"), "the driver is loaded with its library");
    struct rlimit usual;
    assert_fails(attempt((eglctx_desc){.device = "77"}), NO_PLATFORM, ""); /* which loads EGL */
    int lowest_free = dup(0);
    close(lowest_free);
    assert_int_equal(getrlimit(RLIMIT_NOFILE, &usual), 0);
    const struct rlimit one_left = {(rlim_t)lowest_free + 1, usual.rlim_max};
    assert_int_equal(setrlimit(RLIMIT_NOFILE, &one_left), 0);
    eglctx_result result = attempt((eglctx_desc){.platform = EGLCTX_PLATFORM_X11});
    assert_int_equal(setrlimit(RLIMIT_NOFILE, &usual), 0);
    assert_fails(result, NO_DRIVER, "open files");
}

/* With no descriptor left, nothing is wrong with the server or the installation. */
TEST(a_refusal_by_the_system_is_given_in_its_own_words) {
    const eglctx_desc descs[] = {{.platform = EGLCTX_PLATFORM_X11},
                                 {.egl_libraries = {"libOpenGL.so.0"}}};
    struct rlimit usual;
    assert_ok(attempt(descs[0])); /* which loads the libraries */
    assert_int_equal(getrlimit(RLIMIT_NOFILE, &usual), 0);
    for (size_t i = 0; i < COUNT(descs); i++) {
        eglctx_context *context = NULL;
        assert_int_equal(setrlimit(RLIMIT_NOFILE, &(struct rlimit){3, usual.rlim_max}), 0);
        eglctx_result result = eglctx_create(&descs[i], &context);
        assert_int_equal(setrlimit(RLIMIT_NOFILE, &usual), 0);
        assert_int_not_equal(result, EGLCTX_OK);
        assert_contains(eglctx_error_message(), strerror(EMFILE));
        assert_null(strstr(eglctx_error_message(), "authorisation"));
        assert_null(strstr(eglctx_error_message(), "correct the name"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(a_driver_that_has_no_descriptor_to_load_with_says_so),
        RUN(the_callers_window_stays_the_callers),
        RUN(refused_preferences_leave_the_window_to_the_best_context),
        RUN(a_window_that_does_not_exist_is_an_error),
        RUN(a_window_that_vanishes_during_a_resize_is_disconnected),
        RUN(a_context_on_the_engines_display_draws_in_the_engines_window),
        RUN(nothing_is_transparent_without_a_compositor),
        RUN(the_caller_can_ask_which_visual_to_use),
        RUN(a_transparent_window_has_alpha_on_the_server),
        RUN(xft_dpi_is_the_scale),
        RUN(the_callers_poll_loop_hears_of_a_resize),
        RUN(a_stale_wayland_display_falls_through),
        RUN(a_refusal_by_the_system_is_given_in_its_own_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
