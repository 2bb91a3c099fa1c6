/* What the tests on Mesa's DRM shim share. */
#ifndef TESTS_SHIM_H
#define TESTS_SHIM_H

#include "test.h"

#include <dlfcn.h>

#include "../sim/kernel/kernel.h"

#define FIRST_NODE "/dev/dri/renderD128"
#define SECOND_NODE "/dev/dri/renderD129"

static const eglctx_platform headless_platforms[] = {EGLCTX_PLATFORM_SURFACELESS,
                                                     EGLCTX_PLATFORM_DEVICE, EGLCTX_PLATFORM_GBM};

static inline struct simulated_kernel *kernel(void) {
    struct simulated_kernel *found = dlsym(RTLD_DEFAULT, "simulated_kernel");
    assert_non_null(found);
    return found;
}

/* So that no test passes on another driver than its bed is named for. */
static inline void assert_is_the_beds_gpu(const eglctx_context *context) {
    const char *part = getenv("TEST_RENDERER");
    assert_non_null(part);
    assert_contains(eglctx_get_info(context)->gl_renderer, part);
    assert_true(flags_of(context) & EGLCTX_HARDWARE);
}

#endif
