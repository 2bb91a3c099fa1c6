/* SDL2 keeps the window and the input; eglctx gives it a context. An argument limits the frames. */
#include <SDL.h>
#include <SDL_syswm.h>
#include <eglctx.h>

#include "gl.h"

static eglctx_desc describe(SDL_Window *window) {
    SDL_SysWMinfo native = {0};
    eglctx_desc desc = {.surface.kind = EGLCTX_SURFACE_NATIVE};
    SDL_VERSION(&native.version);
    SDL_GetWindowWMInfo(window, &native);
    SDL_GetWindowSize(window, &desc.surface.width, &desc.surface.height);
    if (native.subsystem == SDL_SYSWM_WAYLAND) {
        desc.platform = EGLCTX_PLATFORM_WAYLAND;
        desc.native_display = native.info.wl.display;
        desc.surface.native_window = (uintptr_t)native.info.wl.surface;
    } else if (native.subsystem == SDL_SYSWM_X11) {
        desc.platform = EGLCTX_PLATFORM_X11;
        desc.native_display = native.info.x11.display;
        desc.surface.native_window = native.info.x11.window;
    }
    return desc;
}

int main(int argc, char **argv) {
    long frames = argc > 1 ? strtol(argv[1], NULL, 10) : -1;
    SDL_Window *window = SDL_CreateWindow("SDL2", 0, 0, 640, 480, SDL_WINDOW_RESIZABLE);
    eglctx_desc desc = describe(window);
    eglctx_context *context;
    if (eglctx_create(&desc, &context) != EGLCTX_OK) {
        SDL_Log("%s\n%s", SDL_GetError(), eglctx_error_message());
        return 1;
    }
    eglctx_surface *surface = eglctx_get_surface(context);
    struct gl gl = gl_load();
    unsigned char pixel[4] = {0};
    for (long frame = 0; frame != frames; frame++) {
        for (SDL_Event event; SDL_PollEvent(&event);) {
            if (event.type == SDL_WINDOWEVENT && event.window.event == SDL_WINDOWEVENT_SIZE_CHANGED)
                (void)eglctx_surface_set_size(surface, event.window.data1, event.window.data2);
            if (event.type == SDL_QUIT)
                frames = frame + 1;
        }
        gl.ClearColor(0.2F, 0.4F, 0.6F, 1);
        gl.Clear(GL_COLOR_BUFFER_BIT);
        gl.ReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
        if (eglctx_swap(surface) != EGLCTX_OK)
            break;
    }
    SDL_Log("pixel %d,%d,%d", pixel[0], pixel[1], pixel[2]);
    eglctx_destroy(context); /* before the window and its connection */
    SDL_DestroyWindow(window);
    SDL_Quit();
    return 0;
}
