/* Asks for GL 4.6, falls back, draws with no surface at all, and saves a PNG. */
#include <eglctx.h>
#include <stdio.h>

#include "gl.h"
#include "png.h"

enum { SIZE = 512 };

static const float screen[] = {-1, -1, 3, -1, -1, 3};
static const char vertex[] = "attribute vec2 position; varying vec2 at;"
                             "void main() { at = position; gl_Position = vec4(position, 0, 1); }";
static const char fragment[] =
    "varying vec2 at;"
    "void main() {"
    "  vec2 p = at / 0.7;"
    "  vec3 normal = vec3(p, sqrt(max(0.0, 1.0 - dot(p, p))));"
    "  vec3 light = normalize(vec3(-0.5, 0.6, 0.7));"
    "  vec3 ball = vec3(1.0, 0.45, 0.1) * (0.12 + 0.88 * max(0.0, dot(normal, light)))"
    "            + pow(max(0.0, reflect(-light, normal).z), 40.0);"
    "  vec3 sky = mix(vec3(0.03, 0.05, 0.12), vec3(0.15, 0.3, 0.55), 0.5 + 0.5 * at.y);"
    "  COLOR = vec4(mix(ball, sky, smoothstep(0.992, 1.0, length(p))), 1);"
    "}";

static void print_attempt(void *user, const char *line) {
    (void)user;
    printf("  %s\n", line);
}

int main(int argc, char **argv) {
    const char *path = argc > 1 ? argv[1] : "picture.png";
    eglctx_context *context;
    eglctx_desc desc = {
        .versions = {{EGLCTX_GL_CORE, 4, 6}, {EGLCTX_GL_CORE, 3, 3}, {EGLCTX_GLES, 2, 0}},
        .log = print_attempt,
    };
    if (eglctx_create(&desc, &context) != EGLCTX_OK) {
        (void)fprintf(stderr, "%s\n", eglctx_error_message());
        return 1;
    }

    static unsigned char pixels[SIZE * SIZE * 4];
    struct gl gl = gl_load();
    unsigned texture, framebuffer;
    gl.GenTextures(1, &texture);
    gl.BindTexture(GL_TEXTURE_2D, texture);
    gl.TexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, SIZE, SIZE, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    gl.GenFramebuffers(1, &framebuffer);
    gl.BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    gl.FramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    gl.Viewport(0, 0, SIZE, SIZE);
    bool linked = gl_setup(context, vertex, fragment, screen, 3);
    gl.DrawArrays(GL_TRIANGLES, 0, 3);
    gl.ReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, pixels);

    bool saved = linked && png_save(path, pixels, SIZE, SIZE);
    printf("%s %s, with %s\n", saved ? "saved" : "could not save", path,
           eglctx_get_info(context)->gl_version);
    eglctx_destroy(context);
    return !saved;
}
