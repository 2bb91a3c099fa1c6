/* Usage: PROGRAM headless|x11|wayland MEASURE COUNT [slow]
 * Prints the measure's figure, our allocations and our bytes, for each repetition. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#include "contender.h"

bool slow_variant, wants_vsync;
size_t own_allocations, own_bytes;

static enum place place;
static long count;
static void *contexts[4];

void require(bool holds) {
    if (!holds)
        exit(1);
}

static double now_ns(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

static double start_counting(clockid_t clock) {
    own_allocations = 0;
    own_bytes = 0;
    return now_ns(clock);
}

void clear_window(void) {
    static void (*clear)(unsigned);
    if (!clear)
        clear = (void (*)(unsigned))contender.find("glClear");
    clear(0x4000);
}

static void draw_frame(void) {
    clear_window();
    contender.swap_and_poll(contexts[0]);
}

static void cycle(void) {
    contender.close(contender.open(place));
}

static void stay_alive(void) {
    (void)contender.open(place);
}

static void push_and_pop(void) {
    contender.push_and_pop(contexts[0]);
}

static double repeat(void (*step)(void)) {
    double start = start_counting(CLOCK_MONOTONIC);
    for (long i = 0; i < count; i++)
        step();
    return now_ns(CLOCK_MONOTONIC) - start;
}

static void *bind_in_turn(void *pair) {
    for (long i = 0; i < count; i++)
        contender.bind(((void **)pair)[i % 2]);
    contender.bind(NULL);
    return NULL;
}

static double measure_binds(bool has_second_thread) {
    pthread_t thread;
    for (int i = 1; i < (has_second_thread ? 4 : 2); i++)
        contexts[i] = contender.open(place);
    contender.bind(NULL);
    double start = start_counting(CLOCK_MONOTONIC);
    if (has_second_thread)
        require(pthread_create(&thread, NULL, bind_in_turn, contexts + 2) == 0);
    bind_in_turn(contexts);
    if (has_second_thread)
        pthread_join(thread, NULL);
    return now_ns(CLOCK_MONOTONIC) - start;
}

static void settle(void) {
    for (int frame = 0; frame < 20; frame++) {
        draw_frame();
        usleep(16000);
    }
}

/* The processor time of taking events at 250 frames a second. It counts every thread, because SDL
 * 3.4 has a second one that reads the Wayland socket too. */
static double measure_flood(void) {
    long motions = 0;
    settle();
    double start = start_counting(CLOCK_PROCESS_CPUTIME_ID);
    for (long i = 0; i < count; i++) {
        usleep(4000);
        motions += contender.take_motion(contexts[0], 0);
    }
    require(motions > count / 2);
    return now_ns(CLOCK_PROCESS_CPUTIME_ID) - start;
}

/* How often this thread woke up early, in `count` seconds. */
static double measure_idleness(void) {
    struct rusage before, after;
    settle();
    for (int round = 0; round < 3; round++)
        (void)contender.take_motion(contexts[0], 200);
    double end = start_counting(CLOCK_MONOTONIC) + (double)count * 1e9;
    getrusage(RUSAGE_THREAD, &before);
    while (now_ns(CLOCK_MONOTONIC) < end)
        (void)contender.take_motion(contexts[0], (int)((end - now_ns(CLOCK_MONOTONIC)) / 1e6) + 2);
    getrusage(RUSAGE_THREAD, &after);
    return (double)(after.ru_nvcsw - before.ru_nvcsw - 1);
}

static void draw_round(void) {
    for (int i = 0; i < 3; i++)
        contender.draw_window(contexts[0], i ? contexts[i] : NULL);
    (void)contender.take_motion(contexts[0], 0);
}

static void draw_rounds_for(double seconds) {
    double end = now_ns(CLOCK_MONOTONIC) + seconds * 1e9;
    while (now_ns(CLOCK_MONOTONIC) < end)
        draw_round();
}

static double measure_palettes(void) {
    for (int i = 1; i < 3; i++)
        contexts[i] = contender.add_palette(contexts[0]);
    draw_rounds_for(0.2);
    require(system("swaymsg -q '[title=palette] move to workspace 2'") == 0);
    draw_rounds_for(0.5); /* sway answers frames at once while it rearranges its windows */
    return repeat(draw_round);
}

static atomic_bool keeps_rendering = true;

static void *render(void *context) {
    contender.draw_window(context, NULL);
    while (keeps_rendering) {
        clear_window();
        contender.swap(context);
    }
    contender.bind(NULL);
    return NULL;
}

/* The longest of `count` polls, times `count`, since each figure is divided by that. */
static double measure_longest_poll(void) {
    pthread_t thread;
    double longest = 0;
    contender.bind(NULL);
    require(pthread_create(&thread, NULL, render, contexts[0]) == 0);
    for (long i = 0; i < count; i++) {
        usleep(2000);
        double start = start_counting(CLOCK_MONOTONIC);
        (void)contender.take_motion(contexts[0], 0);
        double taken = now_ns(CLOCK_MONOTONIC) - start;
        longest = taken > longest ? taken : longest;
    }
    keeps_rendering = false;
    pthread_join(thread, NULL);
    return longest * (double)count;
}

static double take_measure(const char *name) {
    if (strcmp(name, "frame") == 0 || strcmp(name, "vsync") == 0)
        return repeat(draw_frame);
    if (strcmp(name, "palettes") == 0)
        return measure_palettes();
    if (strcmp(name, "poll") == 0)
        return measure_longest_poll();
    if (strcmp(name, "live") == 0)
        return repeat(stay_alive);
    if (strcmp(name, "bind") == 0 || strcmp(name, "threads") == 0)
        return measure_binds(*name == 't');
    if (strcmp(name, "flood") == 0)
        return measure_flood();
    if (strcmp(name, "idle") == 0)
        return measure_idleness();
    if (strcmp(name, "push") == 0) {
        contexts[1] = contender.open(place);
        return repeat(push_and_pop);
    }
    require(strcmp(name, "cycle") == 0);
    contender.close(contexts[0]);
    return repeat(cycle);
}

int main(int argc, char **argv) {
    require(argc >= 4);
    if (strcmp(argv[1], "headless") != 0)
        place = strcmp(argv[1], "x11") == 0 ? ON_X11 : ON_WAYLAND;
    count = strtol(argv[3], NULL, 10);
    slow_variant = argc > 4;
    wants_vsync = strcmp(argv[2], "vsync") == 0 || strcmp(argv[2], "palettes") == 0 ||
                  strcmp(argv[2], "poll") == 0;
    contexts[0] = contender.open(place);
    if (place != HEADLESS)
        draw_frame();
    if (strcmp(argv[2], "start") == 0)
        return 0;
    double total = take_measure(argv[2]);
    double each = 1 / (double)count;
    printf("%f %f %f\n", total * each, (double)own_allocations * each, (double)own_bytes * each);
    return 0;
}
