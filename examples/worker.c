/* A worker thread uploads a texture through a shared context, and the main thread reads it. */
#include <eglctx.h>
#include <stdio.h>

#include "gl.h"
#include "thread.h"

struct upload {
    eglctx_context *parent;
    unsigned texture;
};

static void upload_texture(void *argument) {
    struct upload *upload = argument;
    eglctx_context *context;
    if (eglctx_create(&(eglctx_desc){.share = upload->parent}, &context) != EGLCTX_OK) {
        (void)fprintf(stderr, "%s\n", eglctx_error_message());
        return;
    }
    struct gl gl = gl_load();
    gl.GenTextures(1, &upload->texture);
    gl.BindTexture(GL_TEXTURE_2D, upload->texture);
    gl.TexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                  (unsigned char[]){51, 102, 153, 255});
    gl.Finish(); /* another context may use only what has completed */
    eglctx_destroy(context);
}

int main(void) {
    struct upload upload = {0};
    if (eglctx_create(NULL, &upload.parent) != EGLCTX_OK) {
        (void)fprintf(stderr, "%s\n", eglctx_error_message());
        return 1;
    }
    thread_join(thread_start(upload_texture, &upload));

    struct gl gl = gl_load();
    unsigned framebuffer;
    unsigned char texel[4] = {0};
    gl.GenFramebuffers(1, &framebuffer);
    gl.BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    gl.FramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, upload.texture, 0);
    gl.ReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, texel);
    printf("pixel %d,%d,%d\n", texel[0], texel[1], texel[2]);
    eglctx_destroy(upload.parent);
    return !upload.texture;
}
