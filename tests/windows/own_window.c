/* Our own window, on every window system. The Windows tests run these bodies too. */
#include "driver.h"
#include "screen.h"

#include <pthread.h>

enum { RED = 0x7f1020ff, GREEN = 0x108030ff, BLUE = 0x2030c0ff };

static bool on_wayland(void) {
    return on("weston") || on("sway");
}

TEST(one_frame_is_enough_to_be_seen) {
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 120)});
    const eglctx_info *info = eglctx_get_info(context);
    assert_int_equal(info->platform, on("wine")     ? EGLCTX_PLATFORM_WIN32
                                     : on_wayland() ? EGLCTX_PLATFORM_WAYLAND
                                                    : EGLCTX_PLATFORM_X11);
    assert_box(GL_VIEWPORT, 0, 0, 200, 120);
    assert_int_not_equal(eglctx_surface_get_info(eglctx_get_surface(context))->native_window, 0);
    draw_frame(eglctx_get_surface(context), RED);
    await_box(RED, 200, 120);
    drop(context);
    await_box(RED, 0, 0);
}

TEST(a_program_that_never_polls_gets_its_frames_shown) {
    eglctx_surface *window = eglctx_get_surface(make((eglctx_desc){.surface = WINDOW(200, 120)}));
    for (uint32_t frame = 0; frame < 30; frame++)
        draw_frame(window, GREEN + (frame << 8));
    await_box(GREEN + (29 << 8), 200, 120);
}

TEST(a_window_is_opaque_even_with_alpha_bits) {
    eglctx_context *context =
        make((eglctx_desc){.format.color = EGLCTX_COLOR_RGBA8, .surface = WINDOW(200, 120)});
    assert_false(flags_of(context) & EGLCTX_TRANSPARENT);
    show(context, eglctx_get_surface(context), BLUE & ~0xffU);
    assert_int_equal(eglctx_get_info(context)->format.color, EGLCTX_COLOR_RGBA8);
    fill(0x10203040);
    assert_pixel(1, 1, 0x10203040);
}

TEST(a_transparent_window_is_blended) {
    skip_unless(on_wayland() && !on("angle"),
                "it needs a Wayland compositor, and a driver with transparent windows");
    eglctx_context *context =
        make((eglctx_desc){.require = EGLCTX_TRANSPARENT, .surface = WINDOW(200, 120)});
    draw_frame(eglctx_get_surface(context), 0x20000000); /* premultiplied: it adds to the grey */
    await_box(on("sway") ? 0x5f3f3fff : 0x604040ff, 200, 120);
}

TEST(the_first_frame_after_a_resize_has_the_new_size) {
    for (eglctx_flags flags = 0; flags <= EGLCTX_ZERO_SURFACE; flags += EGLCTX_ZERO_SURFACE) {
        eglctx_context *context =
            make((eglctx_desc){.require = flags, .surface = WINDOW(200, 120, .resizable = flags)});
        eglctx_surface *window = eglctx_get_surface(context);
        show(context, window, RED);
        assert_ok(eglctx_surface_set_size(window, 261, 153));
        await_size(context, 261, 153);
        /* Wine reports the size before its X window has it, and X would clip the frame. */
        if (on("wine"))
            await_shell(NULL, "xwininfo -name 'under test' | grep -q 'geometry 261x153'");
        if (flags)
            assert_all_zero(261, 153);
        draw_frame(window, GREEN);
        await_box(GREEN, 261, 153);
        if (flags)
            assert_all_zero(261, 153);
        drop(context);
    }
}

TEST(robust_init_holds_for_a_window_after_a_resize) {
    skip_unless(on("angle") || (on("wine") && !on("oldangle")),
                "only a recent ANGLE has robust initialisation");
    eglctx_context *context = make((eglctx_desc){.require = EGLCTX_ROBUST_INIT,
                                                 .format.color = EGLCTX_COLOR_RGBA8,
                                                 .surface = WINDOW(200, 120)});
    eglctx_surface *window = eglctx_get_surface(context);
    assert_true(eglctx_surface_get_info(window)->flags & EGLCTX_ROBUST_INIT);
    assert_all_zero(200, 120);
    show(context, window, RED);
    assert_all_zero(200, 120);
    fill(RED);
    assert_ok(eglctx_surface_set_size(window, 300, 200));
    await_size(context, 300, 200);
    assert_all_zero(300, 200);
}

/* Before the fullscreen test, after which Wine keeps a grab on the pointer. */
TEST(closing_is_only_a_request) {
    skip_unless(!on("xvfb"), "a bare X server asks no window to close");
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(300, 120)});
    eglctx_surface *window = eglctx_get_surface(context);
    struct box box = show(context, window, RED);
    if (on("sway")) {
        assert_true(shell("swaymsg -q kill"));
    } else { /* the button on the title bar; on weston that is libdecor's */
        xdotool("mousemove %d %d", box.x + box.width - 10, box.y - 11);
        show(context, window, GREEN);
        xdotool("click 1");
    }
    assert_ptr_equal(await_event(context, EGLCTX_EVENT_CLOSE).surface, window);
    show(context, window, BLUE);
}

TEST(fullscreen_goes_on_and_off) {
    for (int from_start = 0; from_start < 2; from_start++) {
        eglctx_context *context =
            make((eglctx_desc){.surface = WINDOW(200, 120, .fullscreen = from_start)});
        eglctx_surface *window = eglctx_get_surface(context);
        const eglctx_surface_info *info = eglctx_surface_get_info(window);
        show(context, window, RED);
        if (!from_start)
            assert_ok(eglctx_surface_set_fullscreen(window, true));
        if (info->pixel_width != 800)
            await_size(context, 800, 600);
        show(context, window, GREEN);
        assert_true(info->fullscreen);
        assert_ok(eglctx_surface_set_fullscreen(window, false));
        await_size(context, 200, 120);
        show(context, window, BLUE);
        assert_false(info->fullscreen);
        drop(context);
    }
}

TEST(a_window_can_start_hidden_and_hide_again) {
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 120, .hidden = true)});
    eglctx_surface *window = eglctx_get_surface(context);
    for (uint32_t round = 0; round < 2; round++) {
        for (int frame = 0; frame < 3; frame++)
            draw_frame(window, RED);
        await_box(RED, 0, 0);
        assert_ok(eglctx_surface_set_visible(window, true));
        show(context, window, RED);
        assert_ok(eglctx_surface_set_visible(window, false));
    }
}

static void add_windows_later(eglctx_api api) {
    eglctx_platform platform = on("wine")     ? EGLCTX_PLATFORM_WIN32
                               : on_wayland() ? EGLCTX_PLATFORM_WAYLAND
                                              : EGLCTX_PLATFORM_X11;
    eglctx_context *context =
        make((eglctx_desc){.versions = {{api}, gles_if_any(2, 0)}, .platform = platform});
    eglctx_surface *large, *small, *offscreen;
    assert_ok(eglctx_surface_create(context, &(eglctx_surface_desc)OFFSCREEN(8, 8), &offscreen));
    assert_ok(eglctx_make_current(context, offscreen));
    draw_frame(offscreen, BLUE);
    assert_ok(eglctx_surface_create(context, &(eglctx_surface_desc)WINDOW(300, 200), &large));
    show(context, large, RED);
    assert_ok(eglctx_surface_create(context, &(eglctx_surface_desc)WINDOW(100, 60), &small));
    show(context, small, GREEN);
    assert_ok(eglctx_surface_set_size(small, 120, 70)); /* its events go with it */
    eglctx_surface_destroy(small);
    for (eglctx_event event; eglctx_poll_event(context, &event, 0);)
        assert_ptr_equal(event.surface, large);
    show(context, large, RED + 0x100);
    assert_ok(eglctx_make_current(context, offscreen));
    assert_pixel(7, 7, BLUE);
    eglctx_surface_destroy(large);
    eglctx_surface_destroy(offscreen);
    drop(context);
}

TEST(windows_can_be_added_to_a_context_that_began_without) {
    add_windows_later(EGLCTX_GL_CORE);
    add_windows_later(EGLCTX_GLES);
}

TEST(no_title_ends_the_connection) {
    static char title[100000];
    for (size_t i = 0; i + 4 < sizeof title; i += 3)
        memcpy(title + i, i % 300 ? "\xe2\x82\xac" : "\xff\xc0\x80", 4);
    eglctx_context *context = make((eglctx_desc){.surface = {.kind = EGLCTX_SURFACE_WINDOW,
                                                             .width = 200,
                                                             .height = 120,
                                                             .title = title,
                                                             .app_id = title}});
    assert_ok(eglctx_surface_set_title(eglctx_get_surface(context), title + 1));
    show(context, eglctx_get_surface(context), RED);
}

TEST(the_server_has_the_title_and_app_id) {
    skip_unless(!on("weston") && !on("wine"), "this server cannot be asked for a title");
    eglctx_context *context =
        make((eglctx_desc){.surface = WINDOW(200, 120, .app_id = "org.example.App")});
    eglctx_surface *window = eglctx_get_surface(context);
    char command[256];
    show(context, window, RED);
    assert_ok(eglctx_surface_set_title(window, "Gr\xc3\xbc\xc3\x9f \xe2\x82\xac"));
    (void)snprintf(command, sizeof command,
                   on("sway") ? "test $(swaymsg -t get_tree | grep -c %s) = 2"
                              : "test $(xprop -id %2$lu _NET_WM_NAME WM_CLASS | grep -c %1$s) = 2",
                   "-e 'Gr\xc3\xbc\xc3\x9f \xe2\x82\xac' -e org.example.App",
                   (unsigned long)eglctx_surface_get_info(window)->native_window);
    await_shell(context, command);
}

TEST(swap_intervals_are_kept_or_refused) {
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 120)});
    eglctx_surface *window = eglctx_get_surface(context);
    assert_true(!on_wayland() || eglctx_surface_get_info(window)->swap_interval == 1);
    assert_fails(eglctx_surface_set_swap_interval(window, 100000), UNSUPPORTED, "takes");
    assert_fails(eglctx_surface_set_swap_interval(window, -1), INVALID, "interval");
    /* Also on Mesa's software X11 path, which offers only 1 and never waits. */
    assert_ok(eglctx_surface_set_swap_interval(window, 0));
    assert_int_equal(eglctx_surface_get_info(window)->swap_interval, 0);
    show(context, window, RED);
}

TEST(damage_and_buffer_age_give_a_whole_picture) {
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 120)});
    eglctx_surface *window = eglctx_get_surface(context);
    const int32_t patch[] = {10, 10, 50, 30}, bad[] = {0, 0, -1, 1};
    assert_int_equal(eglctx_surface_get_buffer_age(window), 0);
    struct box whole = show(context, window, RED);
    assert_fails(eglctx_swap_with_damage(window, bad, 1), INVALID, "rects");
    assert_fails(eglctx_swap_with_damage(window, NULL, 1), INVALID, "rects");
    for (int frame = 0; frame < 4; frame++) {
        GL(Disable)(GL_SCISSOR_TEST);
        if (eglctx_surface_get_buffer_age(window) == 0)
            fill(RED);
        GL(Enable)(GL_SCISSOR_TEST);
        GL(Scissor)(patch[0], patch[1], patch[2], patch[3]);
        fill(GREEN);
        assert_ok(eglctx_swap_with_damage(window, patch, 1));
    }
    struct box damaged = await_box(GREEN, 50, 30);
    assert_int_equal(damaged.y - whole.y, 120 - 10 - 30);
    await_box(RED, 200, 120);
}

static void *wake_up(void *context) {
    return eglctx_wake(context) == EGLCTX_OK ? context : NULL;
}

TEST(another_thread_can_wake_a_wait) {
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 120, .hidden = true)});
    pthread_t thread;
    eglctx_event event;
    void *woke;
    drain_events(context);
    assert_false(eglctx_poll_event(context, &event, 30));
    assert_int_equal(pthread_create(&thread, NULL, wake_up, context), 0);
    assert_true(eglctx_poll_event(context, &event, -1));
    pthread_join(thread, &woke);
    assert_int_equal(event.type, EGLCTX_EVENT_WAKE);
    assert_non_null(woke);
    assert_ok(eglctx_wake(context));
    assert_ok(eglctx_wake(context));
    await_event(context, EGLCTX_EVENT_WAKE);
    assert_false(eglctx_poll_event(context, &event, 0));
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        RUN(one_frame_is_enough_to_be_seen),
        RUN(a_program_that_never_polls_gets_its_frames_shown),
        RUN(a_window_is_opaque_even_with_alpha_bits),
        RUN(a_transparent_window_is_blended),
        RUN(the_first_frame_after_a_resize_has_the_new_size),
        RUN(robust_init_holds_for_a_window_after_a_resize),
        RUN(closing_is_only_a_request),
        RUN(fullscreen_goes_on_and_off),
        RUN(a_window_can_start_hidden_and_hide_again),
        RUN(windows_can_be_added_to_a_context_that_began_without),
        RUN(no_title_ends_the_connection),
        RUN(the_server_has_the_title_and_app_id),
        RUN(swap_intervals_are_kept_or_refused),
        RUN(damage_and_buffer_age_give_a_whole_picture),
        RUN(another_thread_can_wake_a_wait),
    };
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
