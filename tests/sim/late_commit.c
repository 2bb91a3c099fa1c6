/* NVIDIA's Wayland platform without explicit sync: a swap returns at once, and a thread attaches
 * and commits the frame when the GPU is done. The frame is a buffer of zeros. */
#include "back_end.h"

#include <pthread.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <wayland-client.h>
#include <wayland-egl-backend.h>

static struct {
    struct wl_display *display;
    struct wl_event_queue *queue;
    struct wl_shm *shm;
    struct wl_egl_window *window;
    struct wl_buffer *buffer;
    pthread_t thread;
    bool has_thread;
} late;

static void bind_shm(void *data, struct wl_registry *registry, uint32_t name, const char *interface,
                     uint32_t version) {
    (void)data;
    (void)version;
    if (strcmp(interface, wl_shm_interface.name) == 0)
        late.shm = wl_registry_bind(registry, name, &wl_shm_interface, 1);
}

static struct wl_buffer *make_buffer(int width, int height) {
    int size = 4 * width * height;
    int file = memfd_create("frame", MFD_CLOEXEC);
    if (ftruncate(file, size) != 0)
        return NULL;
    struct wl_shm_pool *pool = wl_shm_create_pool(late.shm, file, size);
    struct wl_buffer *buffer =
        wl_shm_pool_create_buffer(pool, 0, width, height, 4 * width, WL_SHM_FORMAT_XRGB8888);
    wl_shm_pool_destroy(pool);
    close(file);
    return buffer;
}

void late_commit_start(void *display, void *egl_window) {
    static const struct wl_registry_listener listener = {.global = bind_shm};
    late.display = display;
    late.window = egl_window;
    late.queue = wl_display_create_queue(late.display);
    struct wl_display *wrapper = wl_proxy_create_wrapper(late.display);
    wl_proxy_set_queue((struct wl_proxy *)wrapper, late.queue);
    struct wl_registry *registry = wl_display_get_registry(wrapper);
    wl_registry_add_listener(registry, &listener, NULL);
    wl_display_roundtrip_queue(late.display, late.queue);
    wl_registry_destroy(registry);
    wl_proxy_wrapper_destroy(wrapper);
    late.buffer = make_buffer(late.window->width, late.window->height);
}

static void *commit_after_gpu(void *unused) {
    usleep((unsigned)sim.commit_delay_ms * 1000);
    wl_surface_attach(late.window->surface, late.buffer, 0, 0);
    wl_surface_damage(late.window->surface, 0, 0, INT32_MAX, INT32_MAX);
    wl_surface_commit(late.window->surface);
    wl_display_roundtrip_queue(late.display, late.queue);
    sim.commits++;
    return unused;
}

static void join_thread(void) {
    if (late.has_thread)
        pthread_join(late.thread, NULL);
    late.has_thread = false;
}

bool late_commit_swap(void) {
    join_thread();
    late.has_thread = pthread_create(&late.thread, NULL, commit_after_gpu, NULL) == 0;
    return late.has_thread;
}

void late_commit_end(void) {
    if (!late.window)
        return;
    join_thread();
    wl_buffer_destroy(late.buffer);
    wl_shm_destroy(late.shm);
    wl_event_queue_destroy(late.queue);
    late.window = NULL;
}
