/* Uses each struct of the release whose header it is built with, and checks that nothing is written
 * past those that it owns. */
#include <eglctx.h>
#include <stdio.h>
#include <string.h>

#define CHECK(condition)                                                                           \
    if (!(condition))                                                                              \
    return printf("not true: %s; %s\n", #condition, eglctx_error_message()) > 0

#if EGLCTX_VERSION_MINOR >= 1
/* The fields of 1.1 lie just behind those that 1.2 has taken from the reserves. */
static int use_release_1_1(eglctx_context *context) {
    const eglctx_output *outputs;
    CHECK(eglctx_list_outputs(NULL, &outputs) == EGLCTX_OK && outputs->pixel_width == 800);
    eglctx_free_outputs(outputs);

    eglctx_surface_desc desc = {.kind = EGLCTX_SURFACE_WINDOW,
                                .width = 50,
                                .height = 50,
                                .min_width = 70,
                                .min_height = 60};
    eglctx_surface *window;
    CHECK(eglctx_surface_create(context, &desc, &window) == EGLCTX_OK);
    const eglctx_surface_info *info = eglctx_surface_get_info(window);
    CHECK(info->width == 70 && info->height == 60 && !info->maximized && !info->minimized);
    CHECK(eglctx_surface_set_fullscreen(window, true) == EGLCTX_OK);
    eglctx_event event = {0};
    while (event.type != EGLCTX_EVENT_RESIZE)
        CHECK(eglctx_poll_event(context, &event, 20000) && !event.path);
    eglctx_surface_destroy(window);

    const char *text;
    CHECK(eglctx_set_clipboard(context, "old") == EGLCTX_OK);
    CHECK(eglctx_get_clipboard(context, &text) == EGLCTX_OK && strcmp(text, "old") == 0);
    CHECK(eglctx_push_current(context, NULL) == EGLCTX_OK && eglctx_pop_current() == EGLCTX_OK);
    return 0;
}
#endif

int main(void) {
    enum { COLOR_BUFFER = 0x4000, RGBA = 0x1908, UNSIGNED_BYTE = 0x1401, GUARD = 0x5a };
    eglctx_desc desc = {
        .versions = {{EGLCTX_GL_CORE, 4, 6}, {EGLCTX_GLES, 3, 0}},
        .require = EGLCTX_ZERO_SURFACE,
        .surface = {
            .kind = EGLCTX_SURFACE_WINDOW, .width = 200, .height = 120, .output = "none such"}};
    eglctx_context *context;
    CHECK(eglctx_create(&desc, &context) == EGLCTX_OK);
    CHECK(eglctx_get_info(context)->version.api == EGLCTX_GLES);
    CHECK(eglctx_get_info(context)->platform == EGLCTX_PLATFORM_X11);
    CHECK(eglctx_get_attempts()->result != EGLCTX_OK);

    eglctx_surface *window = eglctx_get_surface(context);
    struct {
        eglctx_event event;
        unsigned char after;
    } guarded;
    memset(&guarded, GUARD, sizeof guarded);
    CHECK(eglctx_surface_set_size(window, 240, 90) == EGLCTX_OK);
    while (guarded.event.type != EGLCTX_EVENT_RESIZE)
        CHECK(eglctx_poll_event(context, &guarded.event, 20000));
    CHECK(guarded.after == GUARD && guarded.event.surface == window &&
          guarded.event.pixel_width == 240);
    CHECK(eglctx_surface_get_info(window)->pixel_height == 90);

    unsigned char pixel[4] = {0};
    ((void (*)(float, float, float, float))eglctx_get_proc_address("glClearColor"))(0.2F, 0.4F,
                                                                                    0.6F, 1);
    ((void (*)(unsigned))eglctx_get_proc_address("glClear"))(COLOR_BUFFER);
    ((void (*)(int, int, int, int, unsigned, unsigned, void *))eglctx_get_proc_address(
        "glReadPixels"))(239, 89, 1, 1, RGBA, UNSIGNED_BYTE, pixel);
    CHECK(eglctx_swap(window) == EGLCTX_OK);
#if EGLCTX_VERSION_MINOR >= 1
    CHECK(use_release_1_1(context) == 0);
#endif
    eglctx_destroy(context);

    const eglctx_device *devices;
    CHECK(eglctx_list_devices(NULL, &devices) == EGLCTX_OK && devices && *devices->name);
    eglctx_free_devices(devices);
    printf("built for %d.%d, runs on %s: pixel %d,%d,%d\n", EGLCTX_VERSION_MAJOR,
           EGLCTX_VERSION_MINOR, eglctx_library_version(), pixel[0], pixel[1], pixel[2]);
    return 0;
}
