/* Simulated: what the drivers of NVIDIA and Android, a busy GPU and a newer ANGLE do. */
#include "screen.h"

#include <X11/Xlib.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>
#include <wayland-client.h>

#include "../sim/sim.h"

enum { RED = 0x7f1020ff, BLACK = 0x000000ff };

static eglctx_desc simulate(struct sim settings) {
    eglctx_shutdown();
    sim_start(on("angle") ? getenv("TEST_ANGLE") : "libEGL.so.1", settings);
    return (eglctx_desc){.egl_libraries = {SIM_EGL}};
}

static eglctx_desc simulate_with_window(struct sim settings) {
    eglctx_desc desc = simulate(settings);
    desc.surface = (eglctx_surface_desc)WINDOW(200, 120);
    return desc;
}

/* ---- Displays ---- */

static EGLDisplay start_host_display(struct wl_display *connection) {
    PFNEGLGETPLATFORMDISPLAYEXTPROC get_display =
        (PFNEGLGETPLATFORMDISPLAYEXTPROC)eglGetProcAddress("eglGetPlatformDisplayEXT");
    EGLDisplay display = get_display(EGL_PLATFORM_WAYLAND_KHR, connection, NULL);
    assert_true(eglInitialize(display, NULL, NULL));
    return display;
}

TEST(a_display_that_answers_queries_is_still_initialised_and_terminated) {
    eglctx_desc desc = simulate((struct sim){.displays_share_one_beneath = true});
    desc.platform = EGLCTX_PLATFORM_WAYLAND;
    desc.surface = (eglctx_surface_desc)OFFSCREEN(4, 4);
    eglctx_context *first = make(desc);
    eglctx_context *second = make(desc);
    assert_int_equal(sim.displays, 2);
    drop(first);
    fill(RED);
    assert_pixel(1, 1, RED);
    drop(second);
    assert_int_equal(sim.displays, 0);
}

TEST(the_hosts_display_on_the_same_connection_is_never_terminated) {
    for (int counts = 0; counts < 2; counts++) {
        eglctx_desc desc =
            simulate((struct sim){.displays_share_one_beneath = true, .counts_references = counts});
        struct wl_display *connection = wl_display_connect(NULL);
        EGLDisplay hosts = start_host_display(connection);
        desc.platform = EGLCTX_PLATFORM_WAYLAND;
        desc.native_display = connection;
        eglctx_context *context = make(desc);
        assert_int_equal(eglctx_get_info(context)->egl_display != hosts, counts);
        drop(context);
        eglctx_shutdown();
        assert_true(sim_is_initialised(hosts));
        assert_int_equal(sim.displays, 1);
        eglTerminate(hosts);
        wl_display_disconnect(connection);
    }
}

/* ---- GPUs ---- */

TEST(a_named_gpu_is_passed_on_to_the_display_server) {
    eglctx_desc desc = simulate((struct sim){.gpus = {{.is_nvidia = true}}});
    desc.platform = on("sway") ? EGLCTX_PLATFORM_WAYLAND : EGLCTX_PLATFORM_X11;
    desc.device = "cuda:0";
    eglctx_context *context = make(desc);
    assert_ptr_equal(eglctx_get_info(context)->egl_display, sim.steered_display);
    assert_string_equal(eglctx_get_info(context)->device, "0");
    drop(context);

    desc.device = "1"; /* Mesa's own, for which the attribute is refused */
    assert_ok(attempt(desc));
    sim.ignores_device = true;
    desc.device = "cuda:0";
    assert_fails(attempt(desc), UNSUPPORTED, "picks its own device");
}

TEST(a_gpu_that_two_vendors_list_is_listed_once) {
    for (int nvidia_at = 0; nvidia_at < 2; nvidia_at++) {
        struct sim settings = {.gpus = {{.node = "/dev/null"}, {.node = "/dev/null"}}};
        settings.gpus[nvidia_at].is_nvidia = true;
        eglctx_desc desc = simulate(settings);
        const eglctx_device *first;
        assert_ok(eglctx_list_devices(&desc, &first));
        assert_int_equal(first->cuda_ordinal, 0);
        assert_string_equal(first->problem, "");
        assert_int_equal(first->next->index, 1);
        assert_string_equal(first->next->card_node, "");
        eglctx_free_devices(first);
    }
}

/* ---- Frames on Wayland ---- */

TEST(the_gpu_has_the_frame_before_eglctx_waits) {
    needs_own_windows();
    const char *server = getenv("TEST_SERVER_PID");
    assert_non_null(server);
    pid_t compositor = (pid_t)strtol(server, NULL, 10);
    eglctx_context *context = make(simulate_with_window((struct sim){0}));
    eglctx_surface *window = eglctx_get_surface(context);
    show(context, window, RED);

    /* A frame that never reaches the driver's swap has been waited for in vain. */
    kill(compositor, SIGSTOP);
    int swaps = -1;
    for (int frame = 0; frame < 5 && swaps != sim.swaps; frame++) {
        swaps = sim.swaps;
        draw_frame(window, RED);
    }
    kill(compositor, SIGCONT);
    assert_int_equal(swaps, sim.swaps);
    assert_int_equal(sim.unflushed_clears, 0);
}

static void hide_and_show(int commit_delay_ms, int interval, bool lets_frame_land) {
    eglctx_context *context =
        make(simulate_with_window((struct sim){.commit_delay_ms = commit_delay_ms}));
    eglctx_surface *window = eglctx_get_surface(context);
    assert_ok(eglctx_surface_set_swap_interval(window, interval));
    for (int round = 0; round < 3; round++) {
        draw_frame(window, RED);
        draw_frame(window, RED);
        assert_ok(eglctx_surface_set_visible(window, false));
        while (lets_frame_land && sim.commits != sim.swaps)
            usleep(1000);
        assert_ok(eglctx_surface_set_visible(window, true));
    }
    draw_frame(window, RED);
    await_box(BLACK, 200, 120);
    drop(context);
}

TEST(a_window_can_be_hidden_while_its_frame_has_yet_to_be_committed) {
    needs_own_windows();
    for (int interval = 0; interval < 2; interval++) {
        hide_and_show(1, interval, false);
        hide_and_show(10, interval, true);
    }
    hide_and_show(300, 1, true); /* later than hiding waits for */
}

TEST(a_protocol_error_is_reported_as_one) {
    needs_own_windows();
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(64, 64, .hidden = true)});
    eglctx_surface *window = eglctx_get_surface(context);
    struct wl_surface *surface;
    memcpy(&surface, &eglctx_surface_get_info(window)->native_window, sizeof(void *));
    wl_surface_set_buffer_scale(surface, -1);
    /* libwayland 1.23 loses the error if the compositor hangs up with more requests unread. */
    struct wl_display *display = eglctx_get_info(context)->native_display;
    struct pollfd hang_up = {.fd = wl_display_get_fd(display), .events = POLLRDHUP};
    wl_display_flush(display);
    assert_int_equal(poll(&hang_up, 1, -1), 1);
    assert_fails(eglctx_surface_set_visible(window, true), DISCONNECTED,
                 "protocol error (code 0 on wl_surface@");
    assert_fails(eglctx_swap(window), DISCONNECTED, "protocol error");
}

/* ---- Android ---- */

TEST(a_window_that_has_gone_is_disconnected_whatever_the_error) {
    const EGLint errors[] = {EGL_BAD_NATIVE_WINDOW, EGL_BAD_SURFACE, EGL_BAD_CURRENT_SURFACE};
    Display *display = XOpenDisplay(NULL);
    Window window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 9, 9, 0, 0, 0);
    XSync(display, False);
    for (size_t i = 0; i < COUNT(errors); i++) {
        eglctx_desc desc = simulate((struct sim){0});
        desc.platform = EGLCTX_PLATFORM_GENERIC;
        desc.native_display = display;
        desc.surface =
            (eglctx_surface_desc){.kind = EGLCTX_SURFACE_NATIVE, .native_window = window};
        eglctx_context *context = make(desc);
        eglctx_surface *surface = eglctx_get_surface(context);
        eglctx_surface *second = NULL;
        sim.window_error = errors[i];
        assert_fails(eglctx_swap(surface), DISCONNECTED, "window is gone");
        assert_fails(eglctx_make_current(context, surface), DISCONNECTED, "window is gone");
        assert_fails(eglctx_surface_create(context, &desc.surface, &second), DISCONNECTED, "gone");
        assert_ok(eglctx_recreate(context, NULL));
        assert_null(eglGetCurrentSurface(EGL_DRAW));
        drop(context);
    }
    XCloseDisplay(display);
}

/* ---- ANGLE ---- */

TEST(the_first_use_of_a_robust_surface_is_a_plain_clear) {
    for (int samples = 0; samples <= 4; samples += 4) {
        eglctx_desc desc = simulate((struct sim){.needs_clear_first = true});
        desc.require = EGLCTX_ROBUST_INIT;
        desc.format = (eglctx_format){.stencil_bits = EGLCTX_NONE, .samples = samples};
        desc.surface = (eglctx_surface_desc)OFFSCREEN(8, 8);
        eglctx_context *context = make(desc);
        assert_all_zero(8, 8);
        assert_ok(eglctx_surface_set_size(eglctx_get_surface(context), 9, 9));
        assert_all_zero(9, 9);
        assert_string_equal(sim.violation ? sim.violation : "", "");
        drop(context);
    }
}

int main(void) {
    const struct CMUnitTest on_wayland[] = {
        RUN(a_display_that_answers_queries_is_still_initialised_and_terminated),
        RUN(the_hosts_display_on_the_same_connection_is_never_terminated),
        RUN(a_named_gpu_is_passed_on_to_the_display_server),
        RUN(the_gpu_has_the_frame_before_eglctx_waits),
        RUN(a_window_can_be_hidden_while_its_frame_has_yet_to_be_committed),
        RUN(a_protocol_error_is_reported_as_one),
    };
    const struct CMUnitTest on_x11[] = {
        RUN(a_named_gpu_is_passed_on_to_the_display_server),
        RUN(a_gpu_that_two_vendors_list_is_listed_once),
        RUN(a_window_that_has_gone_is_disconnected_whatever_the_error),
    };
    const struct CMUnitTest on_angle[] = {RUN(the_first_use_of_a_robust_surface_is_a_plain_clear)};
    if (on("angle"))
        return cmocka_run_group_tests(on_angle, NULL, NULL);
    if (on("sway"))
        return cmocka_run_group_tests(on_wayland, NULL, NULL);
    return cmocka_run_group_tests(on_x11, NULL, NULL);
}
