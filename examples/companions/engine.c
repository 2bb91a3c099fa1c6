/* An engine keeps its own EGLDisplay, its own context for loading, and its own X11 window. eglctx
 * makes the context that draws, picks its config, and looks after the window's surface. An argument
 * ends the program after that many frames. */
#include <EGL/egl.h>
#include <X11/Xlib.h>
#include <eglctx.h>
#include <stdio.h>
#include <stdlib.h>

#include "gl.h"

struct engine {
    Display *connection;
    Window window;
    EGLDisplay display;
    EGLContext loader;
    unsigned texture;
};

/* All of this is the engine's old code, and eglctx has no part in it. */
static bool start_engine(struct engine *engine) {
    static const EGLint gles_2[] = {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE};
    engine->connection = XOpenDisplay(NULL);
    if (!engine->connection)
        return false;
    engine->window = XCreateSimpleWindow(engine->connection, DefaultRootWindow(engine->connection),
                                         0, 0, 400, 300, 0, 0, 0);
    XSelectInput(engine->connection, engine->window, StructureNotifyMask | KeyPressMask);
    XMapWindow(engine->connection, engine->window);

    engine->display = eglGetDisplay(engine->connection);
    if (!eglInitialize(engine->display, NULL, NULL))
        return false;
    engine->loader = eglCreateContext(engine->display, NULL, EGL_NO_CONTEXT, gles_2);
    return engine->loader && eglMakeCurrent(engine->display, NULL, NULL, engine->loader);
}

static void load_texture(struct engine *engine) {
    struct gl gl;
#define LOAD(type, name, parameters) gl.name = (type(*) parameters)eglGetProcAddress("gl" #name);
    GL_FUNCTIONS(LOAD)
    gl.GenTextures(1, &engine->texture);
    gl.BindTexture(GL_TEXTURE_2D, engine->texture);
    gl.TexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                  (unsigned char[]){51, 102, 153, 255});
    gl.Finish(); /* another context may use only what has completed */
}

/* Returns false once a key has been pressed. */
static bool take_events(const struct engine *engine, eglctx_surface *surface) {
    while (XPending(engine->connection)) {
        XEvent event;
        XNextEvent(engine->connection, &event);
        if (event.type == KeyPress)
            return false;
        if (event.type == ConfigureNotify)
            eglctx_surface_set_size(surface, event.xconfigure.width, event.xconfigure.height);
    }
    return true;
}

/* Fills the window with the loader's texture. */
static eglctx_result play(const struct engine *engine, eglctx_context *context, long frames) {
    static const float corners[] = {-1, -1, 1, -1, 1, 1, -1, 1};
    struct gl gl = gl_load();
    gl_setup(context,
             "attribute vec2 position; void main() { gl_Position = vec4(position, 0, 1); }",
             "uniform sampler2D picture; void main() { COLOR = texture2D(picture, vec2(0.5)); }",
             corners, 4);
    gl.BindTexture(GL_TEXTURE_2D, engine->texture);

    eglctx_surface *surface = eglctx_get_surface(context);
    const eglctx_surface_info *size = eglctx_surface_get_info(surface);
    eglctx_result result = EGLCTX_OK;
    unsigned char pixel[4] = {0};
    for (long frame = 0; frame != frames && !result && take_events(engine, surface); frame++) {
        gl.Viewport(0, 0, size->pixel_width, size->pixel_height);
        gl.DrawArrays(GL_TRIANGLE_FAN, 0, 4);
        gl.ReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
        result = eglctx_swap(surface);
    }
    printf("pixel %d,%d,%d\n", pixel[0], pixel[1], pixel[2]);
    return result;
}

int main(int argc, char **argv) {
    struct engine engine = {0};
    if (!start_engine(&engine)) {
        (void)fprintf(stderr, "the engine needs an X server, and EGL with GLES 2\n");
        return 1;
    }
    load_texture(&engine);

    static const EGLint engines_list[] = {EGL_RED_SIZE, 8, EGL_DEPTH_SIZE, 16, EGL_NONE};
    const eglctx_desc desc = {
        .egl_display = engine.display,
        .egl_share_context = engine.loader,
        .egl_config_attribs = engines_list,
        .prefer = EGLCTX_DEBUG,
        .surface = {.kind = EGLCTX_SURFACE_NATIVE, .native_window = engine.window},
    };
    eglctx_context *context = NULL;
    eglctx_result result = eglctx_create(&desc, &context);
    if (!result)
        result = play(&engine, context, argc > 1 ? strtol(argv[1], NULL, 10) : -1);
    if (result)
        (void)fprintf(stderr, "%s\n", eglctx_error_message());

    eglctx_destroy(context); /* first, because the display and the window must outlive it */
    eglDestroyContext(engine.display, engine.loader);
    eglTerminate(engine.display);
    XCloseDisplay(engine.connection);
    return result != EGLCTX_OK;
}
