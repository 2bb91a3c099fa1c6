/* The only client of an X server that resets whenever it is left alone. */
#include "screen.h"

TEST(each_connection_works_straight_after_the_last) {
    for (int start = 0; start < 10; start++) {
        for (int question = 0; question < 3; question++) {
            const eglctx_output *outputs = NULL;
            assert_ok(eglctx_list_outputs(NULL, &outputs));
            assert_int_equal(outputs->pixel_width, 800);
            eglctx_free_outputs(outputs);
        }
        drop(make((eglctx_desc){.surface = WINDOW(100, 60)}));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {RUN(each_connection_works_straight_after_the_last)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
