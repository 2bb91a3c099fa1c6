/* Moves the X server's pointer 8,000 times a second, as a gaming mouse does, until it is ended. */
#include <X11/extensions/XTest.h>
#include <time.h>

int main(void) {
    enum { MOVES_EACH_MS = 8 };
    Display *display = XOpenDisplay(NULL);
    struct timespec next;
    if (!display)
        return 1;
    clock_gettime(CLOCK_MONOTONIC, &next);
    for (int step = 0;; step = (step + 1) % 100) {
        XTestFakeMotionEvent(display, 0, 350 + step, 300, 0);
        if (step % MOVES_EACH_MS)
            continue;
        XSync(display, False);
        next.tv_sec += (next.tv_nsec + 1000000) / 1000000000;
        next.tv_nsec = (next.tv_nsec + 1000000) % 1000000000;
        clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &next, NULL);
    }
}
