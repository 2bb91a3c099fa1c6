/* A simulated GPU in front of the system's EGL. It begins a frame when that is flushed, needs
 * BENCH_GPU_MS for it, and a swap waits until it has finished. The floor preloads this library, and
 * eglctx loads it by name. */
#include <dlfcn.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef void (*function)(void);
function eglGetProcAddress(const char *name);
unsigned eglSwapBuffers(void *display, void *surface);

static bool is_flushed;
static struct timespec finish_time;

static function find_real(const char *name) {
    static function (*get_proc_address)(const char *);
    if (!get_proc_address)
        *(void **)&get_proc_address = dlsym(dlopen("libEGL.so.1", RTLD_NOW), "eglGetProcAddress");
    return get_proc_address(name);
}

static void start_frame(void) {
    const char *setting = getenv("BENCH_GPU_MS");
    if (is_flushed || !setting)
        return;
    is_flushed = true;
    clock_gettime(CLOCK_MONOTONIC, &finish_time);
    long nanoseconds = finish_time.tv_nsec + 1000000 * strtol(setting, NULL, 10);
    finish_time.tv_sec += nanoseconds / 1000000000;
    finish_time.tv_nsec = nanoseconds % 1000000000;
}

static void flush(void) {
    start_frame();
    find_real("glFlush")();
}

unsigned eglSwapBuffers(void *display, void *surface) {
    start_frame();
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &finish_time, NULL);
    is_flushed = false;
    return ((unsigned (*)(void *, void *))find_real("eglSwapBuffers"))(display, surface);
}

function eglGetProcAddress(const char *name) {
    if (strcmp(name, "glFlush") == 0)
        return flush;
    if (strcmp(name, "eglSwapBuffers") == 0)
        return (function)eglSwapBuffers;
    return find_real(name);
}
