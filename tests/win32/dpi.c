/* Run with Wine set to 144 dpi. */
#include "screen.h"

TEST(window_units_are_scaled) {
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 120)});
    const eglctx_surface_info *info = eglctx_surface_get_info(eglctx_get_surface(context));
    assert_true(info->scale == 1.5F && info->width == 200 && info->height == 120);
    assert_int_equal(show(context, eglctx_get_surface(context), 0x7f1020ff).width, 300);
}

TEST(an_unscaled_window_has_the_pixels_that_it_asks_for) {
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 120, .unscaled = true)});
    const eglctx_surface_info *info = eglctx_surface_get_info(eglctx_get_surface(context));
    assert_true(info->scale == 1 && info->width == 200 && info->pixel_height == 120);
    assert_int_equal(show(context, eglctx_get_surface(context), 0x108030ff).width, 200);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(window_units_are_scaled),
        RUN(an_unscaled_window_has_the_pixels_that_it_asks_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
