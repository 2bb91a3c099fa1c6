#include "driver.h"

#include <link.h>
#include <sys/wait.h>
#include <unistd.h>

#include "plain.h"

struct driver driver;

static EGLDisplay display;

/* By a node if it has one, because eglctx counts a GPU that two vendors list only once. */
static void name_device(EGLDeviceEXT device, int index) {
    PFNEGLQUERYDEVICESTRINGEXTPROC query =
        (PFNEGLQUERYDEVICESTRINGEXTPROC)plain_function("eglQueryDeviceStringEXT");
    const char *node = query(device, EGL_DRM_RENDER_NODE_FILE_EXT);
    if (!node)
        node = query(device, EGL_DRM_DEVICE_FILE_EXT);
    if (node)
        (void)snprintf(driver.device, sizeof driver.device, "%s", node);
    else
        (void)snprintf(driver.device, sizeof driver.device, "%d", index);
}

static EGLDisplay start_display(void) {
    const char *chosen = getenv("TEST_EGL_DEVICE");
    if (!chosen)
        return plain_headless_display();

    int index = (int)strtol(chosen, NULL, 10);
    EGLDeviceEXT device = plain_device(index);
    if (!device)
        return NULL;
    name_device(device, index);
    return plain_display(EGL_PLATFORM_DEVICE_EXT, device, NULL);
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

/* From the top, because NVIDIA gives no more than it is asked for. */
static void ask_about_api(eglctx_api api) {
    static const eglctx_flags flags[] = {
        EGLCTX_DEBUG,        EGLCTX_ROBUST_ACCESS,       EGLCTX_LOSE_ON_RESET, EGLCTX_NO_ERROR,
        EGLCTX_LOW_PRIORITY, EGLCTX_NO_FLUSH_ON_RELEASE, EGLCTX_HIGH_PRIORITY};
    for (int number = 46; number >= (api == EGLCTX_GL_CORE ? 32 : 20); number--) {
        eglctx_version version = {api, number / 10, number % 10};
        struct seen_context seen = try_plain_context(display, version, 0);
        if (seen.api != api)
            continue;
        driver.highest[api] = seen.version;
        for (size_t i = 0; i < COUNT(flags); i++)
            driver.grants[api] |= try_plain_context(display, version, flags[i]).flags & flags[i];
        return;
    }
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

static void ask_about_renderer(void) {
    static const char *const software[] = {"llvmpipe", "softpipe", "SwiftShader"};
    EGLContext context = plain_context(display, NULL, gles_if_any(2, 0), 0);
    if (!context || !PLAIN(eglMakeCurrent)(display, NULL, NULL, context))
        return;
    (void)snprintf(driver.renderer, sizeof driver.renderer, "%s", PLAIN(glGetString)(GL_RENDERER));
    driver.is_hardware = true;
    for (size_t i = 0; i < COUNT(software); i++)
        driver.is_hardware &= !strstr(driver.renderer, software[i]);

    GLint limits[2] = {0};
    PLAIN(glGetIntegerv)(GL_MAX_VIEWPORT_DIMS, limits);
    driver.largest_size = limits[0];
    driver.has_multisampled_pbuffers = holds_a_picture(make_pbuffer(4, EGL_GL_COLORSPACE_LINEAR));
}

static void ask_driver(void) {
    if (!plain_function("eglQueryString"))
        return;
    driver.has_wayland = plain_has_extension(NULL, "_platform_wayland");
    display = start_display();
    if (!display)
        return;
    driver.is_mesa = strstr(PLAIN(eglQueryString)(display, EGL_VENDOR), "Mesa Project") != NULL;
    driver.has_srgb_pbuffers = make_pbuffer(0, EGL_GL_COLORSPACE_SRGB) != NULL;
    driver.has_gles_1 = has_gles_1();
    driver.loads_dri_driver = dl_iterate_phdr(is_dri_driver, NULL);
    for (eglctx_api api = EGLCTX_GL_CORE; api <= EGLCTX_GLES; api++)
        ask_about_api(api);
    ask_about_renderer();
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
