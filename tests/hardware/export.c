/* Frames as dma-bufs, with the tiled layouts and further planes of real GPUs. The judge of a
 * frame's description is the driver, which must import it. */
#include "shim.h"

#include <fcntl.h>
#include <gbm.h>
#include <libdrm/drm_fourcc.h>
#include <unistd.h>

enum { WIDTH = 300, HEIGHT = 200 };

static void assert_driver_imports(const eglctx_context *context, const eglctx_frame *frame) {
    static const EGLAttrib names[][5] = {
#define PLANE(n)                                                                                   \
    {EGL_DMA_BUF_PLANE##n##_FD_EXT, EGL_DMA_BUF_PLANE##n##_OFFSET_EXT,                             \
     EGL_DMA_BUF_PLANE##n##_PITCH_EXT, EGL_DMA_BUF_PLANE##n##_MODIFIER_LO_EXT,                     \
     EGL_DMA_BUF_PLANE##n##_MODIFIER_HI_EXT}
        PLANE(0), PLANE(1), PLANE(2), PLANE(3)};
    EGLAttrib attribs[64] = {
        EGL_WIDTH,    frame->width, EGL_HEIGHT, frame->height, EGL_LINUX_DRM_FOURCC_EXT,
        frame->format};
    size_t count = 6;
    assert_in_range(frame->plane_count, 1, 4);
    for (int plane = 0; plane < frame->plane_count; plane++) {
        const EGLAttrib values[] = {frame->fds[plane], frame->offsets[plane], frame->strides[plane],
                                    (uint32_t)frame->modifier, (uint32_t)(frame->modifier >> 32)};
        for (size_t i = 0; i < COUNT(values); i++) {
            attribs[count++] = names[plane][i];
            attribs[count++] = values[i];
        }
    }
    attribs[count] = EGL_NONE;
    EGLDisplay display = eglctx_get_info(context)->egl_display;
    EGLImage image = EGL(CreateImage)(display, NULL, EGL_LINUX_DMA_BUF_EXT, NULL, attribs);
    if (!image)
        fail_msg("the driver does not import format %.4s with modifier %#llx and %d planes: %#x",
                 (const char *)&frame->format, (unsigned long long)frame->modifier,
                 frame->plane_count, EGL(GetError)());
    assert_true(EGL(DestroyImage)(display, image));
}

/* `modifier` may be NULL. It returns the frames' number of planes. */
static int export_frames(eglctx_color color, const uint64_t *modifier) {
    eglctx_desc desc = {.platform = EGLCTX_PLATFORM_GBM,
                        .format.color = color,
                        .surface = OFFSCREEN(WIDTH, HEIGHT)};
    desc.surface.modifiers = modifier;
    desc.surface.modifier_count = modifier != NULL;
    eglctx_context *context = make(desc);
    assert_is_the_beds_gpu(context);
    eglctx_surface *surface = eglctx_get_surface(context);
    int planes = 0;
    for (int round = 0; round < 5; round++) {
        const eglctx_frame *frame = NULL;
        fill(0x108030ff);
        assert_ok(eglctx_frame_export(surface, &frame));
        assert_true(frame->width == WIDTH && frame->height == HEIGHT);
        assert_int_equal(frame->format, eglctx_get_info(context)->native_visual);
        assert_true(!modifier || frame->modifier == *modifier);
        assert_true(frame->fence_fd == -1 || fcntl(frame->fence_fd, F_GETFD) == FD_CLOEXEC);
        if (frame->modifier != DRM_FORMAT_MOD_INVALID) /* or a real kernel would keep the layout */
            assert_driver_imports(context, frame);
        planes = frame->plane_count;
        assert_ok(eglctx_frame_release(surface, frame));
    }
    drop(context);
    return planes;
}

TEST(each_colour_format_goes_out_and_leaves_no_descriptor) {
    (void)export_frames(EGLCTX_COLOR_DEFAULT, NULL);
    int files = count_open_files();
    for (eglctx_color color = EGLCTX_COLOR_RGBA8; color <= EGLCTX_COLOR_RGBA16F; color++)
        (void)export_frames(color, NULL);
    assert_int_equal(count_open_files(), files);
}

TEST(each_modifier_that_gbm_takes_can_be_asked_for) {
    eglctx_context *context =
        make((eglctx_desc){.platform = EGLCTX_PLATFORM_GBM, .surface = OFFSCREEN(WIDTH, HEIGHT)});
    const eglctx_info *info = eglctx_get_info(context);
    PFNEGLQUERYDMABUFMODIFIERSEXTPROC query =
        (PFNEGLQUERYDMABUFMODIFIERSEXTPROC)eglctx_get_proc_address("eglQueryDmaBufModifiersEXT");
    EGLuint64KHR modifiers[64];
    EGLBoolean is_for_reading_only[64];
    EGLint count = 0;
    assert_true(query(info->egl_display, (EGLint)info->native_visual, COUNT(modifiers), modifiers,
                      is_for_reading_only, &count));
    assert_true(count > 1);

    int most_planes = 0;
    for (EGLint i = 0; i < count; i++) {
        struct gbm_bo *buffer = gbm_bo_create_with_modifiers(info->native_display, WIDTH, HEIGHT,
                                                             info->native_visual, &modifiers[i], 1);
        if (buffer)
            gbm_bo_destroy(buffer);
        if (!buffer || is_for_reading_only[i])
            continue;
        print_message("modifier %#llx\n", (unsigned long long)modifiers[i]);
        int planes = export_frames(EGLCTX_COLOR_DEFAULT, &modifiers[i]);
        most_planes = planes > most_planes ? planes : most_planes;
    }
    assert_true(most_planes >= (on("radeonsi") || on("iris") ? 2 : 1));
}

TEST(a_callers_surface_can_have_any_format_of_the_driver) {
    int node = open(FIRST_NODE, O_RDWR);
    struct gbm_device *device = gbm_create_device(node);
    eglctx_context *first =
        make((eglctx_desc){.platform = EGLCTX_PLATFORM_GBM, .native_display = device});
    const eglctx_info *info = eglctx_get_info(first);
    EGLConfig configs[1024];
    EGLint count = 0;
    assert_true(EGL(GetConfigs)(info->egl_display, configs, COUNT(configs), &count));
    EGLint last_format = 0;
    int unnamed = 0;
    for (EGLint i = 0; i < count; i++) {
        EGLint format = 0;
        EGL(GetConfigAttrib)(info->egl_display, configs[i], EGL_NATIVE_VISUAL_ID, &format);
        if (format == last_format)
            continue;
        last_format = format;
        struct gbm_surface *native =
            gbm_surface_create(device, WIDTH, HEIGHT, (uint32_t)format, GBM_BO_USE_RENDERING);
        for (int names_it = 0; names_it <= 1; names_it++) {
            eglctx_context *context =
                make((eglctx_desc){.share = first,
                                   .surface = {.kind = EGLCTX_SURFACE_NATIVE,
                                               .width = WIDTH,
                                               .height = HEIGHT,
                                               .native_window = (uintptr_t)native,
                                               .native_format = names_it ? (uint32_t)format : 0}});
            unnamed += eglctx_get_info(context)->format.color == EGLCTX_COLOR_DEFAULT;
            fill(0x108030ff);
            assert_ok(eglctx_swap(eglctx_get_surface(context)));
            struct gbm_bo *frame = gbm_surface_lock_front_buffer(native);
            assert_int_equal(gbm_bo_get_format(frame), format);
            gbm_surface_release_buffer(native, frame);
            drop(context);
        }
        gbm_surface_destroy(native);
        assert_ok(eglctx_make_current(first, NULL));
    }
    assert_true(unnamed > 0);
    drop(first);
    gbm_device_destroy(device);
    close(node);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(each_colour_format_goes_out_and_leaves_no_descriptor),
        RUN(each_modifier_that_gbm_takes_can_be_asked_for),
        RUN(a_callers_surface_can_have_any_format_of_the_driver),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
