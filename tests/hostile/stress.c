/* Every legal call, from several threads at once, in a seeded order. Each team has a window thread,
 * which owns a context, and a render thread. TEST_SEED=N chooses other sequences. */
#include "screen.h"

#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

enum { TEAMS = 2, ROUNDS = 12, STEPS = 60, SLOTS = 4, COLOR = 0x7f1020ff };
enum phase { FREE_PLAY, ASKED_TO_HOLD, HOLDING, OVER };

struct team {
    unsigned window_seed, render_seed;
    eglctx_context *context;
    eglctx_context *helper;                 /* the render thread's, to push */
    _Atomic(eglctx_surface *) slots[SLOTS]; /* a destroyed surface's handle stays in its slot */
    _Atomic(enum phase) phase;
    atomic_int render_steps;
};

static struct team teams[TEAMS];
static atomic_int failures, live_blocks, frames, refused_binds;
static atomic_bool teams_are_done;

#define ONE_OF(result) (1U << EGLCTX_ERROR_##result)

/* cmocka's assertions are for the main thread, so the others count their failures. */
static bool check_at(eglctx_result result, unsigned allowed_errors, int line) {
    if (result && !(allowed_errors & 1U << result)) {
        failures++;
        printf("line %d: %s: %s\n", line, eglctx_result_name(result), eglctx_error_message());
    }
    return result == EGLCTX_OK;
}
#define check(call, allowed_errors) check_at(call, allowed_errors, __LINE__)
#define expect(condition) check((condition) ? EGLCTX_OK : EGLCTX_ERROR_SYSTEM, 0)

static void *count_allocation(void *user, size_t size) {
    (void)user;
    live_blocks++;
    return malloc(size);
}

static void count_release(void *user, void *block) {
    (void)user;
    live_blocks--;
    free(block);
}

static eglctx_surface_desc random_surface(unsigned *seed) {
    if (has_desktop() && rand_r(seed) % 4)
        return (eglctx_surface_desc)WINDOW(48, 32, .resizable = true);
    return (eglctx_surface_desc)OFFSCREEN(8, 8);
}

/* ---- The render thread ---- */

/* A surface that was bound serves its thread to the end, whoever destroys it or its context. */
static void draw(eglctx_context *context, eglctx_surface *surface, unsigned *seed) {
    const eglctx_surface_info *info = eglctx_surface_get_info(surface);
    if (!expect(info != NULL))
        return;
    int choice = rand_r(seed) % 8;
    if (choice == 0 && info->kind == EGLCTX_SURFACE_OFFSCREEN)
        check(eglctx_surface_set_size(surface, 4 + rand_r(seed) % 8, 8), 0);
    if (choice == 1)
        check(eglctx_surface_set_swap_interval(surface, 0), 0);
    if (choice == 2)
        expect(eglctx_surface_get_buffer_age(surface) >= 0);
    if (choice == 3)
        check(eglctx_check_reset(context, NULL), ONE_OF(UNSUPPORTED));
    if (choice == 4)
        expect(eglctx_has_extension(context, "GL_KHR_debug"));

    uint8_t pixel[4] = {0};
    fill(COLOR);
    GL(ReadPixels)(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    if (pixel[0] != COLOR >> 24 && bed_draws()) {
        failures++;
        printf("a surface of kind %d has red %#x; draw buffer %#x, read buffer %#x\n", info->kind,
               pixel[0], gl_integer(GL_DRAW_BUFFER), gl_integer(GL_READ_BUFFER));
    }
    check(eglctx_swap(surface), 0);
    frames++;
}

static void bind_and_draw(struct team *team) {
    eglctx_surface *surface = team->slots[rand_r(&team->render_seed) % SLOTS];
    if (!check(eglctx_make_current(team->context, surface), ONE_OF(INVALID) | ONE_OF(BUSY)))
        refused_binds++;
    else if (surface)
        draw(team->context, surface, &team->render_seed);
}

static void push_and_pop(struct team *team) {
    eglctx_surface *surface = eglctx_get_surface(team->helper);
    if (!check(eglctx_push_current(team->helper, surface), 0))
        return;
    draw(team->helper, surface, &team->render_seed);
    check(eglctx_pop_current(), 0);
}

static void *render(void *argument) {
    struct team *team = argument;
    for (; team->phase == FREE_PLAY; team->render_steps++) {
        int choice = rand_r(&team->render_seed) % 10;
        if (choice == 0)
            push_and_pop(team);
        else if (choice == 1 && has_desktop())
            check(eglctx_wake(team->context), 0);
        else if (choice < 5)
            check(eglctx_release_current(), 0);
        else
            bind_and_draw(team);
    }

    /* While the context is current here, its pointer stays good even if it is destroyed. */
    check(eglctx_make_current(team->context, NULL), 0);
    team->phase = HOLDING;
    for (; team->phase == HOLDING; team->render_steps++)
        bind_and_draw(team);
    if (rand_r(&team->render_seed) % 2)
        push_and_pop(team);
    if (rand_r(&team->render_seed) % 2) /* or else the thread's end lets go */
        check(eglctx_release_current(), 0);
    return NULL;
}

/* ---- The window thread ---- */

static void change_window(eglctx_surface *surface, unsigned *seed) {
    const unsigned gone = ONE_OF(INVALID); /* or it is an offscreen surface */
    switch (rand_r(seed) % 4) {
    case 0:
        if (check(eglctx_surface_set_title(surface, "under test"), gone))
            check(eglctx_surface_set_size(surface, 40 + rand_r(seed) % 40, 32), 0);
        break;
    case 1:
        check(eglctx_surface_set_visible(surface, rand_r(seed) % 3), gone);
        break;
    case 2:
        check(eglctx_surface_set_cursor(surface, (eglctx_cursor)(rand_r(seed) % 2)), gone);
        break;
    default:
        check(eglctx_surface_set_fullscreen(surface, rand_r(seed) % 4 == 0), gone);
        break;
    }
}

static void take_window_step(struct team *team) {
    unsigned *seed = &team->window_seed;
    _Atomic(eglctx_surface *) *slot = &team->slots[rand_r(seed) % SLOTS];
    int choice = rand_r(seed) % 12;
    if (choice < 6)
        eglctx_surface_destroy(*slot);
    if (choice < 5) {
        eglctx_surface_desc desc = random_surface(seed);
        eglctx_surface *surface = NULL;
        check(eglctx_surface_create(team->context, &desc, &surface), 0);
        *slot = surface;
    } else if (choice == 6) {
        if (check(eglctx_recreate(team->context, NULL), ONE_OF(BUSY)))
            check(eglctx_release_current(), 0);
    } else if (choice == 7) {
        eglctx_context *child = NULL;
        check(eglctx_create(&(eglctx_desc){.share = team->context}, &child), 0);
        eglctx_destroy(child);
    } else if (has_desktop()) {
        change_window(*slot, seed);
    }

    eglctx_event event;
    while (has_desktop() && eglctx_poll_event(team->context, &event, 0))
        continue;
}

static void await_render_step(const struct team *team) {
    int before = team->render_steps;
    while (team->render_steps == before)
        usleep(50);
}

static void play_round(struct team *team) {
    eglctx_desc desc = {.surface = OFFSCREEN(8, 8), .keep_current = true};
    if (has_desktop())
        desc.surface = (eglctx_surface_desc)WINDOW(48, 32, .resizable = true);
    if (!check(eglctx_create(&desc, &team->context), 0))
        return;
    team->slots[0] = eglctx_get_surface(team->context);
    team->phase = FREE_PLAY;

    pthread_t thread;
    if (!expect(pthread_create(&thread, NULL, render, team) == 0))
        return;
    for (int step = 0; step < STEPS; step++) {
        take_window_step(team);
        await_render_step(team);
    }
    team->phase = ASKED_TO_HOLD;
    while (team->phase != HOLDING)
        usleep(50);

    eglctx_destroy(team->context);
    await_render_step(team);
    team->phase = OVER;
    for (int i = 0; i < SLOTS; i++) {
        eglctx_surface_destroy(team->slots[i]);
        team->slots[i] = NULL;
    }
    pthread_join(thread, NULL);
}

static void *own_windows(void *argument) {
    struct team *team = argument;
    const eglctx_desc helper = {.surface = OFFSCREEN(4, 4), .keep_current = true};
    for (int round = 0; round < ROUNDS && !failures; round++) {
        if (check(eglctx_create(&helper, &team->helper), 0))
            play_round(team);
        eglctx_destroy(team->helper);
    }
    return NULL;
}

/* ---- A thread that owns nothing ---- */

static void *list_and_shut_down(void *unused) {
    for (int step = 0; !teams_are_done; step++) {
        if (step % 64 == 0) {
            const eglctx_device *devices = NULL;
            check(eglctx_list_devices(NULL, &devices), 0);
            expect(has_usable_device(devices));
            eglctx_free_devices(devices);
        }
        if (step % 64 == 16) { /* no bed has both, so this searches every display */
            eglctx_desc refused = {.versions = {{EGLCTX_GLES, 3, 2}},
                                   .require = EGLCTX_ROBUST_INIT | EGLCTX_HARDWARE};
            eglctx_context *context = NULL;
            check(eglctx_create(&refused, &context), ONE_OF(UNSUPPORTED));
            expect(context == NULL);
        }
        if (step % 64 == 32 && has_desktop()) {
            const eglctx_output *outputs = NULL;
            check(eglctx_list_outputs(NULL, &outputs), 0);
            eglctx_free_outputs(outputs);
        }
        eglctx_shutdown();
        usleep(2000);
    }
    return unused;
}

TEST(legal_calls_from_many_threads_work_and_leave_nothing) {
    const char *setting = getenv("TEST_SEED");
    unsigned seed = setting ? (unsigned)strtoul(setting, NULL, 10) : 1;
    print_message("seed %u\n", seed);
    assert_ok(eglctx_set_allocator(count_allocation, count_release, NULL));

    pthread_t threads[TEAMS], bystander;
    assert_int_equal(pthread_create(&bystander, NULL, list_and_shut_down, NULL), 0);
    for (int i = 0; i < TEAMS; i++) {
        teams[i].window_seed = (unsigned)rand_r(&seed);
        teams[i].render_seed = (unsigned)rand_r(&seed);
        assert_int_equal(pthread_create(&threads[i], NULL, own_windows, &teams[i]), 0);
    }
    for (int i = 0; i < TEAMS; i++)
        pthread_join(threads[i], NULL);
    teams_are_done = true;
    pthread_join(bystander, NULL);

    eglctx_shutdown();
    print_message("%d frames, %d refused binds\n", frames, refused_binds);
    assert_int_equal(failures, 0);
    assert_int_equal(live_blocks, 0);
    assert_true(frames > 0 && refused_binds > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {RUN(legal_calls_from_many_threads_work_and_leave_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
