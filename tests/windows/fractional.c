/* Fractional scale, on the small test compositor: Debian 12's real ones lack the protocol. It has
 * no decorations and too little for libdecor either, and logs the size of every frame. */
#include "screen.h"

TEST(frames_match_a_fractional_scale) {
    eglctx_context *context =
        make((eglctx_desc){.require = EGLCTX_ZERO_SURFACE, .surface = WINDOW(101, 61)});
    eglctx_surface *window = eglctx_get_surface(context);
    assert_true(eglctx_surface_get_info(window)->scale == 1.5F);
    assert_box(GL_VIEWPORT, 0, 0, 152, 92);
    draw_frame(window, 0x112233ff);
    assert_ok(eglctx_surface_set_title(window, "scale 150")); /* its remote control */
    await_size(context, 126, 76);
    draw_frame(window, 0x445566ff);
    await_shell(context, "test \"$(grep ^frame $TEST_SCRATCH/compositor.log | xargs)\" = "
                         "'frame 152x92 on 101x61 112233 frame 126x76 on 101x61 445566'");
    assert_fails(eglctx_surface_set_cursor(window, EGLCTX_CURSOR_LOCKED), UNSUPPORTED,
                 "pointer-constraints");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(frames_match_a_fractional_scale),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
