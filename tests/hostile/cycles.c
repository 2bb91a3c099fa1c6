#include "test.h"

#include <limits.h>
#include <malloc.h>

enum { CYCLES = 10000 };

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

/* A driver's tables grow in a few steps, at any time. A leak shows in each quarter of the run. */
static long least_growth_of(void (*cycle)(void)) {
    long least = LONG_MAX;
    for (int quarter = 0; quarter < 4; quarter++) {
        long before = (long)mallinfo2().uordblks;
        for (int i = 0; i < CYCLES / 4; i++)
            cycle();
        long growth = (long)mallinfo2().uordblks - before;
        print_message("the heap grew by %ld bytes\n", growth);
        least = growth < least ? growth : least;
    }
    return least;
}

TEST(ten_thousand_cycles_leak_no_more_than_plain_egl) {
    eglctx_cycle();
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    assert_true(eglInitialize(display, NULL, NULL));
    int files = count_open_files();
    long ours = least_growth_of(eglctx_cycle);
    long plain = least_growth_of(plain_cycle);
    assert_int_equal(count_open_files(), files);
    /* The smallest leak, one block a cycle, would be 32 bytes each. */
    assert_true(ours < plain + 8L * CYCLES / 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(ten_thousand_cycles_leak_no_more_than_plain_egl),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
