/* Every EGL call and every allocation fails in turn, on the platform of the bed. */
#include "driver.h"
#include "screen.h"

#include "../sim/sim.h"

static struct { int live, count, fail_at; } heap;

static void *allocate(void *user, size_t size) {
    if (++heap.count == heap.fail_at)
        return NULL;
    ++*(int *)user;
    return malloc(size);
}

static void release(void *user, void *block) {
    --*(int *)user;
    free(block);
}

static bool worked(eglctx_result result) {
    if (result && strlen(eglctx_error_message()) < 10)
        fail_msg("no message after failing %s", sim.failed);
    return !result;
}

/* Whatever fails, a push is over once it has been popped or has failed. */
static void use_as_guest(eglctx_context *context) {
    eglctx_context *adopted = NULL, *guest = NULL;
    eglctx_desc libraries = {.egl_libraries = {SIM_EGL}};
    if (worked(eglctx_adopt_current(&libraries, &adopted)) &&
        worked(eglctx_create(&(eglctx_desc){.share = adopted, .keep_current = true}, &guest)) &&
        worked(eglctx_push_current(guest, NULL))) {
        bind_new_framebuffer(4, 4, NULL);
        fill(0x0000ffff);
        assert_pixel(1, 1, 0x0000ffff);
        if (worked(eglctx_pop_current()))
            assert_ptr_equal(EGL(GetCurrentContext)(), eglctx_get_info(context)->egl_context);
    }
    assert_fails(eglctx_pop_current(), INVALID, "no eglctx_push_current");
    eglctx_destroy(guest);
    eglctx_destroy(adopted);
}

static void use_context(eglctx_context *context, const eglctx_desc *desc) {
    eglctx_surface *second, *first = eglctx_get_surface(context);
    assert_int_equal(desc->require & ~flags_of(context), 0);
    if (!first)
        bind_new_framebuffer(4, 4, NULL);
    fill(0xff0000ff);
    assert_pixel(1, 1, 0xff0000ff);
    if (first)
        (void)worked(eglctx_swap(first));
    use_as_guest(context);
    if (worked(eglctx_surface_create(context, &(eglctx_surface_desc)OFFSCREEN(4, 4), &second)) &&
        worked(eglctx_make_current(context, second)) &&
        worked(eglctx_surface_set_size(second, 6, 6))) {
        GL(BindFramebuffer)(GL_FRAMEBUFFER, 0);
        fill(0x00ff00ff);
        assert_pixel(5, 5, 0x00ff00ff);
    }
    (void)worked(eglctx_recreate(context, NULL));
    eglctx_surface_destroy(second);
}

/* Returns whether the fault was reached. */
static bool run_with_fault(eglctx_context *earlier, const eglctx_desc *desc, int call,
                           int allocation) {
    int files = count_open_files(), blocks = heap.live;
    eglctx_context *context;
    assert_ok(eglctx_make_current(earlier, eglctx_get_surface(earlier)));
    sim_start("libEGL.so.1", (struct sim){.fail_call = call});
    heap.count = 0;
    heap.fail_at = allocation;
    eglctx_result result = eglctx_create(desc, &context);
    if (worked(result)) {
        use_context(context, desc);
    } else {
        assert_true(call || result == EGLCTX_ERROR_OUT_OF_MEMORY);
        assert_ptr_equal(EGL(GetCurrentContext)(), eglctx_get_info(earlier)->egl_context);
        assert_int_equal(EGL(QueryAPI)(), EGL_OPENGL_API);
        assert_pixel(0, 0, 0x123456ff);
    }
    eglctx_destroy(context);
    eglctx_shutdown();
    if (heap.live != blocks || sim.contexts || sim.surfaces || sim.displays || sim.violation ||
        count_open_files() != files)
        fail_msg("after failing call %d (%s) or allocation %d: %d blocks, %d contexts, %d "
                 "surfaces, %d displays, %d files; %s",
                 call, sim.failed, allocation, heap.live - blocks, sim.contexts, sim.surfaces,
                 sim.displays, count_open_files() - files, sim.violation);
    heap.fail_at = 0;
    return call ? sim.failed != NULL : heap.count >= allocation;
}

static void sweep(eglctx_platform platform, eglctx_surface_desc surface) {
    eglctx_platform other =
        platform == EGLCTX_PLATFORM_DEVICE ? EGLCTX_PLATFORM_SURFACELESS : EGLCTX_PLATFORM_DEVICE;
    const char *device = on("shim") ? NULL : "software";
    eglctx_context *earlier =
        make((eglctx_desc){.platform = other, .device = device, .surface = OFFSCREEN(2, 2)});
    fill(0x123456ff);
    eglctx_desc desc = {.versions = {missing_version(), gles_if_any(3, 0)},
                        .require = EGLCTX_ZERO_SURFACE,
                        .prefer = EGLCTX_DEBUG,
                        .surface = surface,
                        .platform = platform,
                        .device = on("guest") ? "/dev/dri/card0" : NULL,
                        .egl_libraries = {SIM_EGL}};
    if (!desc.versions[0].api)
        desc.versions[0] = desc.versions[1];
    int calls = 1, allocations = 1;
    while (run_with_fault(earlier, &desc, calls, 0))
        calls++;
    while (run_with_fault(earlier, &desc, 0, allocations))
        allocations++;
    print_message("%s: %d calls, %d allocations\n", eglctx_platform_name(platform), calls - 1,
                  allocations - 1);
    assert_true(calls > 40 && allocations > 8);
    assert_fails(eglctx_set_allocator(NULL, NULL, NULL), BUSY, "eglctx_shutdown");
    drop(earlier);
    eglctx_shutdown();
    assert_int_equal(heap.live, 0);
}

TEST(any_one_failure_is_survived) {
    assert_fails(eglctx_set_allocator(allocate, NULL, NULL), INVALID, "release");
    assert_ok(eglctx_set_allocator(allocate, release, &heap.live));
    if (on("llvmpipe")) {
        sweep(EGLCTX_PLATFORM_SURFACELESS, (eglctx_surface_desc){0});
        sweep(EGLCTX_PLATFORM_DEVICE, (eglctx_surface_desc)OFFSCREEN(4, 4));
    } else if (on("shim")) {
        sweep(EGLCTX_PLATFORM_GBM, (eglctx_surface_desc)OFFSCREEN(64, 64));
    } else {
        sweep(on("xvfb")   ? EGLCTX_PLATFORM_X11
              : on("sway") ? EGLCTX_PLATFORM_WAYLAND
                           : EGLCTX_PLATFORM_GBM,
              OWN_WINDOWS ? (eglctx_surface_desc)WINDOW(64, 64)
                          : (eglctx_surface_desc)OFFSCREEN(64, 64));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(any_one_failure_is_survived),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
