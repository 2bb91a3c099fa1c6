#include "test.h"

#include <malloc.h>

enum { CYCLES = 10000, WARM_UP = 100 };

static void eglctx_cycle(void) {
    assert_ok(attempt(
        (eglctx_desc){.versions = {{EGLCTX_GLES, 2, 0}}, .platform = EGLCTX_PLATFORM_SURFACELESS}));
}

static void plain_cycle(void) {
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    EGLContext context =
        eglCreateContext(display, NULL, NULL, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE});
    assert_true(eglMakeCurrent(display, NULL, NULL, context) &&
                eglMakeCurrent(display, NULL, NULL, NULL));
    assert_true(eglDestroyContext(display, context));
}

static long growth_of(void (*cycle)(void), int cycles) {
    for (int i = 0; i < WARM_UP; i++)
        cycle();
    long before = (long)mallinfo2().uordblks;
    for (int i = 0; i < cycles; i++)
        cycle();
    return (long)mallinfo2().uordblks - before;
}

TEST(ten_thousand_cycles_leak_no_more_than_plain_egl) {
    eglctx_cycle();
    int files = count_open_files();
    long ours = growth_of(eglctx_cycle, CYCLES), plain = growth_of(plain_cycle, CYCLES);
    print_message("heap growth: %ld bytes, and %ld with plain EGL\n", ours, plain);
    assert_int_equal(count_open_files(), files);
    /* The smallest leak, one block a cycle, would be 32 bytes each. */
    assert_true(ours < plain + 8L * CYCLES);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(ten_thousand_cycles_leak_no_more_than_plain_egl),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
