/* Linked into each test program, so that llvmpipe can run with its threads, as it does for users.
 *
 * A rasteriser thread marks a fence as done while it holds the fence's mutex. The drawing thread
 * reads that mark without the mutex, and frees the fence; the unlock then corrupts the heap. Here
 * Mesa has to take a mutex once before it destroys it, which waits for that unlock. */
#include <dlfcn.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static bool is_in_mesa(void *address) {
    Dl_info place;
    if (!dladdr(address, &place))
        return false;
    return strstr(place.dli_fname, "_dri.so") || strstr(place.dli_fname, "libgallium") ||
           strstr(place.dli_fname, "libvulkan_lvp");
}

static int (*real_destroy)(pthread_mutex_t *mutex);

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int pthread_mutex_destroy(pthread_mutex_t *mutex) {
    if (!real_destroy)
        real_destroy = (int (*)(pthread_mutex_t *))dlsym(RTLD_NEXT, "pthread_mutex_destroy");
    if (is_in_mesa(__builtin_return_address(0)) && pthread_mutex_lock(mutex) == 0)
        pthread_mutex_unlock(mutex);
    return real_destroy(mutex);
}

__attribute__((constructor)) static void turn_threads_on(void) {
    unsetenv("LP_NUM_THREADS");
}
