/* A window's icon, by the protocol xdg-toplevel-icon. */
#include <sys/mman.h>
#include <unistd.h>

#include "base/error.h"
#include "window/wayland/backend.h"

#if EGLCTX_HAS_TOPLEVEL_ICON
static uint32_t premultiply(uint32_t argb) {
    uint32_t alpha = argb >> 24;
    uint32_t result = alpha << 24;
    for (int shift = 0; shift < 24; shift += 8)
        result |= ((argb >> shift & 0xff) * alpha + 127) / 255 << shift;
    return result;
}

/* An icon must be square, so any other is centred in one. */
static bool write_icon(int fd, const eglctx_surface_desc *desc, size_t side) {
    size_t size = 4 * side * side;
    if (ftruncate(fd, (off_t)size) != 0)
        return false;
    uint32_t *pixels = mmap(NULL, size, PROT_WRITE, MAP_SHARED, fd, 0);
    if (pixels == MAP_FAILED)
        return false;
    size_t width = (size_t)desc->icon_width;
    size_t height = (size_t)desc->icon_height;
    uint32_t *corner = pixels + (side - height) / 2 * side + (side - width) / 2;
    for (size_t i = 0; i < width * height; i++)
        corner[i / width * side + i % width] = premultiply(eglctx__icon_argb(desc, i));
    munmap(pixels, size);
    return true;
}

static eglctx_result create_icon_buffer(struct wayland_window *window,
                                        const eglctx_surface_desc *desc) {
    int side = desc->icon_width > desc->icon_height ? desc->icon_width : desc->icon_height;
    int fd = memfd_create("eglctx icon", MFD_CLOEXEC);
    if (fd < 0)
        return eglctx__os_fail(EGLCTX_ERROR_SYSTEM, "cannot make a file for the icon");
    if (!write_icon(fd, desc, (size_t)side)) {
        eglctx_result result = eglctx__os_fail(EGLCTX_ERROR_SYSTEM, "cannot write the icon");
        close(fd);
        return result;
    }
    struct wl_shm_pool *pool =
        wl_shm_create_pool(wayland_desktop_of(window)->shm, fd, 4 * side * side);
    close(fd);
    if (!pool)
        return eglctx__fail_out_of_memory();
    window->icon_buffer =
        wl_shm_pool_create_buffer(pool, 0, side, side, 4 * side, WL_SHM_FORMAT_ARGB8888);
    wl_shm_pool_destroy(pool);
    return window->icon_buffer ? EGLCTX_OK : eglctx__fail_out_of_memory();
}

eglctx_result eglctx__wayland_create_icon(struct wayland_window *window,
                                          const eglctx_surface_desc *desc) {
    const struct wayland_desktop *desktop = wayland_desktop_of(window);
    if (!desc->icon_pixels || !desktop->icon_manager || !desktop->shm)
        return EGLCTX_OK;
    eglctx_result result = create_icon_buffer(window, desc);
    if (result)
        return result;
    window->icon = xdg_toplevel_icon_manager_v1_create_icon(desktop->icon_manager);
    if (!window->icon)
        return eglctx__fail_out_of_memory();
    xdg_toplevel_icon_v1_add_buffer(window->icon, window->icon_buffer, 1);
    return EGLCTX_OK;
}

void eglctx__wayland_send_icon(const struct wayland_window *window, struct xdg_toplevel *toplevel) {
    if (window->icon && toplevel)
        xdg_toplevel_icon_manager_v1_set_icon(wayland_desktop_of(window)->icon_manager, toplevel,
                                              window->icon);
}
#else
eglctx_result eglctx__wayland_create_icon(struct wayland_window *window EGLCTX_UNUSED,
                                          const eglctx_surface_desc *desc EGLCTX_UNUSED) {
    return EGLCTX_OK;
}

void eglctx__wayland_send_icon(const struct wayland_window *window EGLCTX_UNUSED,
                               struct xdg_toplevel *toplevel EGLCTX_UNUSED) {}
#endif
