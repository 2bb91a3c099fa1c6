/* Finding, naming and choosing devices. */
#include "guest.h"

#include <sys/stat.h>

TEST(devices_are_listed_with_their_nodes) {
    const eglctx_device *first;
    int count = 0, virtio = 0;
    assert_ok(eglctx_list_devices(NULL, &first));
    for (const eglctx_device *device = first; device; device = device->next) {
        bool is_virgl = strcmp(device->card_node, CARD) == 0;
        assert_int_equal(device->index, count++);
        assert_string_equal(device->problem, "");
        assert_contains(device->name, is_virgl ? "virgl" : "llvmpipe");
        assert_int_equal(device->software, !is_virgl);
        if (is_virgl) {
            assert_string_equal(device->render_node, RENDER);
            assert_string_equal(device->pci_address, "0000:00:03.0");
            assert_string_equal(device->driver, "virtio_gpu");
            virtio++;
        }
    }
    eglctx_free_devices(first);
    assert_int_equal(count, 3);
    assert_int_equal(virtio, 1);
}

TEST(a_named_device_is_used_or_the_call_fails) {
    const char *names[] = {"/dev/link-to-gpu", "pci:00:03.0", "00000000:00:03.0", "1af4:1050",
                           CARD};
    assert_int_equal(symlink(RENDER, names[0]), 0);
    for (size_t i = 0; i < COUNT(names); i++)
        assert_string_equal(eglctx_get_info(make((eglctx_desc){.device = names[i]}))->device,
                            RENDER);
    assert_fails(attempt((eglctx_desc){.device = "pci:00:04.0"}), NO_PLATFORM, "pci:0000:00:03.0");
    assert_fails(attempt((eglctx_desc){.device = "/dev/null"}), NO_PLATFORM, "renderD129");
    eglctx_desc desc = {.device = "software", .platform = EGLCTX_PLATFORM_GBM};
    assert_string_equal(eglctx_get_info(make(desc))->device, SOFTWARE_RENDER);
    desc = (eglctx_desc){.device = "software", .surface = WINDOW(0, 0)};
    if (OWN_WINDOWS)
        assert_fails(attempt(desc), UNSUPPORTED, "is not software");
}

TEST(a_drm_device_that_is_llvmpipe_waits_for_the_gpu) {
    assert_true(flags_of(make((eglctx_desc){.versions = {{EGLCTX_GLES, 2, 0}}})) & EGLCTX_HARDWARE);
    assert_contains(eglctx_get_attempts()->detail, "last resort");
    assert_fails(attempt((eglctx_desc){.require = EGLCTX_HARDWARE, .device = SOFTWARE_RENDER}),
                 UNSUPPORTED, "software");
}

TEST(always_software_is_obeyed_unless_the_request_says_otherwise) {
    needs_own_windows();
    eglctx_shutdown();
    setenv("LIBGL_ALWAYS_SOFTWARE", "true", 1);
    for (eglctx_platform platform = 0; platform <= EGLCTX_PLATFORM_GBM; platform++) {
        if (platform != EGLCTX_PLATFORM_WAYLAND && platform != EGLCTX_PLATFORM_X11)
            assert_false(flags_of(make((eglctx_desc){
                .platform = platform, .prefer = EGLCTX_HARDWARE, .surface = OFFSCREEN(4, 4)})));
    }
    assert_fails(attempt((eglctx_desc){.surface = WINDOW(0, 0)}), UNSUPPORTED,
                 "=kms_swrast; the environment sets LIBGL_ALWAYS_SOFTWARE=true");
    assert_true(flags_of(make((eglctx_desc){.device = RENDER})) & EGLCTX_HARDWARE);
    assert_true(flags_of(make((eglctx_desc){.require = EGLCTX_HARDWARE})) & EGLCTX_HARDWARE);
    clean_up(NULL);
    setenv("MESA_LOADER_DRIVER_OVERRIDE", "kms_swrast", 1);
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(0, 0)});
    assert_false(flags_of(context) & EGLCTX_HARDWARE);
    show_part(context, eglctx_get_surface(context), GREEN, 640 * 480);
    drop(context);
    unsetenv("MESA_LOADER_DRIVER_OVERRIDE");
    unsetenv("LIBGL_ALWAYS_SOFTWARE");
    eglctx_shutdown();
}

TEST(gbm_works_on_each_kind_of_node) {
    eglctx_desc desc = {.platform = EGLCTX_PLATFORM_GBM, .device = SOFTWARE_RENDER};
    assert_string_equal(eglctx_get_info(make(desc))->device, SOFTWARE_RENDER);
    bind_new_framebuffer(4, 4, NULL);
    fill(RED);
    assert_pixel(1, 1, RED);
    desc.surface = (eglctx_surface_desc)OFFSCREEN(32, 16);
    assert_fails(attempt(desc), NO_PLATFORM, "card node");
    const char *nodes[][2] = {{"software", SOFTWARE_CARD}, {"00:03.0", RENDER}, {CARD, CARD}};
    for (size_t i = 0; i < COUNT(nodes); i++) {
        desc.device = nodes[i][0];
        eglctx_context *context = make(desc);
        assert_string_equal(eglctx_get_info(context)->device, nodes[i][1]);
        assert_int_equal(eglctx_get_info(context)->native_visual, GBM_FORMAT_ARGB8888);
        for (int frame = 0; frame < 10; frame++)
            draw_frame(eglctx_get_surface(context), GREEN);
        assert_pixel(31, 15, GREEN);
        assert_ok(eglctx_surface_set_size(eglctx_get_surface(context), 70, 70));
        fill(BLUE);
        assert_pixel(69, 69, BLUE);
    }
}

TEST(the_callers_gbm_surface_gets_a_config_of_its_format) {
    int fd = open(CARD, O_RDWR);
    struct gbm_device *device = gbm_create_device(fd);
    struct gbm_surface *surface =
        gbm_surface_create(device, 32, 32, GBM_FORMAT_ARGB8888, GBM_BO_USE_RENDERING);
    eglctx_context *context =
        make((eglctx_desc){.platform = EGLCTX_PLATFORM_GBM,
                           .native_display = device,
                           .surface = {.kind = EGLCTX_SURFACE_NATIVE,
                                       .width = 32,
                                       .height = 32,
                                       .native_window = (uintptr_t)surface,
                                       .native_format = GBM_FORMAT_ARGB8888}});
    assert_int_equal(eglctx_get_info(context)->format.color, EGLCTX_COLOR_RGBA8);
    draw_frame(eglctx_get_surface(context), 0x11223344);
    struct gbm_bo *buffer = gbm_surface_lock_front_buffer(surface);
    uint32_t stride;
    void *mapping = NULL;
    const uint32_t *pixels =
        gbm_bo_map(buffer, 0, 0, 32, 32, GBM_BO_TRANSFER_READ, &stride, &mapping);
    assert_int_equal(pixels[0], 0x44112233);
    gbm_bo_unmap(buffer, mapping);
    gbm_surface_release_buffer(surface, buffer);
    drop(context);
    gbm_surface_destroy(surface);
    gbm_device_destroy(device);
    assert_int_equal(close(fd), 0);
}

TEST(a_board_with_no_render_node_uses_the_card) {
    eglctx_shutdown();
    assert_int_equal(rename(RENDER, "/dev/hidden"), 0);
    eglctx_context *context = make((eglctx_desc){.device = "pci:00:03.0"});
    assert_int_equal(rename("/dev/hidden", RENDER), 0);
    assert_string_equal(eglctx_get_info(context)->device, CARD);
}

TEST(a_user_without_permission_is_told_what_to_do) {
    enum { RENDER_GROUP = 104 };
    eglctx_shutdown();
    assert_int_equal(chown(RENDER, 0, RENDER_GROUP), 0); /* as udev would */
    assert_int_equal(chmod(RENDER, 0660), 0);
    assert_int_equal(seteuid(65534), 0);
    eglctx_result named = attempt((eglctx_desc){.device = RENDER});
    char *message = strdup(eglctx_error_message());
    eglctx_result any = attempt((eglctx_desc){0});
    assert_int_equal(seteuid(0), 0);
    assert_int_equal(named, EGLCTX_ERROR_NO_PLATFORM);
    assert_contains(message, "no context: " RENDER
                             ": permission denied; join its group (usually \"render\")");
    free(message);
    assert_ok(any);
    assert_contains(eglctx_get_attempts()->device, "/dev/dri/renderD");
    assert_contains(eglctx_get_attempts()->detail, "permission denied");
}

TEST(the_example_draws_on_every_device) {
    assert_int_equal(system(EXAMPLES "/all_devices | grep '3 of 3 usable'"), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(devices_are_listed_with_their_nodes),
        RUN(a_named_device_is_used_or_the_call_fails),
        RUN(a_drm_device_that_is_llvmpipe_waits_for_the_gpu),
        RUN(always_software_is_obeyed_unless_the_request_says_otherwise),
        RUN(gbm_works_on_each_kind_of_node),
        RUN(the_callers_gbm_surface_gets_a_config_of_its_format),
        RUN(a_board_with_no_render_node_uses_the_card),
        RUN(a_user_without_permission_is_told_what_to_do),
        RUN(the_example_draws_on_every_device),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
