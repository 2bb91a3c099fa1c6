#if __has_include(<SDL3/SDL.h>)
#include <SDL3/SDL.h>
#define START_VIDEO() SDL_Init(SDL_INIT_VIDEO)
#define OPEN_WINDOW(width, height) SDL_CreateWindow("", width, height, SDL_WINDOW_OPENGL)
#else
#include <SDL.h>
#define START_VIDEO() (SDL_Init(SDL_INIT_VIDEO) == 0)
#define OPEN_WINDOW(width, height) SDL_CreateWindow("", 0, 0, width, height, SDL_WINDOW_OPENGL)
#define SDL_HINT_VIDEO_DRIVER SDL_HINT_VIDEODRIVER
#define SDL_HINT_VIDEO_FORCE_EGL SDL_HINT_VIDEO_X11_FORCE_EGL
#define SDL_EVENT_MOUSE_MOTION SDL_MOUSEMOTION
#endif

#include "contender.h"

static void *open_context(enum place place) {
    SDL_SetHint(SDL_HINT_VIDEO_DRIVER, place == ON_X11       ? "x11"
                                       : place == ON_WAYLAND ? "wayland"
                                                             : "offscreen");
    SDL_SetHint(SDL_HINT_VIDEO_FORCE_EGL, "1");
    require(START_VIDEO());
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 24);
    SDL_GL_SetAttribute(SDL_GL_STENCIL_SIZE, 8);
    SDL_Window *window = OPEN_WINDOW(place ? 640 : 1, place ? 480 : 1);
    require(window && SDL_GL_CreateContext(window));
    SDL_GL_SetSwapInterval(0);
    return window;
}

static void swap_and_poll(void *window) {
    SDL_GL_SwapWindow(window);
    SDL_PumpEvents();
}

static void *find(const char *name) {
    return (void *)SDL_GL_GetProcAddress(name);
}

static int take_motion(void *window, int timeout_ms) {
    int motions = 0;
    (void)window;
    for (SDL_Event event; SDL_WaitEventTimeout(&event, timeout_ms); timeout_ms = 0)
        motions += event.type == SDL_EVENT_MOUSE_MOTION;
    return motions;
}

const struct contender contender = {
    .open = open_context, .find = find, .swap_and_poll = swap_and_poll, .take_motion = take_motion};
