/* The bed's server is killed while frames are being drawn, so that test comes last. */
#include "screen.h"

#include <pthread.h>
#include <signal.h>
#include <unistd.h>

static _Atomic int frames;

static void assert_ends_cleanly(eglctx_context *context) {
    eglctx_surface *window = eglctx_get_surface(context);
    eglctx_result result = EGLCTX_OK;
    for (int frame = 0; frame < 100000 && !result; frame++) {
        fill(0x7f1020ff);
        result = eglctx_swap(window);
        frames++;
    }
    assert_fails(result, DISCONNECTED, "is gone");
    assert_ptr_equal(await_event(context, EGLCTX_EVENT_CLOSE).surface, window);
    assert_fails(eglctx_swap(window), DISCONNECTED, "is gone");
    assert_fails(eglctx_surface_set_title(window, "gone"), DISCONNECTED, "is gone");
}

TEST(a_window_destroyed_by_another_client_is_an_error) {
    skip_unless(on("xvfb"), "only on X11 can a client destroy the window of another");
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 120)});
    uintptr_t id = eglctx_surface_get_info(eglctx_get_surface(context))->native_window;
    eglctx_context *guest = make((eglctx_desc){.platform = EGLCTX_PLATFORM_X11});
    eglctx_surface *adopted, *next;
    assert_ok(eglctx_surface_create(
        guest, &(eglctx_surface_desc){.kind = EGLCTX_SURFACE_NATIVE, .native_window = id},
        &adopted));
    assert_ok(eglctx_make_current(guest, adopted));
    draw_frame(adopted, 0x108030ff);
    xdotool("windowclose %lu", (unsigned long)id);
    (void)eglctx_swap(adopted); /* it shows one swap late */
    assert_fails(eglctx_swap(adopted), DISCONNECTED, "window is gone");
    eglctx_surface_destroy(adopted);

    (void)eglctx_make_current(context, eglctx_get_surface(context));
    assert_ends_cleanly(context);
    assert_ok(eglctx_surface_create(context, &(eglctx_surface_desc)WINDOW(100, 100), &next));
    show(context, next, 0x108030ff);
    eglctx_surface_destroy(next);
}

static void *kill_server(void *unused) {
    const char *server = getenv("TEST_SERVER_PID");
    while (frames < 3)
        usleep(100);
    if (server)
        kill((pid_t)strtol(server, NULL, 10), SIGKILL);
    return unused;
}

TEST(a_server_that_dies_mid_frame_is_an_error) {
    eglctx_context *idle = make((eglctx_desc){.surface = WINDOW(100, 100)});
    eglctx_context *context =
        make((eglctx_desc){.require = EGLCTX_ZERO_SURFACE, .surface = WINDOW(600, 400)});
    eglctx_surface *another;
    eglctx_event event;
    pthread_t killer;
    assert_true(signal(SIGPIPE, SIG_DFL) != SIG_ERR);
    frames = 0;
    assert_int_equal(pthread_create(&killer, NULL, kill_server, NULL), 0);
    assert_ends_cleanly(context);
    pthread_join(killer, NULL);
    assert_fails(eglctx_surface_create(context, &(eglctx_surface_desc)WINDOW(9, 9), &another),
                 DISCONNECTED, "");
    drop(context);
    await_event(idle, EGLCTX_EVENT_CLOSE);
    drain_events(idle);
    assert_false(eglctx_poll_event(idle, &event, -1));
    drop(idle);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(a_window_destroyed_by_another_client_is_an_error),
        RUN(a_server_that_dies_mid_frame_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
