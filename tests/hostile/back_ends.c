/* ANGLE's back ends beside each other, with lavapipe as the system's Vulkan driver. */
#include "hosts.h"
#include "screen.h"

#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

enum { GREEN = 0x108030ff };
enum { TYPE = 0x3203, DEFAULT = 0x3206, D3D9 = 0x3207, VULKAN = 0x3450 };
enum { DEVICE_TYPE = 0x3209, SWIFTSHADER = 0x3487 };

static const char *const back_ends[] = {"angle:opengl", "angle:vulkan", "angle:swiftshader"};

static void assert_draws(eglctx_context *context) {
    assert_ok(eglctx_make_current(context, eglctx_get_surface(context)));
    fill(GREEN);
    assert_pixel(1, 1, GREEN);
    assert_ok(eglctx_swap(eglctx_get_surface(context)));
}

static void assert_runs_as(const eglctx_context *context, const char *back_end) {
    const eglctx_info *info = eglctx_get_info(context);
    assert_string_equal(info->device, back_end);
    assert_int_equal(strstr(info->gl_renderer, "SwiftShader") != NULL,
                     strcmp(back_end, "angle:swiftshader") == 0);
    assert_int_equal(strstr(info->gl_renderer, "Vulkan") != NULL,
                     strcmp(back_end, "angle:opengl") != 0);
}

static void list_devices(void) {
    const eglctx_device *first = NULL;
    assert_ok(eglctx_list_devices(NULL, &first));
    for (const eglctx_device *device = first; device; device = device->next) {
        if (strcmp(device->driver, "swiftshader") == 0 && !*device->problem)
            assert_contains(device->name, "SwiftShader");
    }
    eglctx_free_devices(first);
}

static void *fill_texture(void *parent) {
    static GLuint texture;
    eglctx_context *context = NULL;
    if (eglctx_create(&(eglctx_desc){.share = parent}, &context))
        return NULL;
    GL(GenTextures)(1, &texture);
    GL(BindTexture)(GL_TEXTURE_2D, texture);
    GL(TexImage2D)
    (GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, "\x10\x80\x30\xff");
    GL(Finish)();
    eglctx_destroy(context);
    return &texture;
}

TEST(a_worker_fills_a_texture_while_its_parent_is_current) {
    for (size_t i = 0; i < 2 * COUNT(back_ends); i++) {
        eglctx_context *parent = make(
            (eglctx_desc){.device = back_ends[i / 2], .platform = i % 2 ? EGLCTX_PLATFORM_X11 : 0});
        pthread_t worker;
        GLuint *texture = NULL, framebuffer = 0;
        assert_int_equal(pthread_create(&worker, NULL, fill_texture, parent), 0);
        pthread_join(worker, (void **)&texture);
        assert_non_null(texture);
        GL(GenFramebuffers)(1, &framebuffer);
        GL(BindFramebuffer)(GL_FRAMEBUFFER, framebuffer);
        GL(FramebufferTexture2D)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, *texture, 0);
        assert_pixel(0, 0, GREEN);
        drop(parent);
    }
}

TEST(a_refusal_and_a_listing_leave_each_back_end_usable) {
    const eglctx_desc refused[] = {{.versions = {{EGLCTX_GL_CORE, 3, 3}}},
                                   {.require = EGLCTX_HARDWARE}};
    for (size_t i = 0; i < COUNT(back_ends); i++) {
        assert_int_equal(attempt(refused[i % 2]), EGLCTX_ERROR_UNSUPPORTED);
        list_devices();
        eglctx_context *context =
            make((eglctx_desc){.device = back_ends[i], .surface = OFFSCREEN(4, 4)});
        assert_int_equal(attempt(refused[0]), EGLCTX_ERROR_UNSUPPORTED);
        list_devices();
        assert_runs_as(context, back_ends[i]);
        assert_draws(context);
        assert_draws(make((eglctx_desc){.device = back_ends[i], .surface = OFFSCREEN(4, 4)}));
        (void)clean_up(NULL);
    }
}

TEST(a_second_vulkan_driver_waits_until_the_first_has_no_context) {
    eglctx_context *on_opengl = make((eglctx_desc){.device = "angle:opengl"});
    eglctx_context *first = make((eglctx_desc){.device = "angle:vulkan"});
    eglctx_desc second = {.device = "angle:swiftshader", .surface = WINDOW(32, 32)};
    assert_fails(attempt(second), NO_PLATFORM, "already runs as angle:vulkan");
    drop(first);
    assert_runs_as(make(second), "angle:swiftshader");
    assert_runs_as(on_opengl, "angle:opengl");
}

TEST(a_shutdown_ends_every_back_end_so_that_a_child_can_draw) {
    drop(make((eglctx_desc){.device = "angle:opengl"}));
    drop(make((eglctx_desc){.device = "angle:vulkan"}));
    eglctx_shutdown();
    pid_t child = fork();
    if (!child) {
        alarm(60);
        eglctx_context *context = NULL;
        if (eglctx_create(&(eglctx_desc){.device = "angle:vulkan", .surface = OFFSCREEN(4, 4)},
                          &context))
            _exit(1);
        fill(GREEN);
        _exit(pixel_at(1, 1) != GREEN);
    }
    int status = -1;
    waitpid(child, &status, 0);
    assert_int_equal(status, 0);
}

TEST(windows_come_and_go_while_a_headless_context_is_current) {
    for (size_t i = 0; i < COUNT(back_ends); i++) {
        eglctx_context *headless =
            make((eglctx_desc){.device = back_ends[i], .surface = OFFSCREEN(4, 4)});
        eglctx_context *preview =
            make((eglctx_desc){.device = back_ends[i], .surface = WINDOW(32, 32)});
        assert_draws(preview);
        assert_draws(headless);
        eglctx_surface *added = NULL;
        assert_ok(eglctx_surface_create(preview, &(eglctx_surface_desc)WINDOW(32, 32), &added));
        eglctx_surface_destroy(added);
        assert_draws(make((eglctx_desc){.share = preview, .surface = WINDOW(32, 32)}));
        assert_draws(headless);
        drop(preview);
        fill(GREEN);
        assert_pixel(1, 1, GREEN);
        (void)clean_up(NULL);
    }
}

TEST(display_attribs_that_choose_a_back_end_are_followed_and_reported) {
    const intptr_t swiftshader[] = {TYPE, VULKAN, DEVICE_TYPE, SWIFTSHADER, EGL_NONE};
    const intptr_t any[] = {TYPE, DEFAULT, EGL_NONE}, unknown[] = {TYPE, D3D9, EGL_NONE};
    eglctx_context *context =
        make((eglctx_desc){.egl_display_attribs = swiftshader, .prefer = EGLCTX_SRGB});
    assert_runs_as(context, "angle:swiftshader");
    assert_true(flags_of(context) & EGLCTX_SRGB);
    drop(context);
    assert_runs_as(make((eglctx_desc){.egl_display_attribs = any, .device = "angle:vulkan"}),
                   "angle:vulkan");
    assert_fails(
        attempt((eglctx_desc){.egl_display_attribs = swiftshader, .device = "angle:opengl"}),
        UNSUPPORTED, "`device`");
    assert_fails(attempt((eglctx_desc){.egl_display_attribs = unknown}), UNSUPPORTED, "`device`");
}

TEST(a_context_on_glx_is_recreated_over_a_hosts_egl_context) {
    start_host(EGL_HOST);
    eglctx_desc desc = {.device = "angle:opengl", .keep_current = true, .surface = WINDOW(32, 32)};
    eglctx_context *context = NULL;
    assert_ok(eglctx_create(&desc, &context));
    assert_host_is_current();
    assert_ok(eglctx_recreate(context, NULL));
    assert_draws(context);
    eglctx_destroy(context);
    bind_host();
    end_host();
}

int main(void) {
    unsetenv("EGLCTX_DEVICE");
    const struct CMUnitTest tests[] = {
        RUN(a_shutdown_ends_every_back_end_so_that_a_child_can_draw),
        RUN(a_worker_fills_a_texture_while_its_parent_is_current),
        RUN(a_refusal_and_a_listing_leave_each_back_end_usable),
        RUN(a_second_vulkan_driver_waits_until_the_first_has_no_context),
        RUN(windows_come_and_go_while_a_headless_context_is_current),
        RUN(display_attribs_that_choose_a_back_end_are_followed_and_reported),
        RUN(a_context_on_glx_is_recreated_over_a_hosts_egl_context),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
