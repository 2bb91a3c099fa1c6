/* An EGL library that prints who called eglCreateContext. The system's EGL does all the work. */
#include <EGL/egl.h>
#include <dlfcn.h>
#include <execinfo.h>
#include <string.h>
#include <unistd.h>

EGLContext eglCreateContext(EGLDisplay dpy, EGLConfig config, EGLContext share_context,
                            const EGLint *attrib_list) {
    enum { MOST_FRAMES = 64 };
    void *frames[MOST_FRAMES];
    backtrace_symbols_fd(frames, backtrace(frames, MOST_FRAMES), STDOUT_FILENO);

    void *address = dlsym(dlopen("libEGL.so.1", RTLD_LAZY), "eglCreateContext");
    PFNEGLCREATECONTEXTPROC create;
    memcpy(&create, &address, sizeof create);
    return create(dpy, config, share_context, attrib_list);
}
