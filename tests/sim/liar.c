/* The system's EGL with the one fault that TEST_LIE names, for the self-test to find. */
#define EGL_NO_X11
#include <EGL/egl.h>
#include <GL/gl.h>
#include <dlfcn.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))find_real(#name))

static void (*find_real(const char *name))(void) {
    void *library = dlopen("libEGL.so.1", RTLD_LAZY);
    return ((PFNEGLGETPROCADDRESSPROC)dlsym(library, "eglGetProcAddress"))(name);
}

static bool tells(const char *lie) {
    const char *chosen = getenv("TEST_LIE");
    return chosen && strcmp(chosen, lie) == 0;
}

EGLBoolean eglInitialize(EGLDisplay dpy, EGLint *major, EGLint *minor) {
    if (tells("crash-at-start"))
        (void)raise(SIGKILL);
    return REAL(eglInitialize)(dpy, major, minor);
}

EGLContext eglCreateContext(EGLDisplay dpy, EGLConfig config, EGLContext share_context,
                            const EGLint *attrib_list) {
    while (share_context && tells("hang-when-sharing"))
        pause();
    if (share_context && tells("exit-when-sharing"))
        _exit(0);
    return REAL(eglCreateContext)(dpy, config, tells("no-sharing") ? NULL : share_context,
                                  attrib_list);
}

/* It makes a linear surface, and the query below says sRGB. */
static EGLSurface false_srgb_surface;

EGLSurface eglCreatePbufferSurface(EGLDisplay dpy, EGLConfig config, const EGLint *attrib_list) {
    EGLint attribs[64] = {EGL_NONE};
    bool asks_srgb = false;
    for (size_t i = 0; attrib_list[i] != EGL_NONE; i += 2) {
        bool is_srgb = attrib_list[i] == EGL_GL_COLORSPACE && tells("srgb");
        asks_srgb |= is_srgb;
        attribs[i] = attrib_list[i];
        attribs[i + 1] = is_srgb ? EGL_GL_COLORSPACE_LINEAR : attrib_list[i + 1];
        attribs[i + 2] = EGL_NONE;
        if (attribs[i] == EGL_WIDTH && attribs[i + 1] > 64 && tells("old-size"))
            attribs[i + 1] = 64;
    }
    EGLSurface surface = REAL(eglCreatePbufferSurface)(dpy, config, attribs);
    false_srgb_surface = asks_srgb ? surface : NULL;
    return surface;
}

EGLBoolean eglQuerySurface(EGLDisplay dpy, EGLSurface surface, EGLint attribute, EGLint *value) {
    if (surface != false_srgb_surface || attribute != EGL_GL_COLORSPACE)
        return REAL(eglQuerySurface)(dpy, surface, attribute, value);
    *value = EGL_GL_COLORSPACE_SRGB;
    return EGL_TRUE;
}

static void enable(GLenum capability) {
    bool is_ignored = (capability == GL_DEPTH_TEST && tells("depth")) ||
                      (capability == GL_FRAMEBUFFER_SRGB && tells("srgb"));
    if (!is_ignored)
        REAL(glEnable)(capability);
}

static void get_integers(GLenum name, GLint *values) {
    REAL(glGetIntegerv)(name, values);
    if (name == GL_CONTEXT_FLAGS && tells("debug"))
        *values |= GL_CONTEXT_FLAG_DEBUG_BIT;
}

static void do_nothing(void) {}

__eglMustCastToProperFunctionPointerType eglGetProcAddress(const char *procname) {
    if (strcmp(procname, "glEnable") == 0)
        return (void (*)(void))enable;
    if (strcmp(procname, "glDrawArrays") == 0 && tells("no-triangles"))
        return do_nothing;
    if (strcmp(procname, "glGetIntegerv") == 0)
        return (void (*)(void))get_integers;
    return find_real(procname);
}
