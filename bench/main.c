/* Usage: PROGRAM headless|x11|wayland start|cycle|frame|bind|live COUNT [slow]
 * Prints nanoseconds, our allocations and our bytes, for each repetition. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "contender.h"

bool slow_variant;
size_t own_allocations, own_bytes;

void require(bool holds) {
    if (!holds)
        exit(1);
}

static double now_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

int main(int argc, char **argv) {
    require(argc >= 4);
    enum place place = *argv[1] == 'x' ? ON_X11 : *argv[1] == 'w' ? ON_WAYLAND : HEADLESS;
    const char *measure = argv[2];
    long count = strtol(argv[3], NULL, 10);
    slow_variant = argc > 4;
    void *contexts[2] = {contender.open(place)};
    void (*clear)(unsigned) = (void (*)(unsigned))contender.find("glClear");
    if (place != HEADLESS) {
        clear(0x4000);
        contender.swap_and_poll(contexts[0]);
    }
    if (strcmp(measure, "start") == 0)
        return 0;
    bool cycle = strcmp(measure, "cycle") == 0, frame = strcmp(measure, "frame") == 0,
         bind = strcmp(measure, "bind") == 0;
    if (cycle)
        contender.close(contexts[0]);
    if (bind)
        contexts[1] = contender.open(place);

    own_allocations = own_bytes = 0;
    double start = now_ns();
    for (long i = 0; i < count; i++) {
        if (frame) {
            clear(0x4000);
            contender.swap_and_poll(contexts[0]);
        } else if (bind) {
            contender.bind(contexts[i % 2]);
        } else if (cycle) {
            contender.close(contender.open(place));
        } else {
            (void)contender.open(place);
        }
    }
    double each = 1 / (double)count;
    printf("%f %f %f\n", (now_ns() - start) * each, (double)own_allocations * each,
           (double)own_bytes * each);
    return 0;
}
