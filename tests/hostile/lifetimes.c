/* What outlives what: handles their context, contexts their thread, their process or their display.
 */
#include "screen.h"

#include <dlfcn.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

enum { RED = 0x7f1020ff, GREEN = 0x108030ff };

static eglctx_desc desc_for_bed(void) {
    if (on("xvfb") || on("sway"))
        return (eglctx_desc){.surface = WINDOW(64, 64)};
    return (eglctx_desc){.surface = OFFSCREEN(64, 64)};
}

/* An engine's pool: a freed block is the next of its size to be handed out. */
struct block {
    struct block *next;
    size_t size;
};
static struct {
    pthread_mutex_t lock;
    struct block *freed;
    int live;
} pool = {.lock = PTHREAD_MUTEX_INITIALIZER};

static void *take_block(void *user, size_t size) {
    (void)user;
    pthread_mutex_lock(&pool.lock);
    struct block **at = &pool.freed;
    while (*at && (*at)->size != size)
        at = &(*at)->next;
    struct block *block = *at ? *at : calloc(1, sizeof *block + size);
    assert_non_null(block);
    *at = block->next;
    block->size = size;
    pool.live++;
    pthread_mutex_unlock(&pool.lock);
    return block + 1;
}

static void return_block(void *user, void *memory) {
    (void)user;
    struct block *block = (struct block *)memory - 1;
    pthread_mutex_lock(&pool.lock);
    block->next = pool.freed;
    pool.freed = block;
    pool.live--;
    pthread_mutex_unlock(&pool.lock);
}

static void assert_nothing_is_left(void) {
    clean_up(NULL);
    eglctx_shutdown();
    assert_int_equal(pool.live, 0);
}

static void assert_handle_is_dead(eglctx_context *newer, eglctx_surface *old) {
    const eglctx_frame *frame;
    assert_fails(eglctx_swap(old), INVALID, "destroyed");
    assert_fails(eglctx_surface_set_size(old, 3, 3), INVALID, "destroyed");
    assert_fails(eglctx_surface_set_title(old, "old"), INVALID, "destroyed");
    assert_fails(eglctx_surface_set_visible(old, false), INVALID, "destroyed");
    assert_fails(eglctx_surface_set_swap_interval(old, 0), INVALID, "destroyed");
    assert_fails(eglctx_frame_export(old, &frame), INVALID, "destroyed");
    assert_fails(eglctx_frame_release(old, NULL), INVALID, "destroyed");
    assert_int_equal(eglctx_surface_get_buffer_age(old), -1);
    assert_int_equal(eglctx_make_current(newer, old), EGLCTX_ERROR_INVALID);
    assert_int_equal(eglctx_push_current(newer, old), EGLCTX_ERROR_INVALID);
    eglctx_surface_destroy(old);
    assert_null(eglctx_surface_get_info(old));
}

TEST(an_old_surface_handle_never_reaches_a_new_surface) {
    for (int shuts_down = 0; shuts_down < 2; shuts_down++) {
        eglctx_surface *old[2], *added;
        eglctx_context *first = make(desc_for_bed());
        old[0] = eglctx_get_surface(first);
        assert_ok(eglctx_surface_create(first, &(eglctx_surface_desc)OFFSCREEN(4, 4), &old[1]));
        drop(first);
        if (shuts_down)
            eglctx_shutdown();
        eglctx_context *second = make(desc_for_bed());
        assert_ok(eglctx_surface_create(second, &(eglctx_surface_desc)OFFSCREEN(4, 4), &added));
        assert_handle_is_dead(second, old[0]);
        assert_handle_is_dead(second, old[1]);
        draw_frame(eglctx_get_surface(second), RED);
        assert_ok(eglctx_make_current(second, added));
        assert_nothing_is_left();
    }
}

static void *create_and_end(void *outer) {
    eglctx_context *context = NULL;
    eglctx_desc desc = desc_for_bed();
    if (eglctx_create(&desc, &context) != EGLCTX_OK)
        return NULL;
    fill(GREEN);
    if (outer && eglctx_push_current(outer, NULL) != EGLCTX_OK)
        return NULL;
    return context;
}

static eglctx_context *from_ended_thread(eglctx_context *also_pushed) {
    pthread_t thread;
    void *context;
    assert_int_equal(pthread_create(&thread, NULL, create_and_end, also_pushed), 0);
    pthread_join(thread, &context);
    assert_non_null(context);
    return context;
}

TEST(a_thread_that_ends_lets_go) {
    eglctx_destroy(from_ended_thread(NULL));
    assert_nothing_is_left();

    eglctx_context *pushed = make(desc_for_bed());
    assert_ok(eglctx_release_current());
    eglctx_context *context = from_ended_thread(pushed);
    assert_ok(eglctx_make_current(context, eglctx_get_surface(context)));
    assert_pixel(0, 0, GREEN);
    assert_ok(eglctx_make_current(pushed, eglctx_get_surface(pushed)));
    draw_frame(eglctx_get_surface(pushed), RED);
    eglctx_destroy(context);
    assert_nothing_is_left();
}

static pthread_barrier_t step;

static void *bind_and_wait(void *context) {
    eglctx_result result = eglctx_make_current(context, eglctx_get_surface(context));
    pthread_barrier_wait(&step);
    pthread_barrier_wait(&step);
    return result ? NULL : context;
}

TEST(a_context_destroyed_under_a_thread_goes_when_that_ends) {
    pthread_t thread;
    void *was_bound;
    eglctx_context *context = make(desc_for_bed());
    assert_ok(eglctx_release_current());
    pthread_barrier_init(&step, NULL, 2);
    assert_int_equal(pthread_create(&thread, NULL, bind_and_wait, context), 0);
    pthread_barrier_wait(&step);
    drop(context);
    pthread_barrier_wait(&step);
    pthread_join(thread, &was_bound);
    assert_non_null(was_bound);
    assert_nothing_is_left();
}

enum way_in { BIND, PUSH, RECREATE, ADD_SURFACE, SWAP, RESIZE, POP, WAYS_IN };

static eglctx_result enter_in_child(eglctx_context *context, enum way_in way) {
    eglctx_surface *surface = eglctx_get_surface(context);
    switch (way) {
    case BIND:
        return eglctx_make_current(context, surface);
    case PUSH:
        return eglctx_push_current(context, surface);
    case RECREATE:
        return eglctx_recreate(context, NULL);
    case ADD_SURFACE:
        return eglctx_surface_create(context, &(eglctx_surface_desc)OFFSCREEN(4, 4), &surface);
    case SWAP:
        return eglctx_swap(surface);
    case RESIZE:
        return eglctx_surface_set_size(surface, 8, 8);
    default:
        return eglctx_pop_current();
    }
}

enum { CHILD_DREW, CHILD_WAS_TOLD, CHILD_FAILED };

static int outcome_in_child(eglctx_context *context, enum way_in way) {
    int status = -1;
    pid_t child = fork();
    if (!child) {
        uint8_t pixel[4] = {0};
        alarm(60);
        eglctx_result result = enter_in_child(context, way);
        bool was_told = result == EGLCTX_ERROR_SYSTEM && strstr(eglctx_error_message(), "fork");
        if (result)
            _exit(was_told && eglctx_release_current() == EGLCTX_OK ? CHILD_WAS_TOLD
                                                                    : CHILD_FAILED);
        fill(0x00ff00ff);
        GL(ReadPixels)(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
        _exit(pixel[1] == 0xff ? CHILD_DREW : CHILD_FAILED);
    }
    waitpid(child, &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static void fork_with_threads(const char *count, enum way_in ways, int expected) {
    setenv("LP_NUM_THREADS", count, 1);
    eglctx_context *context = make((eglctx_desc){.surface = OFFSCREEN(4, 4)});
    unsetenv("LP_NUM_THREADS");
    assert_ok(eglctx_push_current(context, eglctx_get_surface(context)));
    fill(RED);
    assert_pixel(0, 0, RED);
    for (enum way_in way = 0; way < ways; way++)
        assert_int_equal(outcome_in_child(context, way), expected);
    assert_ok(eglctx_pop_current());
    assert_pixel(0, 0, RED);
    assert_nothing_is_left();
}

static bool can_do_without_threads(void) {
    return !on("angle") && !on("shim");
}

TEST(a_forked_child_draws_or_is_told_why_not) {
    if (on("softpipe")) {
        fork_with_threads("2", ADD_SURFACE, CHILD_DREW);
        return;
    }
    fork_with_threads("2", WAYS_IN, CHILD_WAS_TOLD);
    if (can_do_without_threads())
        fork_with_threads("0", ADD_SURFACE, CHILD_DREW);
}

static void assert_calls_name_the_termination(eglctx_context *context) {
    eglctx_surface *surface = eglctx_get_surface(context), *added;
    eglctx_reset cause;
    assert_fails(eglctx_make_current(context, surface), CONTEXT_LOST, "eglTerminate");
    assert_fails(eglctx_push_current(context, NULL), CONTEXT_LOST, "eglTerminate");
    assert_fails(eglctx_swap(surface), CONTEXT_LOST, "eglTerminate");
    assert_fails(eglctx_check_reset(context, &cause), CONTEXT_LOST, "eglTerminate");
    assert_int_equal(cause, EGLCTX_RESET_UNKNOWN);
    assert_fails(eglctx_surface_create(context, &(eglctx_surface_desc)OFFSCREEN(4, 4), &added),
                 CONTEXT_LOST, "eglTerminate");
    assert_fails(attempt((eglctx_desc){.share = context}), CONTEXT_LOST, "eglTerminate");
}

static void terminate_and_recover(bool is_current, bool initialises_again) {
    eglctx_desc desc = desc_for_bed();
    eglctx_context *parent = make(desc);
    eglctx_context *child = make((eglctx_desc){.share = parent, .surface = OFFSCREEN(4, 4)});
    eglctx_context *abandoned = make((eglctx_desc){.share = parent, .surface = OFFSCREEN(4, 4)});
    PFNEGLTERMINATEPROC terminate = EGL(Terminate);
    PFNEGLINITIALIZEPROC initialize = EGL(Initialize);
    EGLDisplay display = eglctx_get_info(parent)->egl_display;
    assert_ok(eglctx_make_current(parent, eglctx_get_surface(parent)));
    draw_frame(eglctx_get_surface(parent), RED);
    if (!is_current)
        assert_ok(eglctx_release_current());
    assert_true(terminate(display));
    assert_true(!initialises_again || initialize(display, NULL, NULL));

    if (is_current)
        assert_fails(eglctx_swap(eglctx_get_surface(parent)), CONTEXT_LOST, "eglTerminate");
    assert_calls_name_the_termination(parent);
    assert_fails(eglctx_recreate(child, parent), CONTEXT_LOST, "eglTerminate");
    assert_ok(eglctx_recreate(parent, NULL));
    assert_calls_name_the_termination(child);
    assert_ok(eglctx_recreate(child, parent));
    drop(abandoned); /* whose old handles may by now be the others' new ones */
    fill(GREEN);
    assert_pixel(3, 3, GREEN);
    assert_ok(eglctx_make_current(parent, eglctx_get_surface(parent)));
    fill(GREEN);
    assert_pixel(63, 63, GREEN);
    if (desc.surface.kind == EGLCTX_SURFACE_WINDOW)
        show(parent, eglctx_get_surface(parent), GREEN);
    assert_nothing_is_left();
    assert_true(desc.surface.kind == EGLCTX_SURFACE_WINDOW || terminate(display));
}

TEST(after_a_foreign_terminate_calls_say_so_and_recreate_recovers) {
    for (int variant = 0; variant < 4; variant++) {
        print_message("current %d, initialised again %d\n", variant & 1, variant >> 1);
        terminate_and_recover(variant & 1, variant & 2);
    }
}

TEST(a_new_context_does_not_revive_a_terminated_one) {
    eglctx_context *old = make((eglctx_desc){.surface = OFFSCREEN(4, 4)});
    PFNEGLTERMINATEPROC terminate = EGL(Terminate);
    assert_ok(eglctx_release_current());
    assert_true(terminate(eglctx_get_info(old)->egl_display));
    eglctx_context *fresh = make((eglctx_desc){.surface = OFFSCREEN(4, 4)});
    fill(RED);
    assert_calls_name_the_termination(old);
    drop(old);
    assert_ok(eglctx_make_current(fresh, eglctx_get_surface(fresh)));
    assert_pixel(0, 0, RED);
    assert_nothing_is_left();
}

/* Returns whether `work`, in a child, returned true within a minute. */
static bool holds_in_child(bool (*work)(eglctx_context *), eglctx_context *context) {
    int status = -1;
    pid_t child = fork();
    if (!child) {
        alarm(60);
        _exit(!work(context));
    }
    waitpid(child, &status, 0);
    return status == 0;
}

static bool draws_green(void) {
    uint8_t pixel[4] = {0};
    fill(0x00ff00ff);
    GL(ReadPixels)(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    return pixel[1] == 0xff || !bed_draws();
}

static bool adds_draws_and_destroys(eglctx_context *context) {
    int before = pool.live;
    eglctx_surface *surface = NULL;
    if (eglctx_surface_create(context, &(eglctx_surface_desc)OFFSCREEN(4, 4), &surface) ||
        eglctx_make_current(context, surface) || !draws_green())
        return false;
    eglctx_surface_destroy(surface);
    if (pool.live != before)
        return false;
    eglctx_destroy(context);
    return pool.live < before;
}

TEST(a_child_whose_context_works_can_also_destroy) {
    skip_unless(can_do_without_threads(), "this driver's contexts never survive a fork");
    setenv("LP_NUM_THREADS", "0", 1);
    eglctx_context *context = make((eglctx_desc){.surface = OFFSCREEN(4, 4)});
    unsetenv("LP_NUM_THREADS");
    assert_true(holds_in_child(adds_draws_and_destroys, context));
    assert_nothing_is_left();
}

static bool destroys(eglctx_context *context) {
    eglctx_surface_destroy(eglctx_get_surface(context));
    eglctx_destroy(context);
    return true;
}

static bool is_refused_everything(eglctx_context *context) {
    eglctx_surface *surface = eglctx_get_surface(context);
    eglctx_event event;
    const char *text;
    const eglctx_result results[] = {
        eglctx_wake(context),
        eglctx_check_reset(context, NULL),
        eglctx_get_clipboard(context, &text),
        eglctx_surface_set_title(surface, "child"),
        eglctx_surface_set_visible(surface, false),
        eglctx_surface_set_swap_interval(surface, 0),
        eglctx_frame_release(surface, NULL),
    };
    for (size_t i = 0; i < COUNT(results); i++) {
        if (results[i] != EGLCTX_ERROR_SYSTEM)
            return false;
    }
    return !eglctx_poll_event(context, &event, -1) && eglctx_get_event_fd(context) < 0 &&
           !eglctx_get_proc_address("glClear") &&
           !eglctx_has_extension(context, "EGL_KHR_create_context") &&
           eglctx_surface_get_info(surface) && destroys(context);
}

TEST(a_child_never_harms_its_parents_window) {
    skip_unless(on("xvfb") || on("sway"), "it needs Xvfb or sway");
    for (int has_threads = 0; has_threads < 2; has_threads++) {
        setenv("LP_NUM_THREADS", has_threads ? "2" : "0", 1);
        eglctx_context *context = make(desc_for_bed());
        unsetenv("LP_NUM_THREADS");
        assert_true(holds_in_child(has_threads ? is_refused_everything : destroys, context));
        show(context, eglctx_get_surface(context), GREEN);
        assert_nothing_is_left();
    }
}

static bool draws_or_is_told(eglctx_context *context) {
    eglctx_result result = eglctx_make_current(context, eglctx_get_surface(context));
    return result ? result == EGLCTX_ERROR_SYSTEM : draws_green();
}

static void *fork_while_pinned(void *has_held) {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    eglctx_context *context = NULL;
    const eglctx_desc desc = {.surface = OFFSCREEN(4, 4)};
    *(bool *)has_held = sched_setaffinity(0, sizeof one, &one) == 0 &&
                        eglctx_create(&desc, &context) == EGLCTX_OK && draws_green() &&
                        holds_in_child(draws_or_is_told, context);
    eglctx_destroy(context);
    return NULL;
}

TEST(a_pinned_thread_does_not_pass_for_a_machine_with_one_processor) {
    pthread_t thread;
    bool has_held = false;
    assert_int_equal(pthread_create(&thread, NULL, fork_while_pinned, &has_held), 0);
    pthread_join(thread, NULL);
    assert_true(has_held);
    assert_nothing_is_left();
}

static bool creates_and_draws(eglctx_context *context) {
    const eglctx_desc desc = {.device = "0", .surface = OFFSCREEN(4, 4)};
    return eglctx_create(&desc, &context) == EGLCTX_OK && draws_green();
}

TEST(a_listing_leaves_only_the_displays_that_were_there_before) {
    const eglctx_device *devices;
    assert_ok(eglctx_list_devices(NULL, &devices));
    eglctx_free_devices(devices);
    assert_true(holds_in_child(creates_and_draws, NULL));

    eglctx_context *context = make((eglctx_desc){.device = "0"});
    PFNEGLQUERYSTRINGPROC query = EGL(QueryString);
    EGLDisplay display = eglctx_get_info(context)->egl_display;
    drop(context);
    assert_ok(eglctx_list_devices(NULL, &devices));
    eglctx_free_devices(devices);
    assert_non_null(query(display, EGL_VERSION));
    assert_nothing_is_left();
}

TEST(the_only_context_on_a_display_recovers_too) {
    eglctx_context *context = make(desc_for_bed());
    PFNEGLTERMINATEPROC terminate = EGL(Terminate);
    assert_ok(eglctx_release_current());
    assert_true(terminate(eglctx_get_info(context)->egl_display));
    int blocks = pool.live;
    assert_ok(eglctx_recreate(context, NULL));
    assert_true(pool.live >= blocks); /* the configs that its surface points to are still there */
    fill(GREEN);
    assert_pixel(63, 63, GREEN);
    assert_nothing_is_left();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(an_old_surface_handle_never_reaches_a_new_surface),
        RUN(a_thread_that_ends_lets_go),
        RUN(a_context_destroyed_under_a_thread_goes_when_that_ends),
        RUN(a_forked_child_draws_or_is_told_why_not),
        RUN(after_a_foreign_terminate_calls_say_so_and_recreate_recovers),
        RUN(a_new_context_does_not_revive_a_terminated_one),
        RUN(a_child_whose_context_works_can_also_destroy),
        RUN(a_child_never_harms_its_parents_window),
        RUN(a_pinned_thread_does_not_pass_for_a_machine_with_one_processor),
        RUN(a_listing_leaves_only_the_displays_that_were_there_before),
        RUN(the_only_context_on_a_display_recovers_too),
    };
    if (getenv("TEST_HOST_FIRST") && !dlopen("libEGL.so.1", RTLD_LAZY))
        return 1;
    if (eglctx_set_allocator(take_block, return_block, NULL) != EGLCTX_OK)
        return 1;
    return cmocka_run_group_tests(tests, NULL, NULL);
}
