/* Windows on the bare console: as root, as an ordinary user, and with no framebuffer console. */
#include "guest.h"

#include <linux/vt.h>
#include <poll.h>
#include <pthread.h>

#include "../sim/sim.h"
#include "platform_gbm/libgbm.h"
#include "window/kms/libdrm.h"

static int mode_width(const eglctx_surface *window) {
    return eglctx_surface_get_info(window)->pixel_width;
}

/* With no console to go back to, the output is turned off, and QEMU keeps its last picture. */
static void await_color_gone(uint32_t color) {
    if (on("nofbdev"))
        assert_int_equal(system("grep -qx disabled /sys/class/drm/card0-Virtual-1/enabled"), 0);
    else
        await_box(color, 0, 0);
}

static bool master_is_free(void) {
    int card = open(CARD, O_RDWR);
    bool is_free = DRM.drmIsMaster(card);
    close(card);
    return is_free;
}

#define BIT(name) (1u << EGLCTX_EVENT_##name)

/* A window that opens is seen from the start, so only a later change sends a resize event. */
enum {
    OPENED = BIT(FOCUS_IN) | BIT(REDRAW),
    LOST_SCREEN = BIT(FOCUS_OUT) | BIT(RESIZE),
    GOT_SCREEN = BIT(FOCUS_IN) | BIT(RESIZE) | BIT(REDRAW)
};

/* Each of these events comes once, in any order, and no other event comes. */
static void await_only(eglctx_context *context, unsigned expected) {
    eglctx_event event;
    for (unsigned missing = expected; missing; missing &= ~(1u << event.type)) {
        assert_true(eglctx_poll_event(context, &event, missing == expected ? 20000 : 0));
        assert_true(missing & (1u << event.type));
        if (event.type == EGLCTX_EVENT_RESIZE)
            assert_int_equal(event.unseen, expected == LOST_SCREEN);
    }
    assert_false(eglctx_poll_event(context, &event, 0));
}

TEST(a_hidden_window_finds_its_monitor_and_leaves_the_card_free) {
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(0, 0, .hidden = true)});
    eglctx_surface *window = eglctx_get_surface(context);
    eglctx_event event;
    assert_true(master_is_free());
    assert_false(eglctx_poll_event(context, &event, 0));
    assert_ok(eglctx_surface_set_visible(window, true));
    await_only(context, GOT_SCREEN);
    show(context, window, BLUE);
    assert_ok(eglctx_surface_set_visible(window, false));
    await_only(context, LOST_SCREEN);
    assert_true(master_is_free());
    await_color_gone(BLUE);
}

TEST(a_window_is_the_whole_screen_until_it_is_destroyed) {
    int files = count_open_files();
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(123, 45)});
    eglctx_surface *window = eglctx_get_surface(context);
    const eglctx_surface_info *info = eglctx_surface_get_info(window);
    assert_int_equal(eglctx_get_info(context)->platform, EGLCTX_PLATFORM_GBM);
    assert_int_equal(info->pixel_width, 640);
    assert_box(GL_VIEWPORT, 0, 0, 640, info->pixel_height);
    await_only(context, OPENED);
    for (uint32_t frame = 0; frame < 8; frame++)
        draw_frame(window, RED + (frame << 8));
    await_box(RED + (7 << 8), 640, info->pixel_height);
    assert_in_range(eglctx_surface_get_buffer_age(window), 2, 4);
    assert_fails(eglctx_surface_set_swap_interval(window, 0), UNSUPPORTED, "1 to 1");
    assert_fails(eglctx_surface_set_fullscreen(window, false), UNSUPPORTED, "whole output");
    eglctx_surface_destroy(window); /* the device is still open, so the kernel restores nothing */
    await_color_gone(RED + (7 << 8));
    assert_true(master_is_free());
    drop(context);
    assert_int_equal(count_open_files(), files);
}

TEST(an_output_and_a_mode_can_be_named) {
    eglctx_desc desc = {.format.color = EGLCTX_COLOR_RGBA8,
                        .surface = WINDOW(800, 600, .output = "virtual-2")};
    eglctx_context *context = make(desc);
    draw_frame(eglctx_get_surface(context), BLUE);
    assert_int_equal(mode_width(eglctx_get_surface(context)), 800);
    drop(context);
    desc.surface.refresh_hz = 777;
    assert_fails(attempt(desc), NO_PLATFORM, "4096x2160@60");
    desc.surface.output = "HDMI-A-7";
    assert_fails(attempt(desc), NO_PLATFORM, "Virtual-1");
}

TEST(a_window_can_be_added_later_on_either_node) {
    const eglctx_surface_desc firsts[] = {{0}, OFFSCREEN(4, 4)};
    for (size_t i = 0; i < COUNT(firsts); i++) {
        eglctx_context *context =
            make((eglctx_desc){.platform = EGLCTX_PLATFORM_GBM, .surface = firsts[i]});
        assert_string_equal(eglctx_get_info(context)->device, i == 0 ? CARD : RENDER);
        assert_true(master_is_free());
        eglctx_surface *window;
        assert_ok(eglctx_surface_create(context, &(eglctx_surface_desc)WINDOW(0, 0), &window));
        show(context, window, i == 0 ? GREEN : BLUE);
        eglctx_surface_destroy(window);
        drop(context);
    }
}

static void *draw_frames(void *context) {
    eglctx_result result = eglctx_make_current(context, eglctx_get_surface(context));
    for (int frame = 0; frame < 20 && !result; frame++) {
        fill(BLUE);
        result = eglctx_swap(eglctx_get_surface(context));
    }
    return result ? NULL : context;
}

TEST(outputs_are_listed_and_master_is_left_free) {
    const eglctx_output *first = NULL;
    assert_ok(eglctx_list_outputs(NULL, &first));
    assert_true(master_is_free());
    assert_true(first && first->next && !first->next->next && first->refresh_hz > 0);
    assert_string_equal(first->next->name, "Virtual-2");
    eglctx_context *context =
        make((eglctx_desc){.surface = WINDOW(0, 0, .output = first->next->name)});
    assert_box(GL_VIEWPORT, 0, 0, first->next->pixel_width, first->next->pixel_height);
    eglctx_free_outputs(first);
    assert_ok(eglctx_list_outputs(NULL, &first));
    eglctx_free_outputs(first);
    assert_false(master_is_free());
    assert_fails(eglctx_set_clipboard(context, "text"), UNSUPPORTED, "console");
    assert_fails(eglctx_surface_set_state(eglctx_get_surface(context), EGLCTX_WINDOW_MINIMIZED),
                 UNSUPPORTED, "KMS");
}

TEST(each_monitor_can_have_a_context_and_a_thread) {
    eglctx_context *right = make((eglctx_desc){.surface = WINDOW(0, 0, .output = "Virtual-2")});
    eglctx_context *left = make((eglctx_desc){.surface = WINDOW(0, 0)});
    pthread_t thread;
    void *worked;
    assert_int_equal(pthread_create(&thread, NULL, draw_frames, right), 0);
    for (int frame = 0; frame < 20; frame++)
        draw_frame(eglctx_get_surface(left), RED);
    pthread_join(thread, &worked);
    assert_non_null(worked);
    assert_fails(attempt((eglctx_desc){.surface = WINDOW(0, 0)}), NO_PLATFORM, "no free output");
    drop(right);
    assert_false(master_is_free());
    show(left, eglctx_get_surface(left), GREEN);
}

TEST(a_boot_splash_is_named_until_it_goes) {
    int splash = open(CARD, O_RDWR);
    assert_fails(attempt((eglctx_desc){.surface = WINDOW(0, 0)}), BUSY, "boot splash");
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(0, 0, .hidden = true)});
    eglctx_surface *window = eglctx_get_surface(context);
    draw_frame(window, RED);
    assert_fails(eglctx_surface_set_visible(window, true), BUSY, "another process is DRM master");
    close(splash);
    for (int turn = 0; turn < 2; turn++) {
        assert_ok(eglctx_surface_set_visible(window, true));
        show(context, window, GREEN);
        assert_ok(eglctx_surface_set_visible(window, false));
        assert_true(master_is_free());
        await_color_gone(GREEN);
    }
}

TEST(master_can_be_lost_and_regained) {
    int rival = open(CARD, O_RDWR);
    assert_int_equal(DRM.drmDropMaster(rival), 0);
    eglctx_context *context = make((eglctx_desc){.device = CARD, .surface = WINDOW(0, 0)});
    eglctx_surface *window = eglctx_get_surface(context);
    struct box whole = show(context, window, RED);

    /* As logind does it, behind the program's back. */
    int ours = gbm_device_get_fd(eglctx_get_info(context)->native_display);
    assert_int_equal(DRM.drmDropMaster(ours) | DRM.drmSetMaster(rival), 0);
    for (int frame = 0; frame < 6; frame++)
        draw_frame(window, GREEN);
    await_only(context, LOST_SCREEN);
    await_box(RED, whole.width, whole.height);
    close(rival);
    await_only(context, GOT_SCREEN);
    show(context, window, BLUE);
}

static void *hide_window(void *window) {
    static char message[300];
    eglctx_result result = eglctx_surface_set_visible(window, false);
    (void)snprintf(message, sizeof message, "%s", result ? eglctx_error_message() : "");
    return message;
}

static void *show_window(void *window) {
    return eglctx_surface_set_visible(window, true) ? NULL : window;
}

static void *on_another_thread(void *(*function)(void *), void *argument) {
    pthread_t thread;
    void *result;
    assert_int_equal(pthread_create(&thread, NULL, function, argument), 0);
    pthread_join(thread, &result);
    return result;
}

TEST(another_thread_hides_and_shows_or_is_told_why_not) {
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(0, 0)});
    eglctx_surface *window = eglctx_get_surface(context);
    show(context, window, RED);
    const char *refusal = on_another_thread(hide_window, window);
    assert_int_equal(master_is_free(), !*refusal);
    if (*refusal) {
        assert_contains(refusal, "without root");
        assert_int_not_equal(geteuid(), 0);
        show(context, window, GREEN);
        assert_ok(eglctx_surface_set_visible(window, false));
    }
    assert_non_null(on_another_thread(show_window, window));
    show(context, window, BLUE);
    assert_string_equal(on_another_thread(hide_window, window), "");
    assert_true(master_is_free());
}

static void switch_to_console(int number) {
    int console = open("/dev/tty1", O_RDONLY | O_NOCTTY);
    assert_int_equal(ioctl(console, VT_ACTIVATE, number), 0);
    assert_int_equal(ioctl(console, VT_WAITACTIVE, number), 0);
    close(console);
}

TEST(a_console_switch_takes_the_screen_and_gives_it_back) {
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(0, 0)});
    eglctx_surface *window = eglctx_get_surface(context);
    struct pollfd events = {.fd = eglctx_get_event_fd(context), .events = POLLIN};
    show(context, window, RED);
    switch_to_console(3);
    assert_int_equal(poll(&events, 1, 20000), 1);
    await_only(context, LOST_SCREEN);
    assert_true(master_is_free());
    draw_frame(window, RED);
    await_color_gone(RED);
    switch_to_console(1);
    await_only(context, GOT_SCREEN);
    show(context, window, GREEN);
}

TEST(a_desktop_on_another_console_gets_its_screen) {
    enum { DESKTOP = 0x404040ff };
    skip_unless(!on("user") && !on("nofbdev"), "weston needs root here, and takes long to start");
    int hold[2];
    assert_int_equal(pipe2(hold, O_CLOEXEC), 0);
    pid_t desktop = fork();
    if (!desktop) {
        dup2(hold[0], STDIN_FILENO);
        _exit(execl("/bin/bash", "bash", GUEST_SESSION, "weston", "cat", NULL));
    }
    for (int64_t deadline = now_ms() + 120000; find_color(DESKTOP).pixels < 200000;)
        assert_true(now_ms() < deadline);
    switch_to_console(1);
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(0, 0)});
    struct box whole = show(context, eglctx_get_surface(context), RED);
    switch_to_console(2);
    await_only(context, LOST_SCREEN);
    await_box(DESKTOP, whole.width, whole.height);
    switch_to_console(1);
    await_event(context, EGLCTX_EVENT_FOCUS_IN);
    show(context, eglctx_get_surface(context), GREEN);
    drop(context);
    close(hold[0]);
    close(hold[1]);
    assert_true(child_succeeds(desktop));
    switch_to_console(1);
}

static void set_cable(const char *status) {
    FILE *file = fopen("/sys/class/drm/card0-Virtual-1/status", "w");
    assert_non_null(file);
    assert_true(fputs(status, file) >= 0 && fclose(file) == 0);
}

static void swap_until(eglctx_surface *window, eglctx_result expected) {
    for (int64_t deadline = now_ms() + 20000; eglctx_swap(window) != expected;)
        assert_true(now_ms() < deadline);
}

TEST(a_monitor_can_be_unplugged_and_come_back) {
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(0, 0)});
    eglctx_surface *window = eglctx_get_surface(context);
    show(context, window, RED);
    set_cable("off");
    swap_until(window, EGLCTX_ERROR_DISCONNECTED);
    assert_contains(eglctx_error_message(), "Virtual-1 is unplugged");
    await_only(context, LOST_SCREEN);
    set_cable("detect");
    await_only(context, GOT_SCREEN); /* without a swap, which a program may skip while unseen */
    show(context, window, GREEN);
}

/* Simulated displays, put in place of the libdrm functions that the library has loaded. */
static struct eglctx__libdrm real_drm;
static struct {
    void *late_flip;
    kms_event_handler *handler;
    bool delays_next_event;
    int unfinished, most_unfinished;
} display;

static int refuse_small_framebuffer(int fd, uint32_t width, uint32_t height, uint32_t format,
                                    const uint32_t *handles, const uint32_t *strides,
                                    const uint32_t *offsets, const uint64_t *modifiers,
                                    uint32_t *id, uint32_t flags) {
    if (width < 640 || height < 480)
        return -EINVAL;
    return real_drm.drmModeAddFB2WithModifiers(fd, width, height, format, handles, strides, offsets,
                                               modifiers, id, flags);
}

TEST(a_simulated_display_with_a_minimum_size_works) {
    real_drm = DRM;
    DRM.drmModeAddFB2WithModifiers = refuse_small_framebuffer;
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(0, 0)});
    show(context, eglctx_get_surface(context), BLUE);
    DRM = real_drm;
}

static uint32_t sensing_connector;

static struct kms_connector *hide_status(int fd, uint32_t id) {
    struct kms_connector *connector = real_drm.drmModeGetConnector(fd, id);
    if (connector && connector->connection == KMS_CONNECTED) {
        if (connector->connector_type_id != sensing_connector)
            connector->connection = KMS_UNKNOWN_CONNECTION;
    }
    return connector;
}

TEST(a_simulated_connector_of_unknown_status_is_the_last_resort) {
    static const char *const expected[] = {"Virtual-1", "Virtual-2"};
    real_drm = DRM;
    DRM.drmModeGetConnector = hide_status;
    for (size_t i = 0; i < COUNT(expected); i++) {
        sensing_connector = i == 0 ? 0 : 2;
        const eglctx_output *outputs = NULL;
        assert_ok(eglctx_list_outputs(NULL, &outputs));
        assert_non_null(outputs);
        assert_string_equal(outputs->name, expected[i]);
        eglctx_free_outputs(outputs);
        eglctx_context *context = make((eglctx_desc){.surface = WINDOW(0, 0)});
        eglctx_surface *window = eglctx_get_surface(context);
        assert_string_equal(eglctx_surface_get_info(window)->output, expected[i]);
        draw_frame(window, BLUE);
        if (i == 0)
            show(context, window, BLUE);
        drop(context);
    }
    DRM = real_drm;
}

/* Holds one event back, and delivers it just before that of a later flip would be due. */
static void on_real_flip(int fd, unsigned sequence, unsigned seconds, unsigned microseconds,
                         void *number) {
    if (display.delays_next_event) {
        display.delays_next_event = false;
        display.late_flip = number;
        return;
    }
    display.unfinished--;
    display.handler(fd, sequence, seconds, microseconds, number);
}

static int deliver_events(int fd, struct kms_event_context *handlers) {
    struct kms_event_context ours = {.version = 2, .page_flip_handler = on_real_flip};
    display.handler = handlers->page_flip_handler;
    if (!display.late_flip)
        return real_drm.drmHandleEvent(fd, &ours);
    display.handler(fd, 0, 0, 0, display.late_flip);
    display.late_flip = NULL;
    return 0;
}

static int count_flip(int fd, uint32_t crtc, uint32_t framebuffer, uint32_t flags, void *number) {
    if (++display.unfinished > display.most_unfinished)
        display.most_unfinished = display.unfinished;
    return real_drm.drmModePageFlip(fd, crtc, framebuffer, flags, number);
}

TEST(a_simulated_late_flip_does_not_put_the_rest_out_of_step) {
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(0, 0)});
    eglctx_surface *window = eglctx_get_surface(context);
    real_drm = DRM;
    DRM.drmHandleEvent = deliver_events;
    DRM.drmModePageFlip = count_flip;
    for (int frame = 0; frame < 3; frame++)
        draw_frame(window, RED);
    display.delays_next_event = true;
    display.unfinished = 0; /* which leaves out the late one */
    for (int frame = 0; frame < 12; frame++)
        draw_frame(window, GREEN);
    assert_false(display.delays_next_event || display.late_flip);
    assert_int_equal(display.most_unfinished, 1);
    show(context, window, BLUE);
    DRM = real_drm;
}

/* Simulated: NVIDIA's GBM, put in place of the functions that the library has loaded. */
static struct eglctx__libgbm real_gbm;
static int locked_buffers, locked_at_destroy;

static struct gbm_bo *refuse_usage(struct gbm_device *device, uint32_t width, uint32_t height,
                                   uint32_t format, uint32_t usage) {
    errno = EINVAL;
    return usage ? NULL : real_gbm.bo_create(device, width, height, format, usage);
}

static struct gbm_bo *count_lock(struct gbm_surface *surface) {
    locked_buffers++;
    return real_gbm.surface_lock_front_buffer(surface);
}

static void count_release(struct gbm_surface *surface, struct gbm_bo *buffer) {
    locked_buffers--;
    real_gbm.surface_release_buffer(surface, buffer);
}

static void note_locked_buffers(void) {
    locked_at_destroy += locked_buffers;
}

TEST(simulated_nvidia_gbm_and_an_argb_only_board_work) {
    assert_ok(attempt((eglctx_desc){.platform = EGLCTX_PLATFORM_GBM, .device = CARD}));
    sim_start("libEGL.so.1", (struct sim){.hide_visual = GBM_FORMAT_XRGB8888,
                                          .before_destroy_surface = note_locked_buffers});
    real_gbm = GBM;
    GBM.bo_create = refuse_usage;
    GBM.surface_lock_front_buffer = count_lock;
    GBM.surface_release_buffer = count_release;
    eglctx_context *context =
        make((eglctx_desc){.egl_libraries = {SIM_EGL}, .surface = WINDOW(0, 0)});
    assert_int_equal(eglctx_get_info(context)->native_visual, GBM_FORMAT_ARGB8888);
    show(context, eglctx_get_surface(context), BLUE & ~0xffU);
    assert_true(locked_buffers > 0);
    drop(context);
    GBM = real_gbm;
    assert_int_equal(locked_at_destroy, 0);
}

TEST(the_triangle_runs_on_the_bare_console) {
    pid_t triangle = fork();
    if (!triangle)
        _exit(execl(EXAMPLES "/triangle", "triangle", NULL));
    struct box sky = {0}; /* a screenshot may catch the first frame half copied */
    for (int64_t deadline = now_ms() + 60000; now_ms() < deadline;) {
        sky = find_color(0x0f1233ff);
        if (sky.width == 640 && sky.width * sky.height - sky.pixels >= 30000)
            break;
    }
    assert_true(
        shell("[ -z \"$TEST_KEEP\" ] || cp $TEST_SCRATCH/screen.ppm $TEST_KEEP/console.ppm"));
    kill(triangle, SIGTERM);
    assert_false(child_succeeds(triangle));
    assert_in_range(sky.width * sky.height - sky.pixels, 30000, 80000);
}

TEST(the_gpu_has_the_frame_before_eglctx_waits) {
    sim_start("libEGL.so.1", (struct sim){0});
    eglctx_context *context =
        make((eglctx_desc){.egl_libraries = {SIM_EGL}, .surface = WINDOW(0, 0, .hidden = true)});
    draw_frame(eglctx_get_surface(context), BLUE);
    assert_int_equal(sim.swaps, 0); /* so the driver's own swap cannot have flushed it */
    assert_int_equal(sim.unflushed_clears, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(a_hidden_window_finds_its_monitor_and_leaves_the_card_free), /* first: none is known */
        RUN(a_window_is_the_whole_screen_until_it_is_destroyed),
        RUN(an_output_and_a_mode_can_be_named),
        RUN(a_window_can_be_added_later_on_either_node),
        RUN(outputs_are_listed_and_master_is_left_free),
        RUN(each_monitor_can_have_a_context_and_a_thread),
        RUN(a_boot_splash_is_named_until_it_goes),
        RUN(master_can_be_lost_and_regained),
        RUN(another_thread_hides_and_shows_or_is_told_why_not),
        RUN(a_console_switch_takes_the_screen_and_gives_it_back),
        RUN(a_desktop_on_another_console_gets_its_screen),
        RUN(a_monitor_can_be_unplugged_and_come_back),
        RUN(a_simulated_display_with_a_minimum_size_works),
        RUN(a_simulated_connector_of_unknown_status_is_the_last_resort),
        RUN(a_simulated_late_flip_does_not_put_the_rest_out_of_step),
        RUN(simulated_nvidia_gbm_and_an_argb_only_board_work),
        RUN(the_triangle_runs_on_the_bare_console),
        RUN(the_gpu_has_the_frame_before_eglctx_waits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
