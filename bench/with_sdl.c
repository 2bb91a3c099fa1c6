#include <SDL.h>

#include "contender.h"

static void *open_context(enum place place) {
    SDL_SetHint(SDL_HINT_VIDEODRIVER, place == ON_X11       ? "x11"
                                      : place == ON_WAYLAND ? "wayland"
                                                            : "offscreen");
    SDL_SetHint(SDL_HINT_VIDEO_X11_FORCE_EGL, "1");
    require(SDL_Init(SDL_INIT_VIDEO) == 0);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 24);
    SDL_GL_SetAttribute(SDL_GL_STENCIL_SIZE, 8);
    SDL_Window *window =
        SDL_CreateWindow("", 0, 0, place ? 640 : 1, place ? 480 : 1, SDL_WINDOW_OPENGL);
    require(window && SDL_GL_CreateContext(window));
    SDL_GL_SetSwapInterval(0);
    return window;
}

static void swap_and_poll(void *window) {
    SDL_GL_SwapWindow(window);
    SDL_PumpEvents();
}

const struct contender contender = {
    .open = open_context, .find = SDL_GL_GetProcAddress, .swap_and_poll = swap_and_poll};
