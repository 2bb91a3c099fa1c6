/* A window made by real SDL2, on X11 and on Wayland. */
#include "screen.h"

#include <SDL.h>
#include <SDL_syswm.h>
#include <dlfcn.h>
#include <poll.h>
#include <pthread.h>

static SDL_Window *window;

static bool sdl_hears(Uint8 wanted) {
    for (SDL_Event event; SDL_WaitEventTimeout(&event, 20000);)
        if (event.type == SDL_WINDOWEVENT && event.window.event == wanted)
            return true;
    return false;
}

static eglctx_context *open_window(void) {
    setenv("SDL_VIDEODRIVER", on("sway") ? "wayland" : "x11", 1);
    assert_int_equal(SDL_Init(SDL_INIT_VIDEO), 0);
    window = SDL_CreateWindow("SDL's", 50, 50, 200, 120, SDL_WINDOW_RESIZABLE);
    SDL_SysWMinfo native = {0};
    SDL_VERSION(&native.version);
    assert_true(SDL_GetWindowWMInfo(window, &native));
    return make(
        (eglctx_desc){.platform = on("sway") ? EGLCTX_PLATFORM_WAYLAND : EGLCTX_PLATFORM_X11,
                      .native_display = on("sway") ? (void *)native.info.wl.display
                                                   : (void *)native.info.x11.display,
                      .surface = {.kind = EGLCTX_SURFACE_NATIVE,
                                  .width = 200,
                                  .height = 120,
                                  .native_window = on("sway") ? (uintptr_t)native.info.wl.surface
                                                              : native.info.x11.window}});
}

static void close_window(eglctx_context *context) {
    drop(context);
    SDL_DestroyWindow(window);
    SDL_Quit();
}

TEST(we_draw_in_sdls_window_and_sdl_keeps_its_events) {
    eglctx_context *context = open_window();
    eglctx_surface *surface = eglctx_get_surface(context);
    show(context, surface, 0x7f1020ff);
    SDL_PumpEvents(); /* or SDL 2.32 later goes back to a size that sway has already offered */
    SDL_FlushEvent(SDL_WINDOWEVENT);
    SDL_SetWindowSize(window, 260, 150);
    assert_true(sdl_hears(SDL_WINDOWEVENT_SIZE_CHANGED));
    assert_ok(eglctx_surface_set_size(surface, 260, 150));
    assert_int_equal(show(context, surface, 0x108030ff).width, 260);

    assert_true(shell(on("sway") ? "swaymsg -q kill" : "xdotool key alt+F4"));
    for (int frame = 0; frame < 5; frame++)
        draw_frame(surface, 0x108030ff);
    assert_true(sdl_hears(SDL_WINDOWEVENT_CLOSE));
    close_window(context);
}

static void *report_new_size(void *surface) {
    return eglctx_surface_set_size(surface, 260, 150) == EGLCTX_OK ? surface : NULL;
}

TEST(the_one_frame_after_a_resize_from_another_thread_is_shown) {
    skip_unless(on("sway"), "on X11 the server sizes the window");
    eglctx_context *context = open_window();
    eglctx_surface *surface = eglctx_get_surface(context);
    show(context, surface, 0x7f1020ff);
    SDL_PumpEvents();
    SDL_SetWindowSize(window, 260, 150);
    pthread_t thread;
    void *has_worked = NULL;
    assert_int_equal(pthread_create(&thread, NULL, report_new_size, surface), 0);
    assert_int_equal(pthread_join(thread, &has_worked), 0);
    assert_non_null(has_worked);
    fill(0x108030ff);
    assert_ok(eglctx_swap(surface));
    await_box(0x108030ff, 260, 150);
    close_window(context);
}

/* A wait for a frame that nobody wants ends by its time limit, so those ends are counted. */
static _Thread_local int waits_in_vain;

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int poll(struct pollfd *descriptors, nfds_t count, int timeout) {
    int ready = ((__typeof__(&poll))dlsym(RTLD_NEXT, "poll"))(descriptors, count, timeout);
    waits_in_vain += ready == 0 && timeout > 0;
    return ready;
}

TEST(with_vsync_off_the_swap_of_an_unseen_window_does_not_wait) {
    enum { FRAMES = 40 };
    eglctx_context *context = open_window();
    eglctx_surface *surface = eglctx_get_surface(context);
    show(context, surface, 0x7f1020ff);
    for (int says_so = !on("sway"); says_so <= 1; says_so++) {
        assert_true(!on("sway") || shell("swaymsg -q workspace elsewhere"));
        assert_ok(eglctx_surface_set_visible(surface, !says_so));
        for (int interval = 1; interval >= 0; interval--) {
            assert_ok(eglctx_surface_set_swap_interval(surface, interval));
            waits_in_vain = 0;
            for (int frame = 0; frame < FRAMES; frame++)
                draw_frame(surface, 0x108030ff);
            assert_int_equal(waits_in_vain > FRAMES / 2, interval == 1);
        }
    }
    close_window(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(we_draw_in_sdls_window_and_sdl_keeps_its_events),
        RUN(the_one_frame_after_a_resize_from_another_thread_is_shown),
        RUN(with_vsync_off_the_swap_of_an_unseen_window_does_not_wait),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
