/* A spinning triangle in a window: on Wayland, X11, a bare console or Windows. */
#include <eglctx.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "gl.h"

static const float corners[] = {0, 0.8F, -0.69F, -0.4F, 0.69F, -0.4F};
static const char vertex[] =
    "attribute vec2 position; uniform vec4 turn; varying vec3 color;"
    "void main() {"
    "  color = vec3(0.35 + 0.8 * position.y, 0.4 - position.x, 0.4 + position.x);"
    "  gl_Position = vec4(mat2(turn.x, turn.y, -turn.y, turn.x) * position * turn.zw, 0, 1);"
    "}";
static const char fragment[] = "varying vec3 color; void main() { COLOR = vec4(color, 1); }";

/* An argument ends it after that many frames, for a console, which has no input. */
int main(int argc, char **argv) {
    long frames = argc > 1 ? strtol(argv[1], NULL, 10) : -1;
    eglctx_context *context;
    eglctx_desc desc = {
        .versions = {{EGLCTX_GL_CORE, 3, 3}, {EGLCTX_GLES, 2, 0}},
        .surface = {.kind = EGLCTX_SURFACE_WINDOW, .title = "Triangle", .resizable = true},
    };
    if (eglctx_create(&desc, &context) != EGLCTX_OK) {
        (void)fprintf(stderr, "%s\n", eglctx_error_message());
        return 1;
    }
    eglctx_surface *window = eglctx_get_surface(context);
    const eglctx_surface_info *size = eglctx_surface_get_info(window);
    struct gl gl = gl_load();
    int turn = gl.GetUniformLocation(gl_setup(context, vertex, fragment, corners, 3), "turn");

    eglctx_result result = EGLCTX_OK;
    for (long frame = 0; frame != frames && result == EGLCTX_OK; frame++) {
        for (eglctx_event event; eglctx_poll_event(context, &event, 0);)
            if (event.type == EGLCTX_EVENT_CLOSE || event.key == EGLCTX_KEY_ESCAPE)
                frames = frame + 1;
        float angle = (float)frame / 100, aspect = (float)size->height / (float)size->width;
        gl.Viewport(0, 0, size->pixel_width, size->pixel_height);
        gl.ClearColor(0.06F, 0.07F, 0.2F, 1);
        gl.Clear(GL_COLOR_BUFFER_BIT);
        gl.Uniform4f(turn, cosf(angle), sinf(angle), aspect, 1);
        gl.DrawArrays(GL_TRIANGLES, 0, 3);
        result = eglctx_swap(window);
    }
    if (result != EGLCTX_OK)
        (void)fprintf(stderr, "%s\n", eglctx_error_message());
    eglctx_destroy(context);
    eglctx_shutdown(); /* Wine can crash at exit while the driver still has work */
    return result != EGLCTX_OK;
}
