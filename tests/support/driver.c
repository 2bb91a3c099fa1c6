#include "driver.h"

#include <dlfcn.h>
#include <link.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    PLATFORM_ANGLE = 0x3202,
    ANGLE_BACK_END = 0x3203,
    ANGLE_OPENGL = 0x320D,
    ANGLE_VULKAN = 0x3450,
    ANGLE_NATIVE_PLATFORM = 0x348F
};

struct driver driver;

static PFNEGLGETPROCADDRESSPROC find_function;
static EGLDisplay display;

#define PLAIN(name) ((__typeof__(&name))find_function(#name))

static bool has_extension(EGLDisplay of, const char *name) {
    const char *extensions = PLAIN(eglQueryString)(of, EGL_EXTENSIONS);
    return extensions && strstr(extensions, name);
}

static bool start_display(void) {
    PFNEGLGETPLATFORMDISPLAYEXTPROC get_display =
        (PFNEGLGETPLATFORMDISPLAYEXTPROC)find_function("eglGetPlatformDisplayEXT");
    const EGLint angle[] = {ANGLE_BACK_END, on("anglevk") ? ANGLE_VULKAN : ANGLE_OPENGL,
                            ANGLE_NATIVE_PLATFORM, EGL_PLATFORM_SURFACELESS_MESA, EGL_NONE};
    if (!get_display)
        return false;
    display = on("angle") ? get_display(PLATFORM_ANGLE, NULL, angle)
                          : get_display(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    return PLAIN(eglInitialize)(display, NULL, NULL);
}

/* Makes a context current with no surface, and returns its version, or 0. */
static int start_context(EGLenum api, const EGLint *attribs) {
    if (!PLAIN(eglBindAPI)(api))
        return 0;
    EGLContext context = PLAIN(eglCreateContext)(display, NULL, NULL, attribs);
    if (!context || !PLAIN(eglMakeCurrent)(display, NULL, NULL, context))
        return 0;
    const char *version = (const char *)PLAIN(glGetString)(GL_VERSION);
    version += strcspn(version, "0123456789");
    return 10 * (version[0] - '0') + version[2] - '0';
}

static bool has_gles_1(void) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, 0, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT, EGL_NONE};
    EGLConfig config;
    EGLint count = 0;
    return PLAIN(eglChooseConfig)(display, wanted, &config, 1, &count) && count == 1 &&
           PLAIN(eglBindAPI)(EGL_OPENGL_ES_API) &&
           PLAIN(eglCreateContext)(display, config, NULL, NULL);
}

static int is_dri_driver(struct dl_phdr_info *library, size_t size, void *unused) {
    (void)size;
    (void)unused;
    return strstr(library->dlpi_name, "_dri.so") != NULL;
}

static int highest_gles(void) {
    static const EGLint versions[][2] = {{3, 2}, {3, 1}, {3, 0}, {2, 0}};
    int found = 0;
    for (size_t i = 0; i < COUNT(versions) && !found; i++)
        found = start_context(EGL_OPENGL_ES_API,
                              (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, versions[i][0],
                                         EGL_CONTEXT_MINOR_VERSION, versions[i][1], EGL_NONE});
    return found;
}

/* NULL if there is no such pbuffer. */
static EGLSurface make_pbuffer(EGLint samples, EGLint colorspace) {
    const EGLint wanted[] = {
        EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, 0, EGL_ALPHA_SIZE, 8, EGL_SAMPLES,
        samples,          EGL_NONE};
    const EGLint attribs[] = {EGL_WIDTH, 4, EGL_HEIGHT, 4, EGL_GL_COLORSPACE, colorspace, EGL_NONE};
    EGLConfig config;
    EGLint count = 0;
    if (!PLAIN(eglChooseConfig)(display, wanted, &config, 1, &count) || count == 0)
        return NULL;
    return PLAIN(eglCreatePbufferSurface)(display, config, attribs);
}

static bool holds_a_picture(EGLSurface surface) {
    uint8_t pixel[4] = {0};
    if (!surface ||
        !PLAIN(eglMakeCurrent)(display, surface, surface, PLAIN(eglGetCurrentContext)()))
        return false;
    PLAIN(glClearColor)(1, 1, 1, 1);
    PLAIN(glClear)(GL_COLOR_BUFFER_BIT);
    PLAIN(glReadPixels)(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    return pixel[0] == 255;
}

static void ask_driver(void) {
    const char *name = getenv("EGLCTX_EGL_LIBRARY");
    void *library = dlopen(name ? name : "libEGL.so.1", RTLD_LAZY);
    if (!library)
        return;
    find_function = (PFNEGLGETPROCADDRESSPROC)dlsym(library, "eglGetProcAddress");
    driver.has_wayland = has_extension(NULL, "_platform_wayland");
    if (!start_display())
        return;
    driver.has_robustness = has_extension(display, "EGL_EXT_create_context_robustness");
    driver.has_priorities = has_extension(display, "EGL_IMG_context_priority");
    driver.has_srgb_pbuffers = make_pbuffer(0, EGL_GL_COLORSPACE_SRGB) != NULL;
    driver.has_gles_1 = has_gles_1();
    driver.loads_dri_driver = dl_iterate_phdr(is_dri_driver, NULL);
    driver.highest[EGLCTX_GL_COMPAT] = start_context(EGL_OPENGL_API, NULL);
    driver.highest[EGLCTX_GL_CORE] =
        start_context(EGL_OPENGL_API, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 3,
                                                 EGL_CONTEXT_MINOR_VERSION, 2, EGL_NONE});
    driver.highest[EGLCTX_GLES] = highest_gles();
    driver.has_multisampled_pbuffers = holds_a_picture(make_pbuffer(4, EGL_GL_COLORSPACE_LINEAR));
}

/* In a child, because many tests care about what their own process has loaded and initialised. */
__attribute__((constructor)) static void ask_driver_in_child(void) {
    int ends[2];
    if (pipe(ends) != 0)
        abort();
    pid_t child = fork();
    if (child == 0) {
        ask_driver();
        _exit(write(ends[1], &driver, sizeof driver) != sizeof driver);
    }
    close(ends[1]);
    if (read(ends[0], &driver, sizeof driver) != sizeof driver) {
        (void)fputs("the driver crashed under plain EGL\n", stderr);
        abort();
    }
    close(ends[0]);
    waitpid(child, NULL, 0);
}
