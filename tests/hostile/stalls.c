/* One thread is stopped, in the driver or at a server, and the others must go on. Nothing here is
 * timed: a thread that waits for the stopped one waits for ever, and the alarm ends the test. */
#include "screen.h"

#include <X11/Xlib.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

#include "../sim/gate.h"

enum { RED = 0x7f1020ff, GREEN = 0x108030ff, PATIENCE_S = 120 };

static _Thread_local bool stops_at_calls;
static sem_t has_stopped, may_go_on;
static const char *stopped_in; /* NULL once the thread has ended */
static atomic_int failures;

static void stop_at_call(const char *call) {
    if (!stops_at_calls)
        return;
    stopped_in = call;
    sem_post(&has_stopped);
    sem_wait(&may_go_on);
}

static void expect_ok(eglctx_result result) {
    if (!result)
        return;
    failures++;
    printf("%s\n", eglctx_error_message());
}

static void (*stopped_work)(void);

static void *run_stopped_work(void *unused) {
    stops_at_calls = true;
    stopped_work();
    stops_at_calls = false;
    stopped_in = NULL;
    sem_post(&has_stopped);
    return unused;
}

/* Runs `work` on a thread that stops at each of its EGL calls, and `meanwhile` at each stop. */
static void stop_at_each_call(void (*work)(void), void (*meanwhile)(void), const char *must_reach) {
    pthread_t thread;
    bool has_reached = false;
    stopped_work = work;
    alarm(PATIENCE_S);
    assert_int_equal(pthread_create(&thread, NULL, run_stopped_work, NULL), 0);
    for (sem_wait(&has_stopped); stopped_in; sem_wait(&has_stopped)) {
        has_reached |= strcmp(stopped_in, must_reach) == 0;
        meanwhile();
        sem_post(&may_go_on);
    }
    pthread_join(thread, NULL);
    alarm(0);
    assert_true(has_reached);
    assert_int_equal(failures, 0);
}

/* ---- Other displays ---- */

static void do_headless_job(void) {
    eglctx_context *context = make((eglctx_desc){.platform = EGLCTX_PLATFORM_SURFACELESS,
                                                 .surface = OFFSCREEN(4, 4),
                                                 .egl_libraries = {GATE_EGL}});
    fill(GREEN);
    assert_pixel(0, 0, GREEN);
    drop(context);
}

static void live_and_end(eglctx_desc desc) {
    eglctx_context *context = NULL;
    desc.egl_libraries[0] = GATE_EGL;
    expect_ok(eglctx_create(&desc, &context));
    expect_ok(eglctx_swap(eglctx_get_surface(context)));
    eglctx_destroy(context);
}

static void use_a_device(void) {
    live_and_end((eglctx_desc){.platform = EGLCTX_PLATFORM_DEVICE, .surface = OFFSCREEN(4, 4)});
}

static void use_a_window(void) {
    live_and_end((eglctx_desc){.surface = WINDOW(64, 64)});
}

TEST(workers_start_their_devices_side_by_side) {
    stop_at_each_call(use_a_device, do_headless_job, "eglInitialize");
}

TEST(a_windows_driver_stops_no_headless_work) {
    needs_own_windows();
    stop_at_each_call(use_a_window, do_headless_job, "eglTerminate");
}

static void *destroy_context(void *context) {
    eglctx_destroy(context);
    return NULL;
}

TEST(a_stalled_server_stops_no_headless_work) {
    const char *server = getenv("TEST_SERVER_PID");
    skip_unless(on("xvfb") && server, "it needs an X server to stop");
    assert_non_null(server);
    pid_t process = (pid_t)strtol(server, NULL, 10);
    eglctx_context *context = NULL;
    pthread_t thread;
    const eglctx_desc desc = {.platform = EGLCTX_PLATFORM_X11, .keep_current = true};
    assert_ok(eglctx_create(&desc, &context));

    alarm(PATIENCE_S);
    assert_int_equal(kill(process, SIGSTOP), 0);
    assert_int_equal(pthread_create(&thread, NULL, destroy_context, context), 0);
    for (int job = 0; job < 20; job++)
        do_headless_job();
    bool is_still_closing = pthread_tryjoin_np(thread, NULL) != 0;
    assert_int_equal(kill(process, SIGCONT), 0);
    assert_true(is_still_closing);
    pthread_join(thread, NULL);
    alarm(0);
}

/* ---- The same connection ---- */

static eglctx_context *rendered, *sibling;
static int last_width;

static void render_frames(void) {
    eglctx_surface *window = eglctx_get_surface(rendered);
    expect_ok(eglctx_make_current(rendered, window));
    for (int frame = 0; frame < 4; frame++) {
        fill(RED);
        expect_ok(eglctx_swap(window));
    }
    expect_ok(eglctx_release_current());
}

static void serve_windows(void) {
    eglctx_surface *window = eglctx_get_surface(rendered);
    drain_events(rendered);
    assert_ok(eglctx_surface_set_title(window, "under test"));
    assert_ok(eglctx_surface_set_cursor(window, EGLCTX_CURSOR_HIDDEN));
    if (strcmp(stopped_in, "eglSwapBuffers") == 0) {
        last_width += 10;
        assert_ok(eglctx_surface_set_size(window, last_width, 100));
    }
    draw_frame(eglctx_get_surface(sibling), GREEN);
}

TEST(the_window_thread_never_waits_for_a_render_thread) {
    needs_own_windows();
    last_width = 200;
    rendered = make((eglctx_desc){.surface = WINDOW(200, 100), .egl_libraries = {GATE_EGL}});
    sibling = make((eglctx_desc){.surface = WINDOW(64, 64), .share = rendered});
    stop_at_each_call(render_frames, serve_windows, "eglSwapBuffers");

    /* What was asked for during a swap has not been lost. */
    drop(sibling);
    assert_ok(eglctx_make_current(rendered, eglctx_get_surface(rendered)));
    eglctx_surface *window = eglctx_get_surface(rendered);
    alarm(PATIENCE_S);
    while (eglctx_surface_get_info(window)->width != last_width)
        draw_frame(window, RED);
    alarm(0);
}

static atomic_int frames_drawn;
static atomic_bool must_stop;

static void *render_until_stopped(void *context) {
    eglctx_surface *window = eglctx_get_surface(context);
    expect_ok(eglctx_make_current(context, window));
    for (; !must_stop; frames_drawn++)
        expect_ok(eglctx_swap(window));
    expect_ok(eglctx_release_current());
    return NULL;
}

static void *count_frames_from_map_request(void *manager) {
    XEvent event = {0};
    while (event.type != MapRequest)
        XNextEvent(manager, &event);
    frames_drawn = 0;
    return NULL;
}

/* The test is a window manager that never maps the second window, so eglctx waits in vain. */
TEST(showing_one_window_does_not_freeze_another) {
    needs_own_windows();
    skip_unless(on("xvfb"), "the test plays an X11 window manager");
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(16, 16)});
    assert_ok(eglctx_release_current());
    eglctx_surface *second;
    const eglctx_surface_desc hidden = WINDOW(16, 16, .hidden = true);
    assert_ok(eglctx_surface_create(context, &hidden, &second));
    Display *manager = XOpenDisplay(NULL);
    assert_non_null(manager);
    XSelectInput(manager, DefaultRootWindow(manager), SubstructureRedirectMask);
    XSync(manager, False);

    pthread_t renderer, counter;
    assert_int_equal(pthread_create(&renderer, NULL, render_until_stopped, context), 0);
    while (frames_drawn == 0 && !failures)
        usleep(1000);
    assert_int_equal(pthread_create(&counter, NULL, count_frames_from_map_request, manager), 0);
    assert_ok(eglctx_surface_set_visible(second, true));
    int frames_meanwhile = frames_drawn;

    must_stop = true;
    pthread_join(renderer, NULL);
    pthread_join(counter, NULL);
    XCloseDisplay(manager);
    eglctx_surface_destroy(second);
    assert_int_equal(failures, 0);
    assert_true(frames_meanwhile > 2); /* one at each end of the wait would get past a lock */
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(workers_start_their_devices_side_by_side),
        RUN(a_windows_driver_stops_no_headless_work),
        RUN(a_stalled_server_stops_no_headless_work),
        RUN(the_window_thread_never_waits_for_a_render_thread),
        RUN(showing_one_window_does_not_freeze_another),
    };
    sem_init(&has_stopped, 0, 0);
    sem_init(&may_go_on, 0, 0);
    gate_hook = stop_at_call;
    return cmocka_run_group_tests(tests, NULL, NULL);
}
