/* Usage: PROGRAM one|readme|samples
 * Makes one surfaceless context, or five offscreen ones in turn. It is built twice: on eglctx, and
 * with FLOOR as the least plain EGL on the surfaceless platform. */
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum request { ONE, README, SAMPLES };

static void require(bool holds) {
    if (!holds)
        exit(1);
}

#ifdef FLOOR
#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

static EGLConfig choose_config(EGLDisplay display, int samples) {
    const EGLint format[] = {EGL_SURFACE_TYPE,
                             EGL_PBUFFER_BIT,
                             EGL_RENDERABLE_TYPE,
                             EGL_OPENGL_BIT,
                             EGL_ALPHA_SIZE,
                             8,
                             EGL_DEPTH_SIZE,
                             24,
                             EGL_STENCIL_SIZE,
                             8,
                             EGL_SAMPLES,
                             samples,
                             EGL_NONE};
    EGLConfig config = NULL;
    EGLint count = 0;
    require(eglChooseConfig(display, format, &config, 1, &count) && count == 1);
    return config;
}

static void make_context(enum request request) {
    static EGLDisplay display;
    if (!display) {
        display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
        require(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    }
    EGLConfig config = request == ONE ? NULL : choose_config(display, request == SAMPLES ? 4 : 0);
    const EGLint attribs[] = {
        EGL_CONTEXT_MAJOR_VERSION, 3,       EGL_CONTEXT_MINOR_VERSION, 3, EGL_CONTEXT_OPENGL_DEBUG,
        request == README,         EGL_NONE};
    EGLContext context = eglCreateContext(display, config, NULL, attribs);
    const EGLint size[] = {EGL_WIDTH, 64, EGL_HEIGHT, 64, EGL_NONE};
    EGLSurface surface = config ? eglCreatePbufferSurface(display, config, size) : NULL;
    require(context && eglMakeCurrent(display, surface, surface, context));
    if (request == ONE)
        return;
    eglMakeCurrent(display, NULL, NULL, NULL);
    eglDestroySurface(display, surface);
    eglDestroyContext(display, context);
}

#else
#include <eglctx.h>

static void make_context(enum request request) {
    eglctx_desc desc = {.versions = {{EGLCTX_GL_CORE, 3, 3}}, .require = EGLCTX_HARDWARE};
    if (request != ONE)
        desc.surface =
            (eglctx_surface_desc){.kind = EGLCTX_SURFACE_OFFSCREEN, .width = 64, .height = 64};
    desc.prefer = request == README ? EGLCTX_DEBUG | EGLCTX_SRGB : 0;
    desc.format.samples = request == SAMPLES ? 4 : 0;
    eglctx_context *context = NULL;
    require(eglctx_create(&desc, &context) == EGLCTX_OK);
    require(eglctx_get_info(context)->format.samples == desc.format.samples);
    if (request != ONE)
        eglctx_destroy(context);
}
#endif

int main(int argc, char **argv) {
    require(argc == 2);
    enum request request = ONE;
    if (strcmp(argv[1], "one") != 0)
        request = strcmp(argv[1], "readme") == 0 ? README : SAMPLES;
    for (int i = 0; i < (request == ONE ? 1 : 5); i++)
        make_context(request);
    return 0;
}
