/* An EGL that is linked into the program. It is the simulated driver, because no real one comes as
 * a static library. */
#include "test.h"

#include <link.h>

#include "../sim/model.h"

static void never_called(void) {
    fail_msg("the simulated driver has no windows");
}

static eglctx_proc find_linked(const char *name) {
#define LINKED(function)                                                                           \
    { #function, (eglctx_proc)(function) }
    static const struct {
        const char *name;
        eglctx_proc function;
    } core[] = {
        LINKED(eglGetError),
        LINKED(eglQueryString),
        LINKED(eglInitialize),
        LINKED(eglTerminate),
        LINKED(eglBindAPI),
        LINKED(eglQueryAPI),
        LINKED(eglGetConfigs),
        LINKED(eglGetConfigAttrib),
        LINKED(eglCreateContext),
        LINKED(eglDestroyContext),
        LINKED(eglQueryContext),
        LINKED(eglMakeCurrent),
        LINKED(eglGetCurrentContext),
        LINKED(eglGetCurrentDisplay),
        LINKED(eglGetCurrentSurface),
        LINKED(eglCreatePbufferSurface),
        LINKED(eglDestroySurface),
        LINKED(eglQuerySurface),
        {"eglGetDisplay", never_called},
        {"eglCreateWindowSurface", never_called},
        {"eglSwapBuffers", never_called},
        {"eglSwapInterval", never_called},
    };
    for (size_t i = 0; i < COUNT(core); i++) {
        if (strcmp(name, core[i].name) == 0)
            return core[i].function;
    }
    return eglGetProcAddress(name);
}

static int is_gl_library(struct dl_phdr_info *object, size_t size, void *user) {
    (void)size, (void)user;
    return strstr(object->dlpi_name, "/libEGL") || strstr(object->dlpi_name, "/libGL");
}

TEST(it_serves_every_entry_point_and_no_library_is_loaded) {
    setenv("EGLCTX_EGL_LIBRARY", "libEGL.so.1", 1); /* the field is not zero, so this is not used */
    unsetenv("LIBGL_ALWAYS_SOFTWARE");
    model.count = 1;
    model.devices[0] = (struct model_device){.egl_1_5 = true, .core = 43, .compat = 30};
    eglctx_desc desc = {.egl_get_proc_address = find_linked, .surface = OFFSCREEN(4, 4)};
    const eglctx_device *devices = NULL;
    assert_ok(eglctx_list_devices(&desc, &devices));
    assert_true(has_usable_device(devices) && !devices->next);
    eglctx_free_devices(devices);

    eglctx_context *context = make(desc);
    assert_int_equal(version_of(context), 43);
    assert_ptr_equal(eglctx_get_info(context)->egl_context, model.context);
    assert_ptr_equal(GL(GetString), model_find_gl("glGetString"));
    eglctx_context *adopted = NULL;
    assert_ok(eglctx_adopt_current(&desc, &adopted));
    assert_int_equal(version_of(adopted), 43);
    eglctx_destroy(adopted);
    desc.versions[0] = (eglctx_version){EGLCTX_GL_CORE, 4, 6};
    assert_fails(attempt(desc), UNSUPPORTED, "offers up to GL 4.3");
    drop(context);
    eglctx_shutdown();
    assert_false(model.devices[0].initialised);
    assert_false(dl_iterate_phdr(is_gl_library, NULL));
}

static eglctx_proc find_nothing(const char *name) {
    (void)name;
    return NULL;
}

TEST(a_function_that_lacks_the_core_is_named) {
    assert_fails(attempt((eglctx_desc){.egl_get_proc_address = find_nothing}), NO_DRIVER,
                 "egl_get_proc_address");
    assert_false(dl_iterate_phdr(is_gl_library, NULL));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(it_serves_every_entry_point_and_no_library_is_loaded),
        RUN(a_function_that_lacks_the_core_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
