/* Survives a GPU reset. On ANGLE it causes one, to show that. */
#include <eglctx.h>
#include <stdio.h>

#include "gl.h"

/* Everything that lives in the context, and so must be made again after a reset. */
static bool upload(const eglctx_context *context) {
    static const float corners[] = {-0.8F, -0.8F, 0.8F, -0.8F, 0, 0.8F};
    return gl_setup(context,
                    "attribute vec2 position; void main() { gl_Position = vec4(position, 0, 1); }",
                    "void main() { COLOR = vec4(0, 1, 0, 1); }", corners, 3);
}

static void provoke_reset(const eglctx_context *context) {
    enum { GUILTY = 0x8253, INNOCENT };
    if (eglctx_has_extension(context, "GL_CHROMIUM_lose_context"))
        ((void(EGLCTX_CALL *)(unsigned, unsigned))eglctx_get_proc_address("glLoseContextCHROMIUM"))(
            GUILTY, INNOCENT);
}

/* A reset may still be under way when it is reported, so the first tries can fail. A real program
 * would wait a little between them. */
static eglctx_result recreate(eglctx_context *context) {
    eglctx_result result = EGLCTX_ERROR_CONTEXT_LOST;
    for (int tries = 0; tries < 10 && result != EGLCTX_OK; tries++)
        result = eglctx_recreate(context, NULL);
    return result;
}

int main(void) {
    eglctx_context *context;
    eglctx_desc desc = {
        .versions = {{EGLCTX_GLES, 2, 0}},
        .require = EGLCTX_LOSE_ON_RESET,
        .surface = {.kind = EGLCTX_SURFACE_OFFSCREEN, .width = 64, .height = 64},
    };
    eglctx_result result = eglctx_create(&desc, &context);
    bool ready = false;
    for (int frame = 0; frame < 4 && result == EGLCTX_OK; frame++) {
        struct gl gl = gl_load();
        unsigned char pixel[4] = {0};
        ready = ready || upload(context);
        gl.Clear(GL_COLOR_BUFFER_BIT);
        gl.DrawArrays(GL_TRIANGLES, 0, 3);
        gl.ReadPixels(32, 32, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
        printf("frame %d: green %d\n", frame, pixel[1]);
        if (frame == 1)
            provoke_reset(context);

        result = eglctx_swap(eglctx_get_surface(context));
        if (result == EGLCTX_ERROR_CONTEXT_LOST) {
            eglctx_reset cause;
            (void)eglctx_check_reset(context, &cause);
            printf("the GPU was reset%s\n", cause == EGLCTX_RESET_GUILTY ? ", by us" : "");
            result = recreate(context);
            ready = false;
        }
    }
    if (result != EGLCTX_OK)
        (void)fprintf(stderr, "%s\n", eglctx_error_message());
    eglctx_destroy(context);
    return result != EGLCTX_OK;
}
