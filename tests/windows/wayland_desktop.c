/* Living beside other code on a Wayland connection, and with seats that come and go. */
#include "game.h"

#include <dlfcn.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>
#include <wayland-client.h>
#include <xdg-shell.h>

static struct game game;

/* First, because libdecor's plug-in starts once in a process. */
TEST(decorations_leave_signals_and_stderr_alone) {
    FILE *printed = tmpfile();
    int saved = dup(STDERR_FILENO);
    assert_non_null(printed);
    (void)signal(SIGPIPE, SIG_DFL);
    for (int round = 0; round < 3; round++) {
        if (round == 1) /* the first time, GTK may find fault with this bare desktop */
            dup2(fileno(printed), STDERR_FILENO);
        open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
        drop(game.context);
    }
    dup2(saved, STDERR_FILENO);
    close(saved);
    assert_int_equal(lseek(fileno(printed), 0, SEEK_END), 0);
    (void)fclose(printed);
    assert_true(signal(SIGPIPE, SIG_DFL) == SIG_DFL);
}

static int tags_read;

/* At each motion, libdecor reads the tag of the surface that it thinks the pointer is on. */
const char *const *wl_proxy_get_tag(struct wl_proxy *proxy) {
    const char *const *(*next)(struct wl_proxy *);
    *(void **)&next = dlsym(RTLD_NEXT, "wl_proxy_get_tag");
    tags_read++;
    return next(proxy);
}

static bool libdecor_follows_the_pointer(void) {
    play_for(&game, 100);
    tags_read = 0;
    user("mousemove_relative 1 0");
    play_for(&game, 100);
    return tags_read > 0;
}

/* It would read freed memory, and now and then crash. */
TEST(libdecor_forgets_a_title_bar_that_goes_from_under_the_pointer) {
    skip_unless(on("mutter"), "only mutter has both libdecor and an animation");
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    for (int round = 0; round < 2; round++) {
        bool is_hidden = round == 0;
        struct box box = find_color(game.color);
        user("mousemove %d %d", box.x + 20, box.y - 10);
        play_until(&game, libdecor_follows_the_pointer());
        if (is_hidden)
            assert_ok(eglctx_surface_set_visible(game.window, false));
        else
            drop(game.context);
        user("mousemove 799 599 sleep 0.1");
        if (is_hidden)
            assert_ok(eglctx_surface_set_visible(game.window, true));
        else
            open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
        point_at(&game, 50, 40);
        assert_false(libdecor_follows_the_pointer());
    }
}

static atomic_bool keeps_reading;

/* By libwayland's rules, as a clipboard library would. */
static void *read_own_queue(void *display) {
    struct wl_event_queue *queue = wl_display_create_queue(display);
    struct pollfd socket = {.fd = wl_display_get_fd(display), .events = POLLIN};
    while (keeps_reading && wl_display_prepare_read_queue(display, queue) == 0) {
        if (poll(&socket, 1, 100) > 0)
            wl_display_read_events(display);
        else
            wl_display_cancel_read(display);
    }
    wl_event_queue_destroy(queue);
    return NULL;
}

/* Without a time limit: a lost wake-up would be the end of this test. */
static void sleep_until_shift_moves(bool on_descriptor) {
    struct pollfd events = {.fd = on_descriptor ? eglctx_get_event_fd(game.context) : -1,
                            .events = POLLIN};
    for (eglctx_event event = {0}; event.key != EGLCTX_KEY_LEFT_SHIFT;) {
        if (!eglctx_poll_event(game.context, &event, on_descriptor ? 0 : -1))
            poll(&events, 1, -1);
    }
}

TEST(another_reader_of_the_socket_steals_no_wake_up) {
    pthread_t thread;
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    keeps_reading = true;
    assert_int_equal(pthread_create(&thread, NULL, read_own_queue,
                                    eglctx_get_info(game.context)->native_display),
                     0);
    alarm(60);
    for (int move = 0; move < 40; move++) {
        user("sleep 0.02 %s %d &", move % 2 ? "keyup" : "keydown", KEY(LEFT_SHIFT));
        sleep_until_shift_moves(move >= 20);
    }
    alarm(0);
    keeps_reading = false;
    pthread_join(thread, NULL);
}

TEST(the_descriptor_wakes_for_key_repeats_and_then_rests) {
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    struct pollfd events = {.fd = eglctx_get_event_fd(game.context), .events = POLLIN};
    user("keydown %d", KEY(W));
    for (int repeats = 0, wakes = 0; repeats < 3; wakes++) {
        assert_true(wakes < 1000);
        for (eglctx_event event; eglctx_poll_event(game.context, &event, 0);)
            repeats += event.type == EGLCTX_EVENT_KEY_REPEAT;
        assert_int_equal(poll(&events, 1, 20000), 1);
    }
    user("keyup %d", KEY(W));
    for (int wakes = 0; poll(&events, 1, 300) > 0; wakes++) {
        assert_true(wakes < 100);
        drain_events(game.context);
    }
}

TEST(the_keyboard_may_be_on_any_seat) {
    skip_unless(on("nestedsway"), "only sway can add a seat");
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    for (int round = 0; round < 2; round++) {
        /* A reload removes that seat again. */
        assert_true(shell(round ? "swaymsg -q reload"
                                : "swaymsg -q 'seat seat0 fallback false; seat other attach *'"));
        play_for(&game, 300);
        /* sway 1.7 does not tell a window that a new seat has it focused. */
        assert_ok(eglctx_surface_set_visible(game.window, false));
        assert_ok(eglctx_surface_set_visible(game.window, true));
        await_picture(&game);
        user("mousemove 399 300 sleep 0.05 mousemove 400 300 click 1 sleep 0.1 key %d", KEY(A));
        forget_events(&game);
        play_until(&game, game.seen[EGLCTX_EVENT_KEY_UP]);
    }
}

/* ---- A toolkit's window ---- */

static struct wl_compositor *compositor;
static struct xdg_wm_base *wm_base;

static void on_global(void *data, struct wl_registry *registry, uint32_t name,
                      const char *interface, uint32_t version) {
    (void)data, (void)version;
    if (strcmp(interface, wl_compositor_interface.name) == 0)
        compositor = wl_registry_bind(registry, name, &wl_compositor_interface, 4);
    if (strcmp(interface, xdg_wm_base_interface.name) == 0)
        wm_base = wl_registry_bind(registry, name, &xdg_wm_base_interface, 1);
}

static void on_configure(void *is_configured, struct xdg_surface *role, uint32_t serial) {
    xdg_surface_ack_configure(role, serial);
    *(bool *)is_configured = true;
}

TEST(nothing_is_presented_to_a_toolkits_hidden_window) {
    static const struct wl_registry_listener registry_listener = {.global = on_global};
    static const struct xdg_surface_listener role_listener = {on_configure};
    struct wl_display *display = wl_display_connect(NULL);
    wl_registry_add_listener(wl_display_get_registry(display), &registry_listener, NULL);
    assert_true(wl_display_roundtrip(display) >= 0);
    struct wl_surface *own = wl_compositor_create_surface(compositor);
    eglctx_context *context = make((eglctx_desc){.platform = EGLCTX_PLATFORM_WAYLAND,
                                                 .native_display = display,
                                                 .surface = {.kind = EGLCTX_SURFACE_NATIVE,
                                                             .native_window = (uintptr_t)own,
                                                             .width = 200,
                                                             .height = 120}});
    eglctx_surface *surface = eglctx_get_surface(context);
    for (uint32_t color = 0x108030ff; color <= 0x108031ff; color += 0x100) {
        bool is_configured = false;
        assert_ok(eglctx_surface_set_visible(surface, false));
        draw_frame(surface, color); /* a buffer would now end the connection */
        struct xdg_surface *role = xdg_wm_base_get_xdg_surface(wm_base, own);
        xdg_surface_add_listener(role, &role_listener, &is_configured);
        struct xdg_toplevel *toplevel = xdg_surface_get_toplevel(role);
        wl_surface_commit(own);
        while (!is_configured)
            assert_true(wl_display_dispatch(display) >= 0);
        assert_ok(eglctx_surface_set_visible(surface, true));
        show(context, surface, color);
        wl_surface_attach(own, NULL, 0, 0);
        wl_surface_commit(own);
        xdg_toplevel_destroy(toplevel);
        xdg_surface_destroy(role);
    }
    drop(context);
    wl_display_disconnect(display);
}

TEST(a_hang_up_after_a_long_load_is_explained) {
    skip_unless(on("nestedsway"), "other compositors merge motion, or have room for more");
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .fullscreen = true));
    point_at(&game, 100, 100);
    user("$(for i in $(seq 1000); do echo mousemove_relative 1 0 mousemove_relative -- -1 0 "
         "sleep 0.001; done)");
    await_event(game.context, EGLCTX_EVENT_CLOSE);
    assert_fails(eglctx_swap(game.window), DISCONNECTED, "poll for events");
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        RUN(decorations_leave_signals_and_stderr_alone),
        RUN(libdecor_forgets_a_title_bar_that_goes_from_under_the_pointer),
        RUN(another_reader_of_the_socket_steals_no_wake_up),
        RUN(the_descriptor_wakes_for_key_repeats_and_then_rests),
        RUN(nothing_is_presented_to_a_toolkits_hidden_window),
        RUN(the_keyboard_may_be_on_any_seat),
        RUN(a_hang_up_after_a_long_load_is_explained),
    };
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
