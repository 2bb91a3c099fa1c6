/* The simulated kernel resets the GPU under a real driver. */
#include "shim.h"

/* It ends a frame in the way of its platform. */
static eglctx_result draw(eglctx_context *context) {
    eglctx_surface *surface = eglctx_get_surface(context);
    eglctx_result result = eglctx_make_current(context, surface);
    if (result)
        return result;
    GL(Clear)(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    GL(Finish)();
    if (eglctx_get_info(context)->platform != EGLCTX_PLATFORM_GBM)
        return eglctx_swap(surface);
    const eglctx_frame *frame = NULL;
    result = eglctx_frame_export(surface, &frame);
    return result ? result : eglctx_frame_release(surface, frame);
}

static void assert_work_reaches_the_gpu(eglctx_context *context) {
    int before = kernel()->submissions[0];
    assert_ok(draw(context));
    assert_ok(eglctx_check_reset(context, NULL));
    assert_true(kernel()->submissions[0] > before);
}

static void assert_is_told_of_reset(eglctx_context *context) {
    eglctx_reset cause = EGLCTX_RESET_NONE;
    assert_fails(draw(context), CONTEXT_LOST, "");
    assert_fails(eglctx_check_reset(context, &cause), CONTEXT_LOST, "");
    assert_int_not_equal(cause, EGLCTX_RESET_NONE);
}

static void reset_and_recover(eglctx_context *parent, eglctx_context *child) {
    eglctx_flags flags = flags_of(parent);
    int version = version_of(parent);
    kernel()->last_lost_one = kernel()->last_context;
    assert_is_told_of_reset(parent);
    assert_is_told_of_reset(child);

    assert_ok(eglctx_recreate(parent, NULL));
    assert_is_the_beds_gpu(parent);
    assert_int_equal(flags_of(parent), flags);
    assert_int_equal(version_of(parent), version);
    assert_box(GL_VIEWPORT, 0, 0, 64, 48);
    assert_work_reaches_the_gpu(parent);
    GLuint texture = 0;
    GL(GenTextures)(1, &texture);
    GL(BindTexture)(GL_TEXTURE_2D, texture);

    assert_ok(eglctx_recreate(child, parent));
    assert_true(GL(IsTexture)(texture));
    assert_work_reaches_the_gpu(child);
}

TEST(a_share_group_recovers_from_each_reset_on_each_platform) {
    for (size_t i = 0; i < COUNT(headless_platforms); i++) {
        eglctx_context *parent = make((eglctx_desc){.platform = headless_platforms[i],
                                                    .require = EGLCTX_LOSE_ON_RESET,
                                                    .surface = OFFSCREEN(64, 48)});
        eglctx_context *child = make((eglctx_desc){.share = parent, .surface = OFFSCREEN(64, 48)});
        assert_work_reaches_the_gpu(parent);
        assert_work_reaches_the_gpu(child);
        for (int round = 0; round < 3; round++)
            reset_and_recover(parent, child);
        drop(child);
        drop(parent);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(a_share_group_recovers_from_each_reset_on_each_platform),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
