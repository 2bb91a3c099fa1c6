/* eglctx as a guest: keep_current, push and pop, and adopting, inside each kind of host. */
#include "hosts.h"

#include <pthread.h>

enum { RED = 0x7f1020ff, GREEN = 0x108030ff };

static eglctx_context *make_guest(eglctx_desc desc) {
    eglctx_context *context;
    desc.keep_current = true;
    assert_ok(eglctx_create(&desc, &context));
    return context;
}

static void draw_as_guest(eglctx_context *context, eglctx_surface *surface, uint32_t color) {
    assert_ok(eglctx_push_current(context, surface));
    assert_int_equal(GL(GetError)(), GL_NO_ERROR);
    if (!surface)
        bind_new_framebuffer(4, 4, NULL);
    fill(color);
    assert_pixel(1, 1, color);
    GL(BindFramebuffer)(GL_FRAMEBUFFER, 0);
    assert_ok(eglctx_pop_current());
    assert_host_is_current();
}

static void visit_host(eglctx_desc desc) {
    eglctx_desc refused = desc;
    refused.keep_current = true;
    refused.require = EGLCTX_HIGH_PRIORITY; /* fails before any context is bound */
    assert_int_equal(attempt(refused), EGLCTX_ERROR_UNSUPPORTED);
    assert_host_is_current();

    eglctx_context *context = make_guest(desc);
    assert_host_is_current();
    assert_ok(eglctx_release_current());
    assert_host_is_current();
    draw_as_guest(context, eglctx_get_surface(context), RED);

    eglctx_surface *second;
    assert_ok(eglctx_surface_create(context, &(eglctx_surface_desc)OFFSCREEN(4, 4), &second));
    assert_host_is_current();
    draw_as_guest(context, second, GREEN);
    eglctx_surface_destroy(second);
    assert_host_is_current();

    const eglctx_device *devices;
    assert_ok(eglctx_list_devices(&desc, &devices));
    assert_string_equal(devices->problem, "");
    eglctx_free_devices(devices);
    assert_host_is_current();
    eglctx_destroy(context);
    assert_host_is_current();
    eglctx_shutdown();
    assert_host_is_current();
}

TEST(every_host_keeps_its_binding_whatever_a_guest_does) {
    const char *angle = getenv("TEST_ANGLE");
    const eglctx_desc guests[] = {
        {.surface = OFFSCREEN(4, 4)},
        {.surface = OFFSCREEN(4, 4), .platform = EGLCTX_PLATFORM_X11},
        {.egl_libraries = {angle}, .platform = EGLCTX_PLATFORM_SURFACELESS},
        {.surface = OFFSCREEN(4, 4), .egl_libraries = {angle}},
        {.surface = OFFSCREEN(4, 4), .egl_libraries = {angle}, .platform = EGLCTX_PLATFORM_X11},
    };
    for (enum host_kind kind = 0; kind < HOST_KINDS; kind++) {
        for (size_t i = 0; i < COUNT(guests); i++) {
            print_message("host %d, guest %zu\n", kind, i);
            start_host(kind);
            visit_host(guests[i]);
            end_host();
        }
    }
}

TEST(keep_current_leaves_nothing_where_nothing_was) {
    for (int angle = 0; angle < 2; angle++) {
        assert_true(eglBindAPI(EGL_OPENGL_ES_API));
        eglctx_context *context = make_guest((eglctx_desc){
            .surface = OFFSCREEN(6, 4), .egl_libraries = {angle ? getenv("TEST_ANGLE") : NULL}});
        assert_null(eglGetCurrentContext());
        assert_int_equal(eglQueryAPI(), EGL_OPENGL_ES_API);
        assert_null(eglctx_get_proc_address("glClear"));
        assert_ok(eglctx_push_current(context, eglctx_get_surface(context)));
        assert_box(GL_VIEWPORT, 0, 0, 6, 4);
        assert_ok(eglctx_pop_current());
        assert_null(eglGetCurrentContext());
        assert_int_equal(eglQueryAPI(), EGL_OPENGL_ES_API);
        eglctx_destroy(context);
    }
    eglctx_shutdown();
}

TEST(a_host_that_took_the_thread_back_keeps_it) {
    for (int angle = 0; angle < 2; angle++) {
        start_host(EGL_HOST);
        eglctx_context *context =
            make((eglctx_desc){.egl_libraries = {angle ? getenv("TEST_ANGLE") : NULL}});
        eglctx_context *other = make_guest((eglctx_desc){.surface = OFFSCREEN(4, 4)});
        bind_host();
        draw_as_guest(other, eglctx_get_surface(other), RED);
        eglctx_destroy(other);
        drop(context);
        assert_host_is_current();
        end_host();
    }
}

TEST(angle_on_glx_takes_the_thread_from_egl_without_ending_the_process) {
    start_host(EGL_HOST);
    eglctx_desc desc = {.surface = OFFSCREEN(4, 4), .egl_libraries = {getenv("TEST_ANGLE")}};
    eglctx_context *headless = make(desc);
    bind_host();
    desc.platform = EGLCTX_PLATFORM_X11;
    eglctx_context *on_glx = make(desc);
    fill(RED);
    assert_ok(eglctx_make_current(headless, eglctx_get_surface(headless)));
    fill(GREEN);
    assert_pixel(0, 0, GREEN);
    assert_ok(eglctx_release_current());
    bind_host();
    assert_ok(eglctx_make_current(on_glx, eglctx_get_surface(on_glx)));
    assert_pixel(0, 0, RED);
    clean_up(NULL);
    end_host();
}

TEST(pushes_nest_sixteen_deep) {
    start_host(GLX_HOST);
    eglctx_context *contexts[] = {
        make_guest((eglctx_desc){.surface = OFFSCREEN(4, 4)}),
        make_guest((eglctx_desc){.surface = OFFSCREEN(4, 4), .versions = {{EGLCTX_GLES, 2, 0}}}),
        make_guest(
            (eglctx_desc){.surface = OFFSCREEN(4, 4), .egl_libraries = {getenv("TEST_ANGLE")}})};
    for (uint32_t depth = 0; depth < 16; depth++) {
        eglctx_context *context = contexts[depth % 3];
        assert_ok(eglctx_push_current(context, eglctx_get_surface(context)));
        fill(RED + (depth % 3 << 8));
    }
    assert_fails(eglctx_push_current(contexts[1], NULL), INVALID, "16 pushes");
    for (uint32_t depth = 16; depth-- > 0;) {
        assert_pixel(0, 0, RED + (depth % 3 << 8));
        assert_ok(eglctx_swap(eglctx_get_surface(contexts[depth % 3])));
        assert_ok(eglctx_pop_current());
    }
    assert_fails(eglctx_pop_current(), INVALID, "no eglctx_push_current");
    assert_fails(eglctx_push_current(NULL, NULL), INVALID, "context");
    assert_fails(eglctx_push_current(contexts[0], eglctx_get_surface(contexts[1])), INVALID,
                 "another context");
    assert_fails(eglctx_pop_current(), INVALID, "no eglctx_push_current");
    for (size_t i = 0; i < COUNT(contexts); i++)
        eglctx_destroy(contexts[i]);
    assert_host_is_current();
    end_host();
}

TEST(a_pop_skips_what_was_destroyed_and_follows_what_was_replaced) {
    eglctx_context *guest = make((eglctx_desc){0});
    eglctx_context *outer = make((eglctx_desc){.surface = OFFSCREEN(4, 4)});
    eglctx_surface *surface = eglctx_get_surface(outer);
    assert_ok(eglctx_push_current(outer, surface));
    assert_ok(eglctx_surface_set_size(surface, 9, 9));
    assert_ok(eglctx_recreate(outer, NULL));
    assert_ok(eglctx_pop_current());
    fill(GREEN);
    assert_pixel(8, 8, GREEN);

    assert_ok(eglctx_push_current(guest, NULL));
    eglctx_surface_destroy(surface);
    assert_ok(eglctx_pop_current());
    assert_ptr_equal(eglGetCurrentContext(), eglctx_get_info(outer)->egl_context);
    assert_null(eglGetCurrentSurface(EGL_DRAW));

    assert_ok(eglctx_push_current(guest, NULL));
    drop(outer);
    drop(guest);
    assert_ok(eglctx_pop_current());
    assert_null(eglGetCurrentContext());
}

static void *try_to_push(void *context) {
    static eglctx_result result;
    result = eglctx_push_current(context, NULL);
    if (!result)
        result = eglctx_pop_current();
    return &result;
}

static eglctx_result push_on_another_thread(eglctx_context *context) {
    pthread_t thread;
    void *result;
    assert_int_equal(pthread_create(&thread, NULL, try_to_push, context), 0);
    pthread_join(thread, &result);
    return *(eglctx_result *)result;
}

TEST(no_other_thread_takes_a_context_that_a_pop_will_need) {
    eglctx_context *guest = make((eglctx_desc){0});
    eglctx_context *outer = make((eglctx_desc){0});
    assert_ok(eglctx_push_current(guest, NULL));
    assert_int_equal(push_on_another_thread(outer), EGLCTX_ERROR_BUSY);
    assert_ok(eglctx_pop_current());
    assert_int_equal(push_on_another_thread(guest), EGLCTX_OK);
    assert_ok(eglctx_release_current());
    assert_int_equal(push_on_another_thread(outer), EGLCTX_OK);
}

TEST(a_pop_says_when_the_hosts_context_is_gone) {
    start_host(EGL_HOST);
    eglctx_context *guest = make_guest((eglctx_desc){0});
    assert_ok(eglctx_push_current(guest, NULL));
    assert_true(eglDestroyContext(host_display(), host_context()));
    assert_fails(eglctx_pop_current(), SYSTEM, "cannot be bound again");
    assert_null(eglGetCurrentContext());
    assert_fails(eglctx_pop_current(), INVALID, "no eglctx_push_current");
    eglctx_destroy(guest);
    end_host();
}

static void share_a_texture_with_host(eglctx_context *adopted) {
    GLuint texture;
    HOST(glGenTextures)(1, &texture);
    HOST(glBindTexture)(GL_TEXTURE_2D, texture);
    HOST(glTexImage2D)
    (GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE,
     (uint8_t[]){0x10, 0x80, 0x30, 0xff});
    HOST(glFinish)();
    eglctx_context *guest = make_guest((eglctx_desc){.share = adopted, .surface = OFFSCREEN(4, 4)});
    eglctx_destroy(adopted); /* which the guest does not need any more */
    assert_ok(eglctx_push_current(guest, NULL));
    GLuint framebuffer;
    GL(GenFramebuffers)(1, &framebuffer);
    GL(BindFramebuffer)(GL_FRAMEBUFFER, framebuffer);
    GL(FramebufferTexture2D)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    assert_pixel(0, 0, GREEN);
    assert_ok(eglctx_pop_current());
    eglctx_destroy(guest);
}

TEST(an_adopted_context_is_described_shared_with_and_left_alone) {
    for (enum host_kind kind = 0; kind < GLX_HOST; kind++) {
        start_host(kind);
        eglctx_context *adopted;
        eglctx_desc desc = {.egl_libraries = {"/no/libEGL.so", host_library()},
                            .platform = EGLCTX_PLATFORM_GBM,
                            .require = EGLCTX_HARDWARE};
        assert_ok(eglctx_adopt_current(&desc, &adopted));
        assert_host_is_current();
        const eglctx_info *info = eglctx_get_info(adopted);
        assert_ptr_equal(info->egl_context, host_context());
        assert_ptr_equal(info->egl_display, host_display());
        assert_non_null(info->egl_config);
        assert_int_equal(info->version.api, EGLCTX_GLES);
        assert_string_equal(info->gl_version, (const char *)HOST(glGetString)(GL_VERSION));
        assert_true(eglctx_has_extension(adopted, "GL_KHR_debug"));
        assert_null(eglctx_get_surface(adopted));

        eglctx_surface *surface;
        assert_fails(eglctx_make_current(adopted, NULL), INVALID, "adopted");
        assert_fails(eglctx_push_current(adopted, NULL), INVALID, "adopted");
        assert_fails(eglctx_recreate(adopted, NULL), INVALID, "adopted");
        assert_fails(eglctx_check_reset(adopted, NULL), INVALID, "adopted");
        assert_fails(
            eglctx_surface_create(adopted, &(eglctx_surface_desc)OFFSCREEN(1, 1), &surface),
            INVALID, "adopted");
        assert_fails(
            attempt((eglctx_desc){.share = adopted, .surface.kind = EGLCTX_SURFACE_WINDOW}),
            UNSUPPORTED, "no windows");
        share_a_texture_with_host(adopted);
        eglctx_shutdown();
        assert_host_is_current();
        end_host();
    }
}

TEST(a_child_of_an_adopted_context_gets_the_flags_that_sharing_needs) {
    eglctx_context *host = make((eglctx_desc){.require = EGLCTX_LOSE_ON_RESET | EGLCTX_DEBUG});
    eglctx_context *adopted;
    assert_ok(eglctx_adopt_current(NULL, &adopted));
    assert_int_equal(flags_of(adopted), flags_of(host));
    assert_int_equal(eglctx_get_info(adopted)->version.api, EGLCTX_GL_CORE);
    assert_true(flags_of(make((eglctx_desc){.share = adopted})) & EGLCTX_LOSE_ON_RESET);
    drop(host);
    assert_fails(attempt((eglctx_desc){.share = adopted}), CONTEXT_LOST, "destroyed by its owner");
    eglctx_destroy(adopted);
}

TEST(an_adopted_display_is_not_terminated_even_if_we_initialised_it) {
    drop(make((eglctx_desc){.platform = EGLCTX_PLATFORM_SURFACELESS}));
    start_host(EGL_HOST);
    eglctx_context *adopted;
    assert_ok(eglctx_adopt_current(NULL, &adopted));
    assert_int_equal(eglctx_get_info(adopted)->platform, EGLCTX_PLATFORM_SURFACELESS);
    assert_true(eglMakeCurrent(host_display(), NULL, NULL, NULL));
    eglctx_destroy(adopted);
    eglctx_shutdown();
    bind_host();
    assert_host_is_current();
    end_host();
}

TEST(there_may_be_nothing_to_adopt) {
    eglctx_context *adopted = (eglctx_context *)&adopted;
    assert_fails(eglctx_adopt_current(NULL, &adopted), INVALID, "no context of libEGL.so.1");
    assert_null(adopted);
    assert_fails(eglctx_adopt_current(NULL, NULL), INVALID, "out");
    assert_fails(eglctx_adopt_current(&(eglctx_desc){.egl_libraries = {"/no/libEGL.so"}}, &adopted),
                 NO_DRIVER, "/no/libEGL.so");
    start_host(GLX_HOST);
    assert_fails(eglctx_adopt_current(NULL, &adopted), UNSUPPORTED, "GLX");
    assert_host_is_current();
    end_host();
}

TEST(recreating_under_glx_keeps_the_host_or_refuses_harmlessly) {
    for (int angle = 0; angle < 2; angle++) {
        const eglctx_desc desc = {.surface = OFFSCREEN(6, 4),
                                  .egl_libraries = {angle ? getenv("TEST_ANGLE") : NULL}};
        eglctx_context *plain = make(desc);
        fill(0x7f1020ff);
        assert_ok(eglctx_release_current());
        start_host(GLX_HOST);
        eglctx_context *guest = make_guest(desc);

        assert_fails(eglctx_recreate(plain, NULL), BUSY, "GLX");
        assert_ok(eglctx_recreate(guest, NULL));
        assert_host_is_current();
        assert_ok(eglctx_push_current(plain, eglctx_get_surface(plain)));
        assert_pixel(0, 0, 0x7f1020ff);
        assert_ok(eglctx_push_current(guest, eglctx_get_surface(guest)));
        assert_ok(eglctx_recreate(guest, NULL));
        fill(0x108030ff);
        assert_pixel(5, 3, 0x108030ff);
        assert_ok(eglctx_pop_current());
        assert_ok(eglctx_pop_current());
        eglctx_destroy(guest);
        drop(plain);
        assert_host_is_current();
        end_host();
    }
}

static void assert_loaded_functions_work(void) {
    GLint stencil = 0;
    assert_non_null(eglctx_get_proc_address("glClearStencil"));
    GL(GetIntegerv)(GL_STENCIL_CLEAR_VALUE, &stencil);
    GL(ClearStencil)(stencil + 1);
    assert_int_equal(gl_integer(GL_STENCIL_CLEAR_VALUE), stencil + 1);
    GL(ClearStencil)(stencil);
}

TEST(functions_load_whoever_has_bound_a_known_context) {
    for (int angle = 0; angle < 2; angle++) {
        start_host(angle ? ANGLE_HOST : EGL_HOST);
        const eglctx_desc desc = {.versions = {{EGLCTX_GLES, 2, 0}},
                                  .egl_libraries = {host_library()}};
        assert_null(eglctx_get_proc_address("glClear"));
        eglctx_context *adopted;
        assert_ok(eglctx_adopt_current(&desc, &adopted));
        assert_loaded_functions_work();
        eglctx_destroy(adopted);

        eglctx_context *context = make_guest(desc);
        const eglctx_info *info = eglctx_get_info(context);
        assert_true(HOST(eglMakeCurrent)(host_display(), NULL, NULL, NULL));
        assert_true(HOST(eglBindAPI)(EGL_OPENGL_ES_API));
        assert_true(HOST(eglMakeCurrent)(info->egl_display, NULL, NULL, info->egl_context));
        assert_loaded_functions_work();
        assert_true(eglctx_has_extension(context, "GL_OES_rgb8_rgba8"));
        eglctx_destroy(context);
        assert_null(eglctx_get_proc_address("glClear"));
        bind_host();
        end_host();
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(an_adopted_display_is_not_terminated_even_if_we_initialised_it), /* so it is first */
        RUN(every_host_keeps_its_binding_whatever_a_guest_does),
        RUN(keep_current_leaves_nothing_where_nothing_was),
        RUN(a_host_that_took_the_thread_back_keeps_it),
        RUN(angle_on_glx_takes_the_thread_from_egl_without_ending_the_process),
        RUN(pushes_nest_sixteen_deep),
        RUN(a_pop_skips_what_was_destroyed_and_follows_what_was_replaced),
        RUN(no_other_thread_takes_a_context_that_a_pop_will_need),
        RUN(a_pop_says_when_the_hosts_context_is_gone),
        RUN(an_adopted_context_is_described_shared_with_and_left_alone),
        RUN(a_child_of_an_adopted_context_gets_the_flags_that_sharing_needs),
        RUN(there_may_be_nothing_to_adopt),
        RUN(recreating_under_glx_keeps_the_host_or_refuses_harmlessly),
        RUN(functions_load_whoever_has_bound_a_known_context),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
