#include "hosts.h"

#include <GL/glx.h>
#include <dlfcn.h>

enum { ANGLE_PLATFORM = 0x3202, ANGLE_TYPE = 0x3203, ANGLE_OPENGL = 0x320D };
enum { ANGLE_NATIVE_PLATFORM = 0x348F };

static struct {
    enum host_kind kind;
    void *library;
    Display *x11;
    EGLDisplay display;
    EGLContext context;
    EGLSurface draw, read;
    GLXContext glx;
    GLXPbuffer glx_draw, glx_read;
} host;

const char *host_library(void) {
    return host.kind == ANGLE_HOST ? getenv("TEST_ANGLE") : "libEGL.so.1";
}

EGLDisplay host_display(void) {
    return host.display;
}

EGLContext host_context(void) {
    return host.context;
}

eglctx_proc host_function(const char *name) {
    return ((PFNEGLGETPROCADDRESSPROC)dlsym(host.library, "eglGetProcAddress"))(name);
}

static EGLDisplay get_host_display(void) {
    const EGLint angle[] = {ANGLE_TYPE, ANGLE_OPENGL, ANGLE_NATIVE_PLATFORM,
                            EGL_PLATFORM_SURFACELESS_MESA, EGL_NONE};
    PFNEGLGETPLATFORMDISPLAYEXTPROC get =
        (PFNEGLGETPLATFORMDISPLAYEXTPROC)host_function("eglGetPlatformDisplayEXT");
    if (host.kind == ANGLE_HOST)
        return get(ANGLE_PLATFORM, NULL, angle);
    if (host.kind == X11_HOST)
        return get(EGL_PLATFORM_X11_KHR, host.x11, NULL);
    return get(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
}

static void start_egl_host(void) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE,
                             EGL_PBUFFER_BIT,
                             EGL_RENDERABLE_TYPE,
                             EGL_OPENGL_ES2_BIT,
                             EGL_ALPHA_SIZE,
                             8,
                             EGL_NONE};
    const EGLint size[] = {EGL_WIDTH, 4, EGL_HEIGHT, 4, EGL_NONE};
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    EGLConfig config;
    EGLint count = 0;
    host.display = get_host_display();
    assert_true(HOST(eglInitialize)(host.display, NULL, NULL));
    assert_true(HOST(eglBindAPI)(EGL_OPENGL_ES_API));
    assert_true(HOST(eglChooseConfig)(host.display, wanted, &config, 1, &count) && count == 1);
    host.context = HOST(eglCreateContext)(host.display, config, NULL, version);
    host.draw = HOST(eglCreatePbufferSurface)(host.display, config, size);
    host.read = HOST(eglCreatePbufferSurface)(host.display, config, size);
}

static void start_glx_host(void) {
    const int wanted[] = {GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, GLX_DOUBLEBUFFER, False, None};
    const int size[] = {GLX_PBUFFER_WIDTH, 4, GLX_PBUFFER_HEIGHT, 4, None};
    int count;
    GLXFBConfig *configs = glXChooseFBConfig(host.x11, 0, wanted, &count);
    assert_non_null(configs);
    host.glx = glXCreateNewContext(host.x11, *configs, GLX_RGBA_TYPE, NULL, True);
    host.glx_draw = glXCreatePbuffer(host.x11, *configs, size);
    host.glx_read = glXCreatePbuffer(host.x11, *configs, size);
    XFree(configs);
    assert_true(eglBindAPI(EGL_OPENGL_ES_API));
}

void bind_host(void) {
    if (host.kind == GLX_HOST) {
        assert_true(glXMakeContextCurrent(host.x11, host.glx_draw, host.glx_read, host.glx));
        return;
    }
    assert_true(HOST(eglBindAPI)(EGL_OPENGL_ES_API));
    assert_true(HOST(eglMakeCurrent)(host.display, host.draw, host.read, host.context));
}

void start_host(enum host_kind kind) {
    memset(&host, 0, sizeof host);
    host.kind = kind;
    host.library = dlopen(host_library(), RTLD_LAZY);
    assert_non_null(host.library);
    host.x11 = XOpenDisplay(NULL);
    if (kind == GLX_HOST)
        start_glx_host();
    else
        start_egl_host();
    bind_host();
    HOST(glClearStencil)(42);
    HOST(glEnable)(0);
}

void assert_host_is_current(void) {
    if (host.kind == GLX_HOST) {
        assert_ptr_equal(glXGetCurrentContext(), host.glx);
        assert_int_equal(glXGetCurrentDrawable(), host.glx_draw);
        assert_int_equal(glXGetCurrentReadDrawable(), host.glx_read);
    }
    assert_ptr_equal(HOST(eglGetCurrentContext)(), host.context);
    assert_ptr_equal(HOST(eglGetCurrentSurface)(EGL_DRAW), host.draw);
    assert_ptr_equal(HOST(eglGetCurrentSurface)(EGL_READ), host.read);
    assert_int_equal(HOST(eglQueryAPI)(), EGL_OPENGL_ES_API);
    GLint stencil = 0;
    HOST(glGetIntegerv)(GL_STENCIL_CLEAR_VALUE, &stencil);
    assert_int_equal(stencil, 42);
    assert_int_equal(HOST(glGetError)(), GL_INVALID_ENUM);
    assert_int_equal(HOST(glGetError)(), GL_NO_ERROR);
    /* ANGLE answers those from its own memory; only a status comes from the driver beneath. */
    GLsync fence = HOST(glFenceSync)(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    HOST(glFinish)();
    assert_int_equal(HOST(glClientWaitSync)(fence, 0, 0), GL_ALREADY_SIGNALED);
    HOST(glDeleteSync)(fence);
    HOST(glEnable)(0);
}

void end_host(void) {
    if (host.kind == GLX_HOST) {
        glXMakeContextCurrent(host.x11, None, None, NULL);
        glXDestroyPbuffer(host.x11, host.glx_draw);
        glXDestroyPbuffer(host.x11, host.glx_read);
        glXDestroyContext(host.x11, host.glx);
    } else {
        assert_true(HOST(eglMakeCurrent)(host.display, NULL, NULL, NULL));
        HOST(eglDestroyContext)(host.display, host.context);
        HOST(eglDestroySurface)(host.display, host.draw);
        HOST(eglDestroySurface)(host.display, host.read);
        /* The surfaceless display stays, as ANGLE may be running on it. */
        assert_true(host.kind != X11_HOST || HOST(eglTerminate)(host.display));
    }
    XCloseDisplay(host.x11);
    eglctx_shutdown();
}
