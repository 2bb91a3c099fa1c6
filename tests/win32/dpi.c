/* Run with Wine set to 144 dpi. */
#include "screen.h"

TEST(window_units_are_scaled) {
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 120)});
    const eglctx_surface_info *info = eglctx_surface_get_info(eglctx_get_surface(context));
    assert_true(info->scale == 1.5F && info->width == 200 && info->height == 120);
    assert_int_equal(show(context, eglctx_get_surface(context), 0x7f1020ff).width, 300);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(window_units_are_scaled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
