/* Frames as dma-bufs, read by another process. */
#include "guest.h"

#include <libdrm/drm_fourcc.h>
#include <linux/dma-buf.h>
#include <poll.h>
#include <sys/mman.h>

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
        .platform = EGLCTX_PLATFORM_GBM, .device = SOFTWARE_CARD, .surface = OFFSCREEN(48, 20)});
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

/* The second process: it waits for the fence, imports the frame with EGL, and reads it. */
static int import_frame(const eglctx_frame *frame, uint32_t top, uint32_t bottom) {
    struct pollfd fence = {.fd = frame->fence_fd, .events = POLLIN};
    assert_int_equal(poll(&fence, 1, 60000), 1);
    eglctx_context *context = make((eglctx_desc){.device = RENDER});
    bool is_named = frame->modifier != DRM_FORMAT_MOD_INVALID &&
                    eglctx_has_extension(context, "EGL_EXT_image_dma_buf_import_modifiers");
    /* clang-format off */
    const EGLAttrib attribs[] = {
        EGL_WIDTH, frame->width, EGL_HEIGHT, frame->height, EGL_LINUX_DRM_FOURCC_EXT, frame->format,
        EGL_DMA_BUF_PLANE0_FD_EXT, frame->fds[0], EGL_DMA_BUF_PLANE0_OFFSET_EXT, frame->offsets[0],
        EGL_DMA_BUF_PLANE0_PITCH_EXT, frame->strides[0],
        is_named ? EGL_DMA_BUF_PLANE0_MODIFIER_LO_EXT : EGL_NONE, (uint32_t)frame->modifier,
        EGL_DMA_BUF_PLANE0_MODIFIER_HI_EXT, (uint32_t)(frame->modifier >> 32), EGL_NONE};
    /* clang-format on */
    EGLImage image = EGL(CreateImage)(eglctx_get_info(context)->egl_display, NULL,
                                      EGL_LINUX_DMA_BUF_EXT, NULL, attribs);
    assert_non_null(image);
    bind_new_framebuffer(1, 1, NULL);
    ((void (*)(GLenum, void *))eglctx_get_proc_address("glEGLImageTargetTexture2DOES"))(
        GL_TEXTURE_2D, image);
    return pixel_at(frame->width - 1, 0) != top || pixel_at(0, frame->height - 1) != bottom;
}

static bool second_process_imports(const eglctx_frame *frame) {
    int pipe_ends[2];
    assert_int_equal(pipe(pipe_ends), 0);
    assert_int_equal(write(pipe_ends[1], frame, sizeof *frame), sizeof *frame);
    pid_t child = fork();
    if (!child) {
        dup2(pipe_ends[0], STDIN_FILENO);
        fcntl(frame->fds[0], F_SETFD, 0);
        fcntl(frame->fence_fd, F_SETFD, 0);
        _exit(execl("/proc/self/exe", "frames", "import", NULL));
    }
    close(pipe_ends[0]);
    close(pipe_ends[1]);
    return child_succeeds(child);
}

static const eglctx_frame *export_two_colors(eglctx_surface *surface) {
    const eglctx_frame *frame;
    fill(RED);
    GL(Scissor)(0, 0, 1000, 1);
    GL(Enable)(GL_SCISSOR_TEST);
    fill(GREEN);
    GL(Disable)(GL_SCISSOR_TEST);
    assert_ok(eglctx_frame_export(surface, &frame));
    return frame;
}

TEST(a_gpus_frames_have_a_fence_and_an_accepted_modifier) {
    const uint64_t lists[][2] = {{I915_FORMAT_MOD_Y_TILED, DRM_FORMAT_MOD_LINEAR},
                                 {I915_FORMAT_MOD_Y_TILED, DRM_FORMAT_MOD_INVALID}};
    for (size_t i = 0; i < COUNT(lists); i++) {
        uint64_t list[] = {lists[i][0], lists[i][1]};
        eglctx_desc desc = {.surface = OFFSCREEN(48, 20)};
        desc.surface.modifiers = list;
        desc.surface.modifier_count = COUNT(list);
        eglctx_context *context = make(desc);
        eglctx_surface *surface = eglctx_get_surface(context);
        assert_string_equal(eglctx_get_info(context)->device, RENDER);
        list[1] = I915_FORMAT_MOD_X_TILED; /* it was not kept, and is needed again at a resize */
        assert_ok(eglctx_surface_set_size(surface, 100, 30));
        const eglctx_frame *frame = export_two_colors(surface);
        assert_int_equal(frame->modifier, lists[i][1]);
        assert_true(frame->fence_fd >= 0);
        assert_true(second_process_imports(frame));
        drop(context);
    }
}

TEST(modifiers_that_cannot_be_had_are_an_error) {
    const uint64_t tiled = I915_FORMAT_MOD_Y_TILED;
    eglctx_desc desc = {.device = RENDER, .surface = OFFSCREEN(48, 20)};
    desc.surface.modifiers = &tiled;
    desc.surface.modifier_count = 1;
    assert_fails(attempt(desc), UNSUPPORTED, "none of surface.modifiers");
}

TEST(held_frames_do_not_outlive_a_foreign_terminate) {
    int files = count_open_files();
    eglctx_context *context = make((eglctx_desc){
        .platform = EGLCTX_PLATFORM_GBM, .device = RENDER, .surface = OFFSCREEN(48, 20)});
    eglctx_surface *surface = eglctx_get_surface(context);
    const eglctx_frame *frame = export_two_colors(surface);
    PFNEGLTERMINATEPROC terminate = EGL(Terminate);
    assert_ok(eglctx_release_current());
    assert_true(terminate(eglctx_get_info(context)->egl_display));
    assert_fails(eglctx_frame_release(surface, frame), CONTEXT_LOST, "eglTerminate");
    assert_ok(eglctx_recreate(context, NULL));
    assert_true(second_process_imports(export_two_colors(surface)));
    drop(context);
    assert_int_equal(count_open_files(), files);
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        RUN(frames_go_out_as_dma_bufs_and_come_back),
        RUN(a_gpus_frames_have_a_fence_and_an_accepted_modifier),
        RUN(modifiers_that_cannot_be_had_are_an_error),
        RUN(held_frames_do_not_outlive_a_foreign_terminate),
    };
    eglctx_frame frame;
    if (argc > 1 && strcmp(argv[1], "import") == 0)
        return read(STDIN_FILENO, &frame, sizeof frame) != sizeof frame ||
               import_frame(&frame, RED, GREEN);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
