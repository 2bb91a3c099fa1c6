/* The loss of a whole Vulkan device, which takes every context on it, as a GPU's reset does. */
#include "screen.h"

#include <dlfcn.h>

enum { GREEN = 0x108030ff };

static void lose_device(void) {
    void *driver = dlopen(getenv("TEST_LOSABLE_VULKAN"), RTLD_NOW | RTLD_NOLOAD);
    assert_non_null(driver);
    ((void (*)(void))dlsym(driver, "lose_devices"))();
}

static eglctx_desc resettable(void) {
    eglctx_desc desc = {.require = EGLCTX_LOSE_ON_RESET, .surface = OFFSCREEN(64, 64)};
    if (has_desktop())
        desc.surface = (eglctx_surface_desc)WINDOW(64, 64);
    return desc;
}

static void assert_draws(eglctx_context *context) {
    assert_ok(eglctx_make_current(context, eglctx_get_surface(context)));
    fill(GREEN);
    assert_pixel(1, 1, GREEN);
    assert_ok(eglctx_swap(eglctx_get_surface(context)));
}

/* The driver learns of the loss when it next hands the device some work. */
static eglctx_result finish_frame(eglctx_context *context) {
    eglctx_result result = eglctx_make_current(context, eglctx_get_surface(context));
    if (result)
        return result;
    uint8_t pixel[4];
    fill(GREEN);
    GL(ReadPixels)(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    return eglctx_swap(eglctx_get_surface(context));
}

TEST(every_context_hears_of_the_loss_and_a_shutdown_recovers) {
    eglctx_context *first = make(resettable());
    eglctx_context *second = make((eglctx_desc){.share = first, .surface = OFFSCREEN(4, 4)});
    assert_draws(second);
    assert_draws(first);

    lose_device();
    eglctx_reset cause = EGLCTX_RESET_NONE;
    assert_fails(finish_frame(first), CONTEXT_LOST, "");
    assert_fails(eglctx_check_reset(first, &cause), CONTEXT_LOST, "");
    assert_int_not_equal(cause, EGLCTX_RESET_NONE);
    assert_fails(finish_frame(second), CONTEXT_LOST, "");

    drop(second);
    drop(first);
    eglctx_shutdown();
    assert_draws(make(resettable()));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(every_context_hears_of_the_loss_and_a_shutdown_recovers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
