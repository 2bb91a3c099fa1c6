/* A driver or a library may read a window's socket, and so move its events into memory. These tests
 * let that happen at the worst moment, and the program must still be woken. */
#include "game.h"

#include <X11/Xlib.h>
#include <dlfcn.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <wayland-client.h>

static struct game game;

/* It runs once, when this thread is next about to look whether a descriptor is readable. */
static _Thread_local void (*before_next_poll)(void);

/* Under its own name it would inherit glibc 2.36's mistake of calling `fds` write-only. */
int hooked_poll(struct pollfd *fds, nfds_t nfds, int timeout) __asm__("poll");

int hooked_poll(struct pollfd *fds, nfds_t nfds, int timeout) {
    void (*hook)(void) = before_next_poll;
    if (hook && fds->events == POLLIN) {
        before_next_poll = NULL;
        hook();
    }
    int (*next)(struct pollfd *, nfds_t, int);
    *(void **)&next = dlsym(RTLD_NEXT, "poll");
    return next(fds, nfds, timeout);
}

static void *display(void) {
    return eglctx_get_info(game.context)->native_display;
}

static bool is_readable_within(int fd, int timeout_ms) {
    struct pollfd readable = {.fd = fd, .events = POLLIN};
    return poll(&readable, 1, timeout_ms) > 0;
}

static bool polling_gives(eglctx_event_type type) {
    bool has_come = false;
    for (eglctx_event event; eglctx_poll_event(game.context, &event, 0);)
        has_come |= event.type == type;
    return has_come;
}

/* Returns the descriptor once nothing is on its way, since any arrival would wake the program. */
static int open_quiet_window(void) {
    game = (struct game){.context = make((eglctx_desc){.surface = WINDOW(300, 200)})};
    game.window = eglctx_get_surface(game.context);
    show(game.context, game.window, 0x7f1020ff);
    int fd = eglctx_get_event_fd(game.context);
    while (is_readable_within(fd, 500))
        drain_events(game.context);
    return fd;
}

static void sleep_until_event(int fd, eglctx_event_type type) {
    do
        assert_true(is_readable_within(fd, 20000));
    while (!polling_gives(type));
}

/* ---- Wayland ---- */

static void read_for_another_queue(void) {
    struct wl_event_queue *queue = wl_display_create_queue(display());
    assert_int_equal(wl_display_prepare_read_queue(display(), queue), 0);
    assert_int_equal(wl_display_read_events(display()), 0);
    wl_event_queue_destroy(queue);
}

TEST(a_reader_may_empty_the_socket_in_the_middle_of_a_poll) {
    skip_unless(on("sway"), "this is libwayland's way of reading");
    int fd = open_quiet_window();
    assert_true(shell("swaymsg -q kill"));
    assert_true(is_readable_within(wl_display_get_fd(display()), 20000));

    before_next_poll = read_for_another_queue;
    bool has_come = polling_gives(EGLCTX_EVENT_CLOSE);
    assert_null(before_next_poll);
    if (!has_come)
        sleep_until_event(fd, EGLCTX_EVENT_CLOSE);
}

/* ---- X11 ---- */

static sem_t is_about_to_read, may_read;

static void pause_before_reading(void) {
    sem_post(&is_about_to_read);
    sem_wait(&may_read);
}

static void *make_round_trip(void *unused) {
    before_next_poll = pause_before_reading;
    XSync(display(), False);
    return unused;
}

TEST(a_thread_that_awaits_a_reply_may_empty_the_socket_after_a_poll) {
    skip_unless(on("xvfb"), "this is XCB's way of reading");
    int fd = open_quiet_window();
    sem_init(&is_about_to_read, 0, 0);
    sem_init(&may_read, 0, 0);
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, make_round_trip, NULL), 0);
    sem_wait(&is_about_to_read);

    unsigned long window = (unsigned long)eglctx_surface_get_info(game.window)->native_window;
    user("windowsize --sync %lu 320 220", window);
    bool has_come = polling_gives(EGLCTX_EVENT_RESIZE);
    sem_post(&may_read);
    pthread_join(thread, NULL);
    if (!has_come)
        sleep_until_event(fd, EGLCTX_EVENT_RESIZE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(a_reader_may_empty_the_socket_in_the_middle_of_a_poll),
        RUN(a_thread_that_awaits_a_reply_may_empty_the_socket_after_a_poll),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
