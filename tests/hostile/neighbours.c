/* Other code in the process: the host's own EGL and GLX, a second eglctx, fork. */
#include "screen.h"

#include <GL/glx.h>
#include <dlfcn.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

struct host {
    EGLDisplay display;
    EGLContext context;
};

static struct host start_host(EGLenum platform, void *native) {
    struct host host = {eglGetPlatformDisplay(platform, native, NULL), NULL};
    assert_true(eglInitialize(host.display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    host.context = eglCreateContext(host.display, EGL_NO_CONFIG_KHR, NULL, NULL);
    assert_true(eglMakeCurrent(host.display, NULL, NULL, host.context));
    glClearStencil(42);
    return host;
}

static void assert_host_lives_and_end_it(struct host host) {
    GLint stencil = 0;
    assert_true(eglMakeCurrent(host.display, NULL, NULL, host.context));
    glGetIntegerv(GL_STENCIL_CLEAR_VALUE, &stencil);
    assert_int_equal(stencil, 42);
    assert_true(eglMakeCurrent(host.display, NULL, NULL, NULL) &&
                eglDestroyContext(host.display, host.context));
    assert_true(eglTerminate(host.display));
}

TEST(a_host_that_came_first_survives_us) {
    for (int angle = 0; angle < 2; angle++) {
        eglctx_desc desc = {.platform = EGLCTX_PLATFORM_SURFACELESS,
                            .egl_libraries = {angle ? getenv("TEST_ANGLE") : NULL}};
        eglctx_shutdown();
        struct host host = start_host(EGL_PLATFORM_SURFACELESS_MESA, NULL);
        desc.require = EGLCTX_HARDWARE;
        assert_fails(attempt(desc), UNSUPPORTED, "software");
        assert_ptr_equal(eglGetCurrentContext(), host.context);
        assert_int_equal(eglQueryAPI(), EGL_OPENGL_API);
        assert_ok(eglctx_release_current());
        assert_ptr_equal(eglGetCurrentContext(), host.context);
        desc.require = 0;
        eglctx_context *context = make(desc);
        assert_true(angle || eglctx_get_info(context)->egl_display == host.display);
        drop(context);
        eglctx_shutdown();
        assert_host_lives_and_end_it(host);
    }
}

TEST(a_host_that_came_second_survives_us) {
    eglctx_context *context = make((eglctx_desc){.surface = OFFSCREEN(2, 2)});
    struct host host = start_host(EGL_PLATFORM_SURFACELESS_MESA, NULL);
    assert_fails(eglctx_swap(eglctx_get_surface(context)), INVALID, "not current");
    drop(context);
    eglctx_shutdown(); /* it sees the host's context, which is current */
    assert_ptr_equal(eglGetCurrentContext(), host.context);
    assert_host_lives_and_end_it(host);
}

TEST(a_host_on_the_same_x_connection_survives_us) {
    Display *display = XOpenDisplay(NULL);
    eglctx_context *context =
        make((eglctx_desc){.platform = EGLCTX_PLATFORM_X11, .native_display = display});
    struct host host = start_host(EGL_PLATFORM_X11_KHR, display);
    assert_ok(eglctx_make_current(context, NULL));
    drop(context);
    assert_host_lives_and_end_it(host);
    XCloseDisplay(display);
}

TEST(a_current_glx_context_is_named_and_left_working) {
    Display *display = XOpenDisplay(NULL);
    int count;
    GLXFBConfig *configs = glXChooseFBConfig(display, 0, (int[]){None}, &count);
    GLXContext glx = glXCreateNewContext(display, *configs, GLX_RGBA_TYPE, NULL, True);
    assert_true(glXMakeContextCurrent(display, None, None, glx));
    assert_fails(attempt((eglctx_desc){0}), BUSY, "GLX");
    assert_fails(attempt((eglctx_desc){.egl_libraries = {getenv("TEST_ANGLE")}}), BUSY, "GLX");
    assert_ptr_equal(glXGetCurrentContext(), glx);
    assert_non_null(glGetString(GL_VERSION));
    glXMakeContextCurrent(display, None, None, NULL);
    glXDestroyContext(display, glx);
    XFree(configs);
    XCloseDisplay(display);
    assert_ok(attempt((eglctx_desc){0}));
}

static struct {
    void *handle, *(*open)(void);
    bool (*bind)(void *);
    const char *(*library_name)(void *);
    void (*close)(void *, bool);
    pthread_barrier_t step;
} plugin;

static void load_plugin(void) {
    assert_non_null(plugin.handle = dlopen(PLUGIN, RTLD_NOW));
    plugin.open = dlsym(plugin.handle, "plugin_open");
    plugin.bind = dlsym(plugin.handle, "plugin_bind");
    plugin.library_name = dlsym(plugin.handle, "plugin_library_name");
    plugin.close = dlsym(plugin.handle, "plugin_close");
}

/* The record of an EGL library stays for good, and the library's name lies in it. So this keeps a
 * leak checker from reporting that record, and no other block of the plug-in's. */
static void close_in_plugin(void *context) {
    static const char *volatile lasting_records[2];
    static size_t count;
    lasting_records[count++ % COUNT(lasting_records)] = plugin.library_name(context);
    plugin.close(context, true);
}

TEST(two_copies_of_eglctx_share_a_display) {
    eglctx_shutdown();
    load_plugin();
    eglctx_context *ours = make((eglctx_desc){.surface = OFFSCREEN(2, 2)});
    fill(0x123456ff);
    void *theirs = plugin.open();
    assert_non_null(theirs);
    assert_ptr_not_equal(eglGetCurrentContext(), eglctx_get_info(ours)->egl_context);
    drop(make((eglctx_desc){0}));
    assert_true(plugin.bind(theirs));
    close_in_plugin(theirs);
    assert_ok(eglctx_make_current(ours, eglctx_get_surface(ours)));
    assert_pixel(0, 0, 0x123456ff);
    dlclose(plugin.handle);
}

static void *use_plugin_and_linger(void *unused) {
    void *context = plugin.open();
    if (context)
        close_in_plugin(context);
    pthread_barrier_wait(&plugin.step);
    pthread_barrier_wait(&plugin.step);
    return context ? &plugin : unused;
}

TEST(a_plug_in_can_be_unloaded_while_its_threads_live_on) {
    pthread_t thread;
    void *worked;
    load_plugin();
    pthread_barrier_init(&plugin.step, NULL, 2);
    assert_int_equal(pthread_create(&thread, NULL, use_plugin_and_linger, NULL), 0);
    pthread_barrier_wait(&plugin.step);
    dlclose(plugin.handle);
    void *still_loaded = dlopen(PLUGIN, RTLD_NOW | RTLD_NOLOAD);
    pthread_barrier_wait(&plugin.step);
    pthread_join(thread, &worked);
    assert_null(still_loaded);
    assert_non_null(worked);
}

static int result_in_child(eglctx_context *inherited) {
    int status = -1;
    pid_t child = fork();
    if (!child) {
        eglctx_context *context;
        uint8_t pixel[4] = {0};
        eglctx_destroy(inherited);
        eglctx_shutdown();
        eglctx_result result = eglctx_create(&(eglctx_desc){.surface = OFFSCREEN(2, 2)}, &context);
        if (result)
            _exit(strstr(eglctx_error_message(), "fork") ? (int)result : 99);
        fill(0xff0000ff);
        GL(ReadPixels)(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
        _exit(pixel[0] == 0xff ? 0 : 99);
    }
    waitpid(child, &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

TEST(a_forked_child_fails_at_once_unless_shut_down_before) {
    eglctx_context *context = make((eglctx_desc){0});
    assert_int_equal(result_in_child(context), EGLCTX_ERROR_SYSTEM);
    drop(context);
    assert_int_equal(result_in_child(NULL), EGLCTX_ERROR_SYSTEM);
    eglctx_shutdown();
    assert_int_equal(result_in_child(NULL), EGLCTX_OK);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(a_host_that_came_first_survives_us),
        RUN(a_host_that_came_second_survives_us),
        RUN(a_host_on_the_same_x_connection_survives_us),
        RUN(a_current_glx_context_is_named_and_left_working),
        RUN(two_copies_of_eglctx_share_a_display),
        RUN(a_plug_in_can_be_unloaded_while_its_threads_live_on),
        RUN(a_forked_child_fails_at_once_unless_shut_down_before),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
