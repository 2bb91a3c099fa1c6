/* Real DRM in the guest: card0 and renderD128 are virtio-gpu, at PCI address 00:03.0, with an
 * 800x600 screen; card1 and renderD129 are vgem. Both draw with llvmpipe. */
#include "screen.h"

#include <errno.h>
#include <fcntl.h>
#include <gbm.h>
#include <libdrm/drm.h>
#include <linux/dma-buf.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../sim/sim.h"
#include "platform_gbm/libgbm.h"

#define CARD "/dev/dri/card0"
#define RENDER "/dev/dri/renderD128"

enum { RED = 0x7f1020ff, GREEN = 0x108030ff, BLUE = 0x2030c0ff };

TEST(devices_are_listed_with_their_nodes) {
    const eglctx_device *first;
    int count = 0, virtio = 0;
    assert_ok(eglctx_list_devices(NULL, &first));
    for (const eglctx_device *device = first; device; device = device->next) {
        assert_int_equal(device->index, count++);
        assert_string_equal(device->problem, "");
        assert_contains(device->name, "llvmpipe");
        assert_true(device->software);
        if (strcmp(device->card_node, CARD) == 0) {
            assert_string_equal(device->render_node, RENDER);
            assert_string_equal(device->pci_address, "0000:00:03.0");
            assert_contains(device->driver, "virtio");
            virtio++;
        }
    }
    eglctx_free_devices(first);
    assert_int_equal(count, 3);
    assert_int_equal(virtio, 1);
}

TEST(a_named_device_is_used_or_the_call_fails) {
    const char *names[] = {"pci:00:03.0", "pci:00000000:00:03.0", "1af4:1050", CARD,
                           "/dev/link-to-gpu"};
    assert_int_equal(symlink(RENDER, names[3]), 0);
    for (size_t i = 0; i < COUNT(names); i++)
        assert_string_equal(eglctx_get_info(make((eglctx_desc){.device = names[i]}))->device,
                            RENDER);
    assert_fails(attempt((eglctx_desc){.device = "pci:00:04.0"}), NO_PLATFORM, "pci:0000:00:03.0");
    assert_fails(attempt((eglctx_desc){.device = "/dev/null"}), NO_PLATFORM, "renderD129");
    assert_fails(attempt((eglctx_desc){.device = "software", .platform = EGLCTX_PLATFORM_GBM}),
                 NO_PLATFORM, "device");
}

TEST(a_drm_device_that_is_llvmpipe_counts_as_software) {
    assert_false(flags_of(make((eglctx_desc){.versions = {{EGLCTX_GLES, 2, 0}}})) &
                 EGLCTX_HARDWARE);
    assert_contains(eglctx_get_attempts()->detail, "last resort");
    assert_fails(attempt((eglctx_desc){.require = EGLCTX_HARDWARE, .device = RENDER}), UNSUPPORTED,
                 "software");
}

TEST(gbm_works_on_each_kind_of_node) {
    eglctx_desc desc = {.platform = EGLCTX_PLATFORM_GBM, .device = RENDER};
    assert_string_equal(eglctx_get_info(make(desc))->device, RENDER);
    bind_new_framebuffer(4, 4, NULL);
    fill(RED);
    assert_int_equal(pixel_at(1, 1), RED);
    desc.surface = (eglctx_surface_desc)OFFSCREEN(32, 16);
    assert_fails(attempt(desc), NO_PLATFORM, "card node");
    desc.device = "pci:00:03.0"; /* not a node, so it may move on to the card */
    eglctx_context *context = make(desc);
    assert_string_equal(eglctx_get_info(context)->device, CARD);
    assert_int_equal(eglctx_get_info(context)->native_visual, GBM_FORMAT_ARGB8888);
    for (int frame = 0; frame < 10; frame++)
        draw_frame(eglctx_get_surface(context), GREEN);
    assert_int_equal(pixel_at(31, 15), GREEN);
    assert_ok(eglctx_surface_set_size(eglctx_get_surface(context), 70, 70));
    fill(BLUE);
    assert_int_equal(pixel_at(69, 69), BLUE);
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

static bool child_succeeds(pid_t child) {
    int status = -1;
    return waitpid(child, &status, 0) == child && status == 0;
}

static bool another_process_sees(const eglctx_frame *frame, uint32_t top, uint32_t bottom) {
    pid_t child = fork();
    if (child)
        return child_succeeds(child);
    size_t last_row = frame->strides[0] * (size_t)(frame->height - 1);
    const char *bytes =
        mmap(NULL, frame->offsets[0] + last_row + 4, PROT_READ, MAP_SHARED, frame->fds[0], 0);
    ioctl(frame->fds[0], DMA_BUF_IOCTL_SYNC,
          &(struct dma_buf_sync){DMA_BUF_SYNC_START | DMA_BUF_SYNC_READ});
    _exit(bytes == MAP_FAILED ||
          *(const uint32_t *)(bytes + frame->offsets[0]) << 8 != (top & ~0xffU) ||
          *(const uint32_t *)(bytes + frame->offsets[0] + last_row) << 8 != (bottom & ~0xffU));
}

TEST(frames_go_out_as_dma_bufs_and_come_back) {
    int files = count_open_files();
    eglctx_context *context = make((eglctx_desc){
        .platform = EGLCTX_PLATFORM_GBM, .device = CARD, .surface = OFFSCREEN(48, 20)});
    eglctx_surface *surface = eglctx_get_surface(context);
    const eglctx_frame *frames[3], *extra;
    GL(Scissor)(0, 0, 48, 1);
    for (uint32_t i = 0; i < 9; i++) {
        if (i >= 3) {
            assert_fails(eglctx_frame_export(surface, &extra), BUSY, "release");
            assert_true(another_process_sees(frames[i % 3], RED + ((i - 3) << 8), GREEN));
            assert_ok(eglctx_frame_release(surface, frames[i % 3]));
            assert_fails(eglctx_frame_release(surface, frames[i % 3]), INVALID, "not held");
        }
        GL(Disable)(GL_SCISSOR_TEST);
        fill(RED + (i << 8));
        GL(Enable)(GL_SCISSOR_TEST);
        fill(GREEN);
        assert_ok(eglctx_frame_export(surface, &frames[i % 3]));
    }
    assert_true(frames[0]->width == 48 && frames[0]->plane_count == 1 &&
                frames[0]->format == GBM_FORMAT_ARGB8888);
    assert_fails(eglctx_surface_set_size(surface, 8, 8), BUSY, "frames");
    drop(context);
    assert_int_equal(count_open_files(), files);
    surface =
        eglctx_get_surface(make((eglctx_desc){.device = "software", .surface = OFFSCREEN(4, 4)}));
    assert_fails(eglctx_frame_export(surface, &extra), UNSUPPORTED, "gbm");
}

/* The console is black but for its text and cursor. */
static void await_console(void) {
    while (find_color(0x000000ff).pixels < 700 * 600)
        continue;
}

TEST(a_window_is_the_whole_screen_until_it_is_destroyed) {
    int files = count_open_files();
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(123, 45)});
    eglctx_surface *window = eglctx_get_surface(context);
    assert_int_equal(eglctx_get_info(context)->platform, EGLCTX_PLATFORM_GBM);
    assert_box(GL_VIEWPORT, 0, 0, 800, 600);
    for (uint32_t frame = 0; frame < 8; frame++)
        draw_frame(window, RED + (frame << 8));
    await_box(RED + (7 << 8), 800, 600);
    assert_fails(eglctx_surface_set_swap_interval(window, 0), UNSUPPORTED, "1 to 1");
    assert_fails(eglctx_surface_set_fullscreen(window, false), UNSUPPORTED, "whole output");
    eglctx_surface_destroy(window); /* the device is still open, so the kernel restores nothing */
    await_console();
    drop(context);
    assert_int_equal(count_open_files(), files);
}

TEST(an_output_and_a_mode_can_be_named) {
    eglctx_desc desc = {.format.color = EGLCTX_COLOR_RGBA8,
                        .surface = WINDOW(640, 480, .output = "virtual-1")};
    eglctx_context *context = make(desc);
    assert_int_equal(show(context, eglctx_get_surface(context), BLUE).width, 640);
    drop(context);
    desc.surface.refresh_hz = 777;
    assert_fails(attempt(desc), NO_PLATFORM, "640x480@60");
    desc.surface.output = "HDMI-A-7";
    assert_fails(attempt(desc), NO_PLATFORM, "Virtual-1");
}

TEST(master_can_be_lost_and_regained) {
    eglctx_desc desc = {.device = CARD, .surface = WINDOW(0, 0)};
    int rival = open(CARD, O_RDWR);
    assert_fails(attempt(desc), BUSY, "another process is DRM master");
    assert_int_equal(ioctl(rival, DRM_IOCTL_DROP_MASTER), 0);
    eglctx_context *context = make(desc);
    eglctx_surface *window = eglctx_get_surface(context);
    show(context, window, RED);

    /* As logind does it, behind the program's back. */
    int ours = gbm_device_get_fd(eglctx_get_info(context)->native_display);
    assert_int_equal(ioctl(ours, DRM_IOCTL_DROP_MASTER) | ioctl(rival, DRM_IOCTL_SET_MASTER), 0);
    for (int frame = 0; frame < 6; frame++)
        draw_frame(window, GREEN);
    await_box(RED, 800, 600);
    assert_int_equal(ioctl(rival, DRM_IOCTL_DROP_MASTER) | ioctl(ours, DRM_IOCTL_SET_MASTER), 0);
    show(context, window, BLUE);

    assert_ok(eglctx_surface_set_visible(window, false));
    await_console();
    assert_int_equal(ioctl(rival, DRM_IOCTL_SET_MASTER), 0);
    draw_frame(window, GREEN);
    assert_fails(eglctx_surface_set_visible(window, true), BUSY, "DRM master");
    close(rival);
    assert_ok(eglctx_surface_set_visible(window, true));
    show(context, window, GREEN);
}

/* Simulated: NVIDIA's GBM, put in place of the functions that the library has loaded. */
static struct eglctx__libgbm real_gbm;
static int locked_buffers, locked_at_destroy;

static struct gbm_bo *refuse_usage(struct gbm_device *device, uint32_t width, uint32_t height,
                                   uint32_t format, uint32_t usage) {
    errno = EINVAL;
    return usage ? NULL : real_gbm.bo_create(device, width, height, format, usage);
}

static struct gbm_bo *count_lock(struct gbm_surface *surface) {
    locked_buffers++;
    return real_gbm.surface_lock_front_buffer(surface);
}

static void count_release(struct gbm_surface *surface, struct gbm_bo *buffer) {
    locked_buffers--;
    real_gbm.surface_release_buffer(surface, buffer);
}

static void note_locked_buffers(void) {
    locked_at_destroy += locked_buffers;
}

TEST(simulated_nvidia_gbm_and_an_argb_only_board_work) {
    assert_ok(attempt((eglctx_desc){.platform = EGLCTX_PLATFORM_GBM, .device = CARD}));
    sim_start("libEGL.so.1", (struct sim){.hide_visual = GBM_FORMAT_XRGB8888,
                                          .before_destroy_surface = note_locked_buffers});
    real_gbm = GBM;
    GBM.bo_create = refuse_usage;
    GBM.surface_lock_front_buffer = count_lock;
    GBM.surface_release_buffer = count_release;
    eglctx_context *context =
        make((eglctx_desc){.egl_libraries = {SIM_EGL}, .surface = WINDOW(0, 0)});
    assert_int_equal(eglctx_get_info(context)->native_visual, GBM_FORMAT_ARGB8888);
    show(context, eglctx_get_surface(context), BLUE & ~0xffU);
    assert_true(locked_buffers > 0);
    drop(context);
    GBM = real_gbm;
    assert_int_equal(locked_at_destroy, 0);
}

TEST(a_board_with_no_render_node_uses_the_card) {
    eglctx_shutdown();
    assert_int_equal(rename(RENDER, "/dev/hidden"), 0);
    eglctx_context *context = make((eglctx_desc){.device = "pci:00:03.0"});
    assert_int_equal(rename("/dev/hidden", RENDER), 0);
    assert_string_equal(eglctx_get_info(context)->device, CARD);
}

TEST(a_user_without_permission_is_told_what_to_do) {
    eglctx_shutdown();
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

TEST(the_examples_run_on_the_bare_console) {
    char path[1024];
    (void)snprintf(path, sizeof path, "%s/all_devices | grep '3 of 3 usable'", EXAMPLES);
    assert_int_equal(system(path), 0);
    pid_t triangle = fork();
    if (!triangle)
        _exit(execl(EXAMPLES "/triangle", "triangle", NULL));
    struct box sky = {0};
    for (int64_t deadline = now_ms() + 60000; sky.width != 800 && now_ms() < deadline;)
        sky = find_color(0x0f1233ff);
    assert_true(
        shell("[ -z \"$TEST_KEEP\" ] || cp $TEST_SCRATCH/screen.ppm $TEST_KEEP/console.ppm"));
    kill(triangle, SIGTERM);
    assert_false(child_succeeds(triangle));
    assert_in_range(sky.pixels, 800 * 600 - 100000, 800 * 600 - 50000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(devices_are_listed_with_their_nodes),
        RUN(a_named_device_is_used_or_the_call_fails),
        RUN(a_drm_device_that_is_llvmpipe_counts_as_software),
        RUN(gbm_works_on_each_kind_of_node),
        RUN(the_callers_gbm_surface_gets_a_config_of_its_format),
        RUN(frames_go_out_as_dma_bufs_and_come_back),
        RUN(a_window_is_the_whole_screen_until_it_is_destroyed),
        RUN(an_output_and_a_mode_can_be_named),
        RUN(master_can_be_lost_and_regained),
        RUN(simulated_nvidia_gbm_and_an_argb_only_board_work),
        RUN(a_board_with_no_render_node_uses_the_card),
        RUN(a_user_without_permission_is_told_what_to_do),
        RUN(the_examples_run_on_the_bare_console),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
