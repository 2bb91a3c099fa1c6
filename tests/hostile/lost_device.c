/* The loss of a whole device, which takes every context on it, as a GPU's reset does. */
#include "screen.h"

#include <pthread.h>

enum { GREEN = 0x108030ff };

static int questions_to_removed_device;

#ifdef _WIN32
#include <windows.h>

static HRESULT WINAPI say_removed(void *device) {
    (void)device;
    questions_to_removed_device++;
    return DXGI_ERROR_DEVICE_REMOVED;
}

/* Direct3D 11's device gets a table of methods in which GetDeviceRemovedReason gives an error. */
static void lose_device(const eglctx_context *context) {
    enum { D3D11_DEVICE_ANGLE = 0x33A1, GET_DEVICE_REMOVED_REASON = 39, METHODS = 50 };
    static eglctx_proc methods[METHODS];
    PFNEGLQUERYDISPLAYATTRIBEXTPROC ask_display =
        (PFNEGLQUERYDISPLAYATTRIBEXTPROC)eglctx_get_proc_address("eglQueryDisplayAttribEXT");
    PFNEGLQUERYDEVICEATTRIBEXTPROC ask_device =
        (PFNEGLQUERYDEVICEATTRIBEXTPROC)eglctx_get_proc_address("eglQueryDeviceAttribEXT");
    EGLDeviceEXT device = NULL;
    eglctx_proc **direct3d = NULL;
    assert_true(
        ask_display(eglctx_get_info(context)->egl_display, EGL_DEVICE_EXT, (EGLAttrib *)&device));
    assert_true(ask_device(device, D3D11_DEVICE_ANGLE, (EGLAttrib *)&direct3d));
    assert_non_null(direct3d);
    memcpy(methods, *direct3d, sizeof methods);
    methods[GET_DEVICE_REMOVED_REASON] = (eglctx_proc)say_removed;
    *direct3d = methods;
}
#else
#include <dlfcn.h>

static void lose_device(const eglctx_context *context) {
    (void)context;
    void *driver = dlopen(getenv("TEST_LOSABLE_VULKAN"), RTLD_NOW | RTLD_NOLOAD);
    assert_non_null(driver);
    ((void (*)(void))dlsym(driver, "lose_devices"))();
}
#endif

static eglctx_desc request(eglctx_flags required) {
    eglctx_desc desc = {
        .versions = {{EGLCTX_GLES, 2, 0}}, .require = required, .surface = OFFSCREEN(64, 64)};
    if (has_desktop() && !on("wine"))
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

static void draw_and_lose(eglctx_context *context) {
    assert_draws(context);
    lose_device(context);
    if ((on("zink") || on("wine")) && !(flags_of(context) & EGLCTX_LOSE_ON_RESET))
        (void)finish_frame(context); /* zink and Direct3D tell such a context nothing */
    else
        assert_fails(finish_frame(context), CONTEXT_LOST, "");
}

TEST(every_context_hears_of_the_loss_and_a_shutdown_recovers) {
    eglctx_context *first = make(request(EGLCTX_LOSE_ON_RESET));
    eglctx_context *second = make((eglctx_desc){.share = first, .surface = OFFSCREEN(4, 4)});
    assert_draws(second);
    draw_and_lose(first);
    eglctx_reset cause = EGLCTX_RESET_NONE;
    assert_fails(eglctx_check_reset(first, &cause), CONTEXT_LOST, "");
    assert_int_not_equal(cause, EGLCTX_RESET_NONE);
    assert_fails(finish_frame(second), CONTEXT_LOST, "");

    drop(second);
    drop(first);
    eglctx_shutdown();
    assert_draws(make(request(EGLCTX_LOSE_ON_RESET)));
}

TEST(a_share_group_is_recreated_on_the_same_window_again_and_again) {
    eglctx_context *parent = make(request(EGLCTX_LOSE_ON_RESET));
    eglctx_context *child = make((eglctx_desc){.share = parent, .surface = OFFSCREEN(4, 4)});
    const eglctx_surface_info *surface = eglctx_surface_get_info(eglctx_get_surface(parent));
    uintptr_t window = surface->native_window;
    for (int round = 0; round < 2; round++) {
        draw_and_lose(parent);
        assert_fails(eglctx_recreate(child, parent), CONTEXT_LOST, "recreate it first");
        assert_ok(eglctx_recreate(parent, NULL));
        GLuint texture = 0;
        GL(GenTextures)(1, &texture);
        GL(BindTexture)(GL_TEXTURE_2D, texture);
        assert_fails(finish_frame(child), CONTEXT_LOST, "eglctx_recreate");
        assert_ok(eglctx_recreate(child, parent));
        assert_true(GL(IsTexture)(texture));
        assert_draws(child);
    }
    assert_draws(parent);
    assert_int_equal(surface->native_window, window);
    if (surface->kind == EGLCTX_SURFACE_WINDOW)
        show(parent, eglctx_get_surface(parent), GREEN);
}

/* A Direct3D device that only says that it is removed still draws, but ANGLE asks it for each new
 * context. After replacing a device by itself ANGLE goes on naming the old one, so the display
 * ends. */
static void end_on_new_device(void) {
    int before = questions_to_removed_device;
    assert_true(before > 0 || !on("wine"));
    assert_ok(attempt(request(0)));
    assert_int_equal(questions_to_removed_device, before);
    questions_to_removed_device = 0;
    (void)clean_up(NULL);
    if (on("wine"))
        eglctx_shutdown();
}

/* As a service does that makes a context for each job. The first may be gone, or still there. */
static void assert_next_job_draws(eglctx_flags required, bool drops_first) {
    eglctx_context *first = make(request(required));
    char renderer[200];
    snprintf(renderer, sizeof renderer, "%s", eglctx_get_info(first)->gl_renderer);
    draw_and_lose(first);
    if (drops_first)
        drop(first);
    eglctx_context *second = make(request(required));
    assert_string_equal(eglctx_get_info(second)->gl_renderer, renderer);
    assert_draws(second);
    if (!drops_first) {
        assert_ok(eglctx_recreate(first, NULL));
        assert_draws(first);
        assert_draws(second);
    }
    end_on_new_device();
}

TEST(a_new_context_draws_on_the_same_back_end) {
    assert_next_job_draws(EGLCTX_LOSE_ON_RESET, true);
    assert_next_job_draws(EGLCTX_LOSE_ON_RESET, false);
}

TEST(so_it_does_for_a_program_that_never_asked_about_resets) {
    assert_next_job_draws(0, true);
    assert_next_job_draws(0, false);

    eglctx_context *context = make(request(0));
    draw_and_lose(context);
    assert_ok(eglctx_recreate(context, NULL));
    assert_draws(context);
    end_on_new_device();
}

static pthread_barrier_t turn;

static void *hold_for_a_turn(void *context) {
    eglctx_result result = eglctx_make_current(context, NULL);
    pthread_barrier_wait(&turn);
    pthread_barrier_wait(&turn);
    return result || eglctx_release_current() ? NULL : context;
}

TEST(a_context_on_another_thread_must_be_released_first) {
    eglctx_context *parent = make(request(EGLCTX_LOSE_ON_RESET));
    eglctx_context *child = make((eglctx_desc){.share = parent, .keep_current = true});
    pthread_t worker;
    pthread_barrier_init(&turn, NULL, 2);
    assert_int_equal(pthread_create(&worker, NULL, hold_for_a_turn, child), 0);
    pthread_barrier_wait(&turn);
    draw_and_lose(parent);
    assert_fails(eglctx_recreate(parent, NULL), CONTEXT_LOST, "eglctx_release_current");
    if (eglctx_get_info(parent)->platform != EGLCTX_PLATFORM_X11) /* which has a display for each */
        assert_fails(attempt(request(0)), CONTEXT_LOST, "eglctx_release_current");

    pthread_barrier_wait(&turn);
    void *held = NULL;
    pthread_join(worker, &held);
    assert_ptr_equal(held, child);
    assert_ok(eglctx_recreate(parent, NULL));
    assert_draws(parent);
    assert_ok(eglctx_recreate(child, parent));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(every_context_hears_of_the_loss_and_a_shutdown_recovers),
        RUN(a_share_group_is_recreated_on_the_same_window_again_and_again),
        RUN(a_new_context_draws_on_the_same_back_end),
        RUN(so_it_does_for_a_program_that_never_asked_about_resets),
        RUN(a_context_on_another_thread_must_be_released_first),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
