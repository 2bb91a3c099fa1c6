/* An engine keeps its own display, context and list of config attributes, made with plain EGL. */
#include "driver.h"
#include "plain.h"

#include <dlfcn.h>

enum { RED = 0x7f1020ff, GREEN = 0x108030ff };

static EGLDisplay display;

static eglctx_desc on_engines_display(void) {
    display = plain_headless_display();
    assert_non_null(display);
    return (eglctx_desc){.egl_display = display, .egl_libraries = {getenv("EGLCTX_EGL_LIBRARY")}};
}

static int end_engine(void **state) {
    int result = clean_up(state);
    if (display) {
        PLAIN(eglMakeCurrent)(display, NULL, NULL, NULL);
        PLAIN(eglTerminate)(display);
    }
    display = NULL;
    return result;
}

static EGLint config_value(EGLConfig config, EGLint name) {
    EGLint value = -1;
    assert_true(PLAIN(eglGetConfigAttrib)(display, config, name, &value));
    return value;
}

static EGLint config_value_of(const eglctx_context *context, EGLint name) {
    return config_value(eglctx_get_info(context)->egl_config, name);
}

TEST(the_engines_display_is_used_and_never_terminated) {
    eglctx_desc desc = on_engines_display();
    desc.surface = (eglctx_surface_desc)OFFSCREEN(4, 4);
    eglctx_context *context = make(desc);
    assert_ptr_equal(eglctx_get_info(context)->egl_display, display);
    assert_ptr_equal(PLAIN(eglGetCurrentDisplay)(), display);
    assert_int_equal(eglctx_get_info(context)->platform, EGLCTX_PLATFORM_AUTO);
    assert_ok(eglctx_recreate(context, NULL));
    fill(RED);
    assert_pixel(3, 3, RED);
    assert_ok(attempt((eglctx_desc){.share = context, .egl_display = display}));
    drop(context);
    eglctx_shutdown();
    assert_non_null(PLAIN(eglQueryString)(display, EGL_VERSION));
}

TEST(no_variable_moves_a_context_off_the_engines_display) {
    eglctx_desc desc = on_engines_display();
    const char *of_bed = getenv("EGLCTX_DEVICE");
    char *device = strdup(of_bed ? of_bed : "");
    setenv("EGLCTX_PLATFORM", "x11", 1);
    setenv("EGLCTX_DEVICE", "77", 1);
    eglctx_result result = attempt(desc);
    unsetenv("EGLCTX_PLATFORM");
    setenv("EGLCTX_DEVICE", device, 1);
    free(device);
    assert_ok(result);
}

TEST(only_the_engine_can_start_its_display_again) {
    eglctx_desc desc = on_engines_display();
    eglctx_context *context = make(desc);
    assert_ok(eglctx_release_current());
    assert_true(PLAIN(eglTerminate)(display));
    assert_fails(eglctx_recreate(context, NULL), CONTEXT_LOST, "owner");
    assert_fails(attempt(desc), INVALID, "egl_display");
    assert_null(PLAIN(eglQueryString)(display, EGL_VERSION));

    assert_ptr_equal(plain_headless_display(), display);
    assert_ok(eglctx_recreate(context, NULL));
    bind_new_framebuffer(1, 1, NULL);
    fill(GREEN);
    assert_pixel(0, 0, GREEN);
}

static GLuint upload_in(EGLContext engine) {
    static const uint8_t green[] = {0x10, 0x80, 0x30, 0xff};
    GLuint texture = 0;
    assert_true(PLAIN(eglMakeCurrent)(display, NULL, NULL, engine));
    PLAIN(glGenTextures)(1, &texture);
    PLAIN(glBindTexture)(GL_TEXTURE_2D, texture);
    PLAIN(glTexImage2D)(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, green);
    PLAIN(glFinish)();
    return texture;
}

static void assert_sees(GLuint texture) {
    GLuint framebuffer = 0;
    assert_true(GL(IsTexture)(texture));
    GL(GenFramebuffers)(1, &framebuffer);
    GL(BindFramebuffer)(GL_FRAMEBUFFER, framebuffer);
    GL(FramebufferTexture2D)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    assert_pixel(0, 0, GREEN);
}

TEST(a_context_that_is_not_current_can_be_shared_with_whatever_its_flags) {
    static const eglctx_flags flag_sets[] = {0, EGLCTX_LOSE_ON_RESET, EGLCTX_NO_ERROR};
    eglctx_desc desc = on_engines_display();
    desc.prefer = EGLCTX_DEBUG;
    for (size_t i = 0; i < COUNT(flag_sets); i++) {
        desc.egl_share_context = plain_context(display, NULL, gles_if_any(2, 0), flag_sets[i]);
        if (!desc.egl_share_context && flag_sets[i]) {
            left_out("the driver refuses the engine that flag");
            continue;
        }
        GLuint texture = upload_in(desc.egl_share_context);
        assert_true(PLAIN(eglMakeCurrent)(display, NULL, NULL, NULL));
        eglctx_context *context = make(desc);
        assert_int_equal(eglctx_get_info(context)->version.api == EGLCTX_GLES,
                         driver.highest[EGLCTX_GLES] > 0);
        assert_sees(texture);
        drop(context);
        assert_true(PLAIN(eglDestroyContext)(display, desc.egl_share_context));
    }
}

TEST(the_engines_context_can_stay_current) {
    eglctx_desc desc = on_engines_display();
    desc.egl_share_context = plain_context(display, NULL, gles_if_any(2, 0), 0);
    assert_non_null(desc.egl_share_context);
    desc.keep_current = true;
    GLuint texture = upload_in(desc.egl_share_context);
    eglctx_context *context = NULL;
    assert_ok(eglctx_create(&desc, &context));
    assert_ptr_equal(PLAIN(eglGetCurrentContext)(), desc.egl_share_context);
    assert_ok(eglctx_push_current(context, NULL));
    assert_sees(texture);
    assert_ok(eglctx_pop_current());
    assert_ptr_equal(PLAIN(eglGetCurrentContext)(), desc.egl_share_context);

    eglctx_context *engine = NULL;
    assert_ok(eglctx_adopt_current(NULL, &engine));
    assert_ok(eglctx_recreate(context, engine));
    eglctx_destroy(engine);
    assert_sees(texture);
    eglctx_destroy(context);
}

TEST(handles_that_are_not_of_that_egl_are_named) {
    static int junk[64];
    eglctx_desc desc = on_engines_display();
    desc.egl_share_context = junk;
    assert_fails(attempt(desc), INVALID, "egl_share_context");
    desc.egl_share_context = plain_context(display, NULL, gles_if_any(2, 0), 0);
    desc.versions[0].api = driver.highest[EGLCTX_GLES] ? EGLCTX_GL_CORE : EGLCTX_GLES;
    assert_fails(attempt(desc), INVALID, "cannot share with GL");
    desc.egl_display = junk;
    assert_fails(attempt(desc), INVALID, "egl_display");

    eglctx_context *parent = make(on_engines_display());
    assert_fails(attempt((eglctx_desc){.share = parent, .egl_display = junk}), INVALID,
                 "egl_display differs from that of `share`");
}

TEST(an_id_reaches_each_config_that_plain_egl_can_use) {
    eglctx_desc desc = on_engines_display();
    desc.versions[0] = gles_if_any(2, 0);
    EGLConfig configs[1024];
    EGLint count = 0;
    assert_true(PLAIN(eglGetConfigs)(display, configs, COUNT(configs), &count));
    int reached = 0;
    for (EGLint i = 0; i < count; i++) {
        EGLContext plain = plain_context(display, configs[i], gles_if_any(2, 0), 0);
        if (!plain)
            continue;
        PLAIN(eglDestroyContext)(display, plain);
        const int32_t id[] = {EGL_CONFIG_ID, config_value(configs[i], EGL_CONFIG_ID), EGL_NONE};
        desc.egl_config_attribs = id;
        eglctx_context *context = make(desc);
        assert_ptr_equal(eglctx_get_info(context)->egl_config, configs[i]);
        drop(context);
        reached++;
    }
    assert_true(reached > 1);
}

TEST(attributes_narrow_the_configs_and_the_closest_is_taken) {
    eglctx_desc desc = on_engines_display();
    desc.egl_config_attribs = (const int32_t[]){EGL_NONE};
    eglctx_context *context = make(desc);
    assert_int_equal(config_value_of(context, EGL_RED_SIZE), 8);

    /* A size is a minimum, and eglChooseConfig would put the most bits of colour first. */
    desc.egl_config_attribs = (const int32_t[]){EGL_RED_SIZE, 1, EGL_DEPTH_SIZE, 17, EGL_NONE};
    desc.format = (eglctx_format){.depth_bits = EGLCTX_NONE, .stencil_bits = EGLCTX_NONE};
    context = make(desc);
    assert_int_equal(config_value_of(context, EGL_RED_SIZE), 8);
    assert_int_equal(config_value_of(context, EGL_DEPTH_SIZE), 24);
    eglctx_surface *added = NULL;
    assert_ok(eglctx_surface_create(context, &(eglctx_surface_desc)OFFSCREEN(2, 2), &added));
    assert_int_equal(eglctx_surface_get_info(added)->format.depth_bits, 24);
    assert_ok(eglctx_recreate(context, NULL));
    assert_int_equal(config_value_of(context, EGL_DEPTH_SIZE), 24);
    eglctx_surface_destroy(added);

    desc.egl_config_attribs = (const int32_t[]){EGL_RED_SIZE, 99, EGL_NONE};
    assert_fails(attempt(desc), UNSUPPORTED, "egl_config_attribs");
    desc.egl_config_attribs = (const int32_t[]){0x7777, 1, EGL_NONE};
    assert_fails(attempt(desc), UNSUPPORTED, "egl_config_attribs");
}

/* For ANGLE it is the function that a static build has, from the library that has all the code. */
static __typeof__((eglctx_desc){0}.egl_get_proc_address) find_get_proc_address(void) {
    if (!on("angle"))
        return PLAIN(eglGetProcAddress);
    char path[1024];
    const char *egl = getenv("TEST_ANGLE");
    assert_non_null(egl);
    (void)snprintf(path, sizeof path, "%.*slibGLESv2.so", (int)(strlen(egl) - strlen("libEGL.so")),
                   egl);
    void *library = dlopen(path, RTLD_LAZY);
    assert_non_null(library);
    return (PFNEGLGETPROCADDRESSPROC)dlsym(library, "EGL_GetProcAddress");
}

TEST(a_function_stands_for_the_library_in_creating_adopting_and_listing) {
    eglctx_desc desc = {.egl_get_proc_address = find_get_proc_address(),
                        .surface = OFFSCREEN(4, 4)};
    const eglctx_device *devices = NULL;
    assert_ok(eglctx_list_devices(&desc, &devices));
    assert_true(has_usable_device(devices));
    eglctx_free_devices(devices);

    eglctx_context *context = make(desc);
    assert_string_equal(eglctx_get_info(context)->egl_library, "egl_get_proc_address");
    fill(RED);
    assert_pixel(3, 3, RED);
    eglctx_context *adopted = NULL;
    assert_ok(eglctx_adopt_current(&desc, &adopted));
    assert_ptr_equal(eglctx_get_info(adopted)->egl_context, eglctx_get_info(context)->egl_context);
    desc.share = adopted;
    assert_ok(attempt(desc));
    eglctx_destroy(adopted);
}

#define ENGINE(name) cmocka_unit_test_teardown(name, end_engine)

int main(void) {
    const struct CMUnitTest tests[] = {
        ENGINE(a_function_stands_for_the_library_in_creating_adopting_and_listing),
        ENGINE(the_engines_display_is_used_and_never_terminated),
        ENGINE(no_variable_moves_a_context_off_the_engines_display),
        ENGINE(only_the_engine_can_start_its_display_again),
        ENGINE(a_context_that_is_not_current_can_be_shared_with_whatever_its_flags),
        ENGINE(the_engines_context_can_stay_current),
        ENGINE(handles_that_are_not_of_that_egl_are_named),
        ENGINE(an_id_reaches_each_config_that_plain_egl_can_use),
        ENGINE(attributes_narrow_the_configs_and_the_closest_is_taken),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
