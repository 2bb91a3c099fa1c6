/* Threads and lifetimes. cmocka's assertions are for the main thread, so workers count failures. */
#include "driver.h"
#include "screen.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

enum { THREADS = 16, ROUNDS = 6 };

static atomic_int failures;
static _Atomic(eglctx_context *) mailbox;
static eglctx_context *parents[2];
static pthread_barrier_t step;

static void expect_at(bool holds, int line) {
    if (holds)
        return;
    failures++;
    printf("line %d: %s\n", line, eglctx_error_message());
}
#define expect(condition) expect_at(condition, __LINE__)

static void draw_and_check(eglctx_context *context, uint8_t shade) {
    uint8_t pixel[4] = {0};
    expect(eglctx_make_current(context, eglctx_get_surface(context)) == EGLCTX_OK);
    fill((uint32_t)shade << 24 | 0xff);
    GL(ReadPixels)(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    expect(pixel[0] == shade || !bed_draws());
    expect(eglctx_swap(eglctx_get_surface(context)) == EGLCTX_OK);
}

static void *churn(void *argument) {
    int index = *(int *)argument;
    for (int round = 0; round < ROUNDS; round++) {
        eglctx_context *context;
        eglctx_desc desc = {
            .versions = {index % 2 ? gles_if_any(0, 0) : (eglctx_version){.api = EGLCTX_GL_CORE}},
            .surface = OFFSCREEN(4, 4),
            .platform = round % 3 == 2 ? EGLCTX_PLATFORM_DEVICE : EGLCTX_PLATFORM_AUTO,
            .share = round % 3 ? NULL : parents[index % 2]};
        expect(eglctx_create(&desc, &context) == EGLCTX_OK);
        draw_and_check(context, (uint8_t)index);
        expect(eglctx_release_current() == EGLCTX_OK);
        if ((context = atomic_exchange(&mailbox, context)))
            draw_and_check(context, (uint8_t)(100 + index));
        eglctx_destroy(context);
        if (index == round)
            eglctx_shutdown();
    }
    return NULL;
}

TEST(sixteen_threads_create_share_hand_over_and_destroy) {
    pthread_t threads[THREADS];
    int indices[THREADS];
    parents[0] = make((eglctx_desc){0});
    parents[1] = make((eglctx_desc){.versions = {gles_if_any(2, 0)}});
    for (int i = 0; i < THREADS; i++) {
        indices[i] = i;
        assert_int_equal(pthread_create(&threads[i], NULL, churn, &indices[i]), 0);
    }
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    eglctx_destroy(mailbox);
    assert_int_equal(failures, 0);
}

static void *hold_current(void *context) {
    draw_and_check(context, 1);
    pthread_barrier_wait(&step);
    pthread_barrier_wait(&step);
    uint8_t pixel[4] = {0};
    GL(ReadPixels)(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    expect(pixel[0] == 1 || !bed_draws());
    expect(eglctx_release_current() == EGLCTX_OK);
    return NULL;
}

static void *count_allocation(void *live, size_t size) {
    ++*(atomic_int *)live;
    return malloc(size);
}

static void count_release(void *live, void *block) {
    --*(atomic_int *)live;
    free(block);
}

TEST(what_is_current_elsewhere_is_busy_and_dies_late) {
    static atomic_int live;
    eglctx_shutdown();
    assert_ok(eglctx_set_allocator(count_allocation, count_release, &live));
    for (int doomed = 1; doomed < 4; doomed++) {
        eglctx_context *context = make((eglctx_desc){.surface = OFFSCREEN(4, 4)});
        pthread_t thread;
        assert_ok(eglctx_release_current());
        pthread_barrier_init(&step, NULL, 2);
        assert_int_equal(pthread_create(&thread, NULL, hold_current, context), 0);
        pthread_barrier_wait(&step);
        assert_fails(eglctx_make_current(context, NULL), BUSY, "another thread");
        assert_fails(eglctx_recreate(context, NULL), BUSY, "another thread");
        if (doomed & 1)
            eglctx_surface_destroy(eglctx_get_surface(context));
        if (doomed & 2)
            drop(context);
        pthread_barrier_wait(&step);
        pthread_join(thread, NULL);
        if (!(doomed & 2)) {
            assert_null(eglctx_get_surface(context));
            assert_ok(eglctx_make_current(context, NULL));
            drop(context);
        }
    }
    eglctx_shutdown();
    assert_int_equal(failures + live, 0);
}

static void *let_go_at_once(void *context) {
    draw_and_check(context, 1);
    pthread_barrier_wait(&step);
    pthread_barrier_wait(&step);
    expect(eglctx_release_current() == EGLCTX_OK);
    return NULL;
}

/* As a game ends: its window thread tidies up while its render thread lets go. */
TEST(surfaces_may_be_destroyed_while_another_thread_closes_them) {
    static atomic_int live;
    eglctx_shutdown();
    assert_ok(eglctx_set_allocator(count_allocation, count_release, &live));
    for (int round = 0; round < 60; round++) {
        eglctx_context *context = make((eglctx_desc){.surface = OFFSCREEN(4, 4)});
        eglctx_surface *surfaces[4] = {eglctx_get_surface(context)};
        for (int i = 1; i < 4; i++)
            assert_ok(eglctx_surface_create(context, &(eglctx_surface_desc)OFFSCREEN(2, 2),
                                            &surfaces[i]));
        pthread_t thread;
        assert_ok(eglctx_release_current());
        pthread_barrier_init(&step, NULL, 2);
        assert_int_equal(pthread_create(&thread, NULL, let_go_at_once, context), 0);
        pthread_barrier_wait(&step);
        drop(context);
        pthread_barrier_wait(&step);
        for (int i = 0; i < 4; i++) {
            eglctx_surface *surface = surfaces[(round + i) % 4];
            assert_fails(eglctx_surface_set_size(surface, 8, 8), INVALID, "was destroyed");
            eglctx_surface_destroy(surface);
        }
        pthread_join(thread, NULL);
        for (int i = 0; i < 4; i++)
            assert_null(eglctx_surface_get_info(surfaces[i]));
    }
    eglctx_shutdown();
    assert_int_equal(failures + live, 0);
}

TEST(any_order_of_destruction_is_safe) {
    for (int order = 0; order < 4 * 3 * 2; order++) {
        eglctx_context *contexts[2];
        contexts[0] = make((eglctx_desc){0});
        eglctx_surface *surfaces[2];
        contexts[1] = make((eglctx_desc){.share = contexts[0]});
        for (int i = 0; i < 2; i++) {
            assert_ok(eglctx_surface_create(contexts[i], &(eglctx_surface_desc)OFFSCREEN(2, 2),
                                            &surfaces[i]));
            assert_ok(eglctx_make_current(contexts[i], surfaces[i]));
        }
        int left[] = {0, 1, 2, 3};
        for (int count = 4, rest = order; count; rest /= count--) {
            int victim = left[rest % count];
            left[rest % count] = left[count - 1];
            if (victim < 2)
                drop(contexts[victim]);
            else
                eglctx_surface_destroy(surfaces[victim - 2]);
        }
        eglctx_shutdown();
        assert_ok(eglctx_set_allocator(NULL, NULL, NULL)); /* refused if a block were left */
    }
}

static atomic_bool stop_rendering;

static void *render_until_stopped(void *context) {
    eglctx_surface *window = eglctx_get_surface(context);
    expect(eglctx_make_current(context, window) == EGLCTX_OK);
    while (!stop_rendering) {
        fill(0x7f1020ff);
        expect(eglctx_swap(window) == EGLCTX_OK);
    }
    expect(eglctx_release_current() == EGLCTX_OK);
    return NULL;
}

TEST(one_thread_takes_events_while_another_draws) {
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 120)});
    pthread_t thread;
    assert_ok(eglctx_release_current());
    assert_int_equal(pthread_create(&thread, NULL, render_until_stopped, context), 0);
    for (int width = 210; width < 260; width += 10) {
        assert_ok(eglctx_surface_set_size(eglctx_get_surface(context), width, 130));
        assert_ok(eglctx_surface_set_title(eglctx_get_surface(context), "resized"));
        while (await_event(context, EGLCTX_EVENT_RESIZE).width != width)
            continue;
    }
    await_box(0x7f1020ff, 250, 130);
    stop_rendering = true;
    pthread_join(thread, NULL);
    assert_int_equal(failures, 0);
}

static void *destroy_surface(void *surface) {
    eglctx_surface_destroy(surface);
    return NULL;
}

static void *destroy_context(void *context) {
    eglctx_destroy(context);
    return NULL;
}

static void on_another_thread(void *(*function)(void *), void *argument) {
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, function, argument), 0);
    pthread_join(thread, NULL);
}

TEST(what_was_destroyed_serves_its_holder_but_is_never_bound_again) {
    eglctx_context *helper = make((eglctx_desc){0});
    eglctx_context *context;
    assert_ok(eglctx_create(&(eglctx_desc){.surface = OFFSCREEN(4, 4)}, &context));
    eglctx_surface *surface = eglctx_get_surface(context);
    on_another_thread(destroy_surface, surface);
    assert_fails(eglctx_make_current(context, surface), INVALID, "was destroyed");
    assert_fails(eglctx_push_current(context, surface), INVALID, "was destroyed");
    fill(0x7f1020ff);
    assert_pixel(3, 3, 0x7f1020ff);
    assert_ok(eglctx_swap(surface));
    assert_ok(eglctx_recreate(context, NULL));
    assert_null(eglctx_surface_get_info(surface));

    assert_ok(eglctx_push_current(helper, NULL));
    on_another_thread(destroy_context, context);
    assert_fails(eglctx_make_current(context, NULL), INVALID, "was destroyed");
    PFNEGLGETCURRENTCONTEXTPROC get_current = EGL(GetCurrentContext);
    assert_ok(eglctx_pop_current());
    assert_null(get_current());
}

static _Atomic(eglctx_context *) context_to_wake;

static void wake_on_signal(int number) {
    (void)number;
    if (context_to_wake &&
        eglctx_wake(context_to_wake) != EGLCTX_OK) /* NOLINT(bugprone-signal-handler) */
        failures++;
}

static void *send_signals(void *thread) {
    while (context_to_wake)
        pthread_kill(*(pthread_t *)thread, SIGUSR1);
    return NULL;
}

TEST(a_signal_handler_may_wake_the_thread_that_it_interrupts) {
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(64, 64)});
    pthread_t poller = pthread_self(), sender;
    context_to_wake = context;
    assert_true(signal(SIGUSR1, wake_on_signal) != SIG_ERR);
    assert_int_equal(pthread_create(&sender, NULL, send_signals, &poller), 0);
    alarm(120);
    for (int wakes = 0; wakes < 2000;) {
        eglctx_event event;
        assert_true(eglctx_poll_event(context, &event, -1));
        wakes += event.type == EGLCTX_EVENT_WAKE;
    }
    alarm(0);
    context_to_wake = NULL;
    pthread_join(sender, NULL);
    assert_int_equal(failures, 0);
}

static void *use_display_and_shut_down(void *argument) {
    int index = *(int *)argument;
    const eglctx_desc desc = {.platform = index % 2 ? EGLCTX_PLATFORM_DEVICE : EGLCTX_PLATFORM_AUTO,
                              .surface = OFFSCREEN(4, 4)};
    for (int round = 0; round < 2 * ROUNDS; round++) {
        eglctx_context *context;
        const eglctx_device *devices;
        expect(eglctx_create(&desc, &context) == EGLCTX_OK);
        draw_and_check(context, (uint8_t)index);
        eglctx_destroy(context);
        eglctx_shutdown();
        expect(eglctx_list_devices(NULL, &devices) == EGLCTX_OK && has_usable_device(devices));
        eglctx_free_devices(devices);
    }
    return NULL;
}

/* No context outlives a round, so the displays are terminated again and again. */
TEST(a_display_can_be_wanted_while_another_thread_ends_it) {
    pthread_t threads[3];
    int indices[] = {0, 1, 2};
    for (int i = 0; i < 3; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, use_display_and_shut_down, &indices[i]),
                         0);
    for (int i = 0; i < 3; i++)
        pthread_join(threads[i], NULL);
    eglctx_shutdown();
    assert_int_equal(failures, 0);
    assert_ok(eglctx_set_allocator(NULL, NULL, NULL)); /* refused if a block were left */
}

static atomic_bool neighbour_may_end;

/* Each bind with no surface makes Mesa write this context's draw buffer to shared memory. */
static void *bind_without_surface(void *context) {
    while (!neighbour_may_end) {
        expect(eglctx_make_current(context, NULL) == EGLCTX_OK);
        expect(eglctx_release_current() == EGLCTX_OK);
    }
    return NULL;
}

/* The race is rare: with two processors, plain EGL loses it about once in 5,000 binds. */
TEST(a_surfaceless_neighbour_does_not_change_the_draw_buffer) {
    enum { BINDS = 50000 };
    eglctx_context *neighbour = make((eglctx_desc){0});
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(32, 32)});
    eglctx_surface *surface = eglctx_get_surface(context);
    const GLint shown_buffer = gl_integer(GL_DRAW_BUFFER);
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, bind_without_surface, neighbour), 0);
    int wrong_buffers = 0;
    for (int i = 0; i < BINDS; i++) {
        expect(eglctx_make_current(context, NULL) == EGLCTX_OK);
        expect(eglctx_make_current(context, surface) == EGLCTX_OK);
        wrong_buffers += gl_integer(GL_DRAW_BUFFER) != shown_buffer;
    }
    neighbour_may_end = true;
    pthread_join(thread, NULL);
    assert_int_equal(failures, 0);
    assert_int_equal(wrong_buffers, 0);
}

/* The test sets GL_FRONT itself, so that it need not win the race to get there. */
TEST(a_mixed_up_draw_buffer_is_corrected_and_a_chosen_one_stays) {
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(32, 32)});
    eglctx_surface *surface = eglctx_get_surface(context);
    assert_ok(eglctx_make_current(context, NULL));
    GL(DrawBuffer)(GL_FRONT);
    assert_ok(eglctx_make_current(context, surface));
    fill(0x336699ff);
    assert_pixel(0, 0, 0x336699ff);

    GL(DrawBuffer)(GL_NONE);
    GL(ReadBuffer)(GL_NONE);
    assert_ok(eglctx_make_current(context, NULL));
    assert_ok(eglctx_make_current(context, surface));
    assert_int_equal(gl_integer(GL_DRAW_BUFFER), GL_NONE);
    assert_int_equal(gl_integer(GL_READ_BUFFER), GL_NONE);
    assert_int_equal(GL(GetError)(), GL_NO_ERROR);
}

int main(void) {
    const struct CMUnitTest headless[] = {
        RUN(sixteen_threads_create_share_hand_over_and_destroy),
        RUN(what_is_current_elsewhere_is_busy_and_dies_late),
        RUN(surfaces_may_be_destroyed_while_another_thread_closes_them),
        RUN(any_order_of_destruction_is_safe),
        RUN(what_was_destroyed_serves_its_holder_but_is_never_bound_again),
        RUN(a_display_can_be_wanted_while_another_thread_ends_it),
    };
    const struct CMUnitTest on_screen[] = {
        RUN(one_thread_takes_events_while_another_draws),
        RUN(a_signal_handler_may_wake_the_thread_that_it_interrupts),
        RUN(a_surfaceless_neighbour_does_not_change_the_draw_buffer),
        RUN(a_mixed_up_draw_buffer_is_corrected_and_a_chosen_one_stays),
    };
    if (has_desktop())
        return cmocka_run_group_tests(on_screen, NULL, NULL);
    return cmocka_run_group_tests(headless, NULL, NULL);
}
