/* A window made by real SDL2, on X11 and on Wayland. */
#include "screen.h"

#include <SDL.h>
#include <SDL_syswm.h>

static bool sdl_hears(Uint8 wanted) {
    for (SDL_Event event; SDL_WaitEventTimeout(&event, 20000);)
        if (event.type == SDL_WINDOWEVENT && event.window.event == wanted)
            return true;
    return false;
}

TEST(we_draw_in_sdls_window_and_sdl_keeps_its_events) {
    setenv("SDL_VIDEODRIVER", on("sway") ? "wayland" : "x11", 1);
    assert_int_equal(SDL_Init(SDL_INIT_VIDEO), 0);
    SDL_Window *window = SDL_CreateWindow("SDL's", 50, 50, 200, 120, SDL_WINDOW_RESIZABLE);
    SDL_SysWMinfo native = {0};
    SDL_VERSION(&native.version);
    assert_true(SDL_GetWindowWMInfo(window, &native));
    eglctx_context *context = make(
        (eglctx_desc){.platform = on("sway") ? EGLCTX_PLATFORM_WAYLAND : EGLCTX_PLATFORM_X11,
                      .native_display = on("sway") ? (void *)native.info.wl.display
                                                   : (void *)native.info.x11.display,
                      .surface = {.kind = EGLCTX_SURFACE_NATIVE,
                                  .width = 200,
                                  .height = 120,
                                  .native_window = on("sway") ? (uintptr_t)native.info.wl.surface
                                                              : native.info.x11.window}});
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
    drop(context);
    SDL_DestroyWindow(window);
    SDL_Quit();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(we_draw_in_sdls_window_and_sdl_keeps_its_events),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
