/* A compositor just large enough to offer fractional scale. It prints each frame that it gets, and
 * takes a title of "scale N" as the order to prefer N 120ths. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wayland-server.h>

extern const struct wl_interface xdg_wm_base_interface, wp_viewporter_interface,
    wp_fractional_scale_manager_v1_interface;

static struct {
    struct wl_resource *xdg_surface, *toplevel, *scale, *buffer, *frame;
    int width, height;
    bool configured;
} window;

static void commit(void) {
    struct wl_shm_buffer *buffer = window.buffer ? wl_shm_buffer_get(window.buffer) : NULL;
    if (window.toplevel && !window.configured) {
        wl_resource_post_event(window.toplevel, 0, 0, 0, &(struct wl_array){0});
        wl_resource_post_event(window.xdg_surface, 0, 1);
        window.configured = true;
    }
    if (buffer) {
        printf("frame %dx%d on %dx%d %06x\n", wl_shm_buffer_get_width(buffer),
               wl_shm_buffer_get_height(buffer), window.width, window.height,
               *(uint32_t *)wl_shm_buffer_get_data(buffer) & 0xffffff);
        (void)fflush(stdout);
        wl_buffer_send_release(window.buffer);
    }
    if (window.frame) {
        wl_callback_send_done(window.frame, 0);
        wl_resource_destroy(window.frame);
    }
    window.buffer = window.frame = NULL;
}

static int dispatch(const void *unused, void *target, uint32_t opcode,
                    const struct wl_message *message, union wl_argument *arguments);

static struct wl_resource *create(struct wl_client *client, const struct wl_interface *interface,
                                  int version, uint32_t id) {
    struct wl_resource *resource = wl_resource_create(client, interface, version, id);
    wl_resource_set_dispatcher(resource, dispatch, NULL, NULL, NULL);
    return resource;
}

static int dispatch(const void *unused, void *target, uint32_t opcode,
                    const struct wl_message *message, union wl_argument *arguments) {
    const char *name = message->name;
    (void)unused, (void)opcode;
    /* In these protocols a new object is always the first argument. */
    struct wl_resource *made = message->signature[0] != 'n'
                                   ? NULL
                                   : create(wl_resource_get_client(target), message->types[0],
                                            wl_resource_get_version(target), arguments[0].n);
    if (strcmp(name, "get_xdg_surface") == 0) {
        window.xdg_surface = made;
    } else if (strcmp(name, "get_toplevel") == 0) {
        window.toplevel = made;
    } else if (strcmp(name, "frame") == 0) {
        window.frame = made;
    } else if (strcmp(name, "get_fractional_scale") == 0) {
        wl_resource_post_event(window.scale = made, 0, 180);
    } else if (strcmp(name, "set_title") == 0 && strncmp(arguments[0].s, "scale ", 6) == 0) {
        wl_resource_post_event(window.scale, 0, (uint32_t)strtol(arguments[0].s + 6, NULL, 10));
    } else if (strcmp(name, "set_destination") == 0) {
        window.width = arguments[0].i;
        window.height = arguments[1].i;
    } else if (strcmp(name, "attach") == 0) {
        window.buffer = (struct wl_resource *)arguments[0].o;
    } else if (strcmp(name, "commit") == 0) {
        commit();
    } else if (strcmp(name, "destroy") == 0) {
        wl_resource_destroy(target);
    }
    return 0;
}

static void bind_global(struct wl_client *client, void *interface, uint32_t version, uint32_t id) {
    (void)create(client, interface, (int)version, id);
}

int main(void) {
    const struct wl_interface *globals[] = {&wl_compositor_interface, &xdg_wm_base_interface,
                                            &wp_viewporter_interface,
                                            &wp_fractional_scale_manager_v1_interface};
    struct wl_display *display = wl_display_create();
    for (size_t i = 0; i < 4; i++)
        wl_global_create(display, globals[i], i ? 1 : 4, (void *)globals[i], bind_global);
    if (wl_display_init_shm(display) != 0 || wl_display_add_socket(display, "small") != 0)
        return 1;
    wl_display_run(display);
    return 0;
}
