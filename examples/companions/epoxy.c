/* libepoxy needs no set-up: it finds the current context in the system's EGL by itself. */
#include <eglctx.h>
#include <epoxy/gl.h>
#include <stdio.h>

int main(void) {
    eglctx_context *context;
    if (eglctx_create(&(eglctx_desc){.surface.kind = EGLCTX_SURFACE_OFFSCREEN}, &context) !=
        EGLCTX_OK) {
        (void)fprintf(stderr, "%s\n", eglctx_error_message());
        return 1;
    }
    GLubyte pixel[4];
    glClearBufferfv(GL_COLOR, 0, (const GLfloat[]){0.2F, 0.4F, 0.6F, 1});
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    printf("pixel %d,%d,%d with version %d\n", pixel[0], pixel[1], pixel[2], epoxy_gl_version());
    eglctx_destroy(context);
    return 0;
}
