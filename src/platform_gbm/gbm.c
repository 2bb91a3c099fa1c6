#include "platform_gbm/gbm.h"

#include <errno.h>
#include <fcntl.h>
#include <libdrm/drm.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"

#define MOST_PLANES 4

struct eglctx__libgbm eglctx__libgbm;

eglctx_result eglctx__gbm_load(void) {
    static const char *const names[] = {EGLCTX_GBM_FUNCTIONS(EGLCTX_IMPORT_NAME) NULL};
    return eglctx__import("libgbm.so.1", names, &GBM);
}

int eglctx__gbm_plane_count(struct gbm_bo *buffer) {
    int count = GBM.bo_get_plane_count(buffer);
    return count < MOST_PLANES ? count : MOST_PLANES;
}

/* ---- Nodes and connections ---- */

/* All connections to a node share it, and so share one driver. */
static eglctx__mutex nodes_lock;
static struct gbm_node *open_nodes;

bool eglctx__is_render_node(const char *path) {
    return strncmp(eglctx__file_name(path), "renderD", 7) == 0;
}

static eglctx_result open_node(const char *path, dev_t id, struct gbm_node **out) {
    struct gbm_node *node = eglctx__alloc(sizeof *node);
    if (!node)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    node->fd = open(path, O_RDWR | O_CLOEXEC);
    if (node->fd < 0) {
        eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s: %s", path, strerror(errno));
        eglctx__free(node);
        return EGLCTX_ERROR_NO_PLATFORM;
    }
    /* The first to open a card becomes its master, and would lock a compositor out. */
    (void)ioctl(node->fd, DRM_IOCTL_DROP_MASTER, NULL);
    node->id = id;
    eglctx__append(node->path, sizeof node->path, "%s", path);
    *out = node;
    return EGLCTX_OK;
}

static void close_node(struct gbm_node *node) {
    if (node->device)
        GBM.device_destroy(node->device);
    close(node->fd);
    eglctx__os_finish_mutex(&node->device_lock);
    eglctx__free(node);
}

/* Adds a user to the node with this id, if it is open. If not, `opened` takes its place, unless
 * that is NULL too. */
static struct gbm_node *use_open_node(dev_t id, struct gbm_node *opened) {
    eglctx__os_lock(&nodes_lock);
    struct gbm_node *node = open_nodes;
    while (node && node->id != id)
        node = node->next;
    if (!node && opened) {
        node = opened;
        node->next = open_nodes;
        open_nodes = node;
    }
    if (node)
        node->users++;
    eglctx__os_unlock(&nodes_lock);
    return node;
}

/* Opening a node can wake a GPU, so that is done without the lock. */
eglctx_result eglctx__node_acquire(const char *path, struct gbm_node **out) {
    struct stat file;
    if (stat(path, &file) != 0)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s: %s", path, strerror(errno));
    *out = use_open_node(file.st_rdev, NULL);
    if (*out)
        return EGLCTX_OK;

    struct gbm_node *opened = NULL;
    eglctx_result result = open_node(path, file.st_rdev, &opened);
    if (!opened)
        return result;
    *out = use_open_node(file.st_rdev, opened);
    if (*out != opened) /* another thread was quicker */
        close_node(opened);
    return EGLCTX_OK;
}

void eglctx__node_release(struct gbm_node *node) {
    if (!node)
        return;
    eglctx__os_lock(&nodes_lock);
    node->users--;
    bool was_last = node->users == 0;
    struct gbm_node **at = &open_nodes;
    while (*at != node)
        at = &(*at)->next;
    if (was_last)
        *at = node->next;
    eglctx__os_unlock(&nodes_lock);
    if (was_last)
        close_node(node);
}

/* Loads the GBM driver on the first call. It returns NULL if there is none. */
static struct gbm_device *load_node_device(struct gbm_node *node) {
    eglctx__os_lock(&node->device_lock);
    if (!node->device)
        node->device = GBM.create_device(node->fd);
    struct gbm_device *device = node->device;
    eglctx__os_unlock(&node->device_lock);
    return device;
}

static eglctx_result open_gbm(struct eglctx__connection *base, const char *node) {
    struct gbm_connection *connection = (struct gbm_connection *)base;
    if (eglctx__gbm_load())
        return EGLCTX_ERROR_NO_PLATFORM;
    if (base->borrowed)
        return EGLCTX_OK;
    eglctx_result result = eglctx__node_acquire(node, &connection->node);
    if (result)
        return result;
    errno = 0;
    base->native = load_node_device(connection->node);
    if (!base->native && (errno == EMFILE || errno == ENFILE || errno == ENOMEM))
        return eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "the GBM driver of %s cannot start (%s)", node,
                            strerror(errno));
    if (!base->native)
        return eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "%s has no GBM driver", node);
    return EGLCTX_OK;
}

static void close_gbm(struct eglctx__connection *base) {
    eglctx__node_release(((struct gbm_connection *)base)->node);
}

static void describe_gbm_config(struct eglctx__connection *base, struct eglctx__config *config) {
    (void)base;
    config->opaque_layout = config->visual;
}

static eglctx_result inspect_gbm_surface(struct eglctx__connection *base,
                                         const eglctx_surface_desc *desc,
                                         struct eglctx__config_request *request) {
    (void)base;
    request->layout = desc->native_format;
    return EGLCTX_OK;
}

/* ---- Making a gbm_surface ---- */

static bool has_modifier(const uint64_t *modifiers, size_t count, uint64_t modifier) {
    for (size_t i = 0; i < count; i++) {
        if (modifiers[i] == modifier)
            return true;
    }
    return false;
}

static eglctx_result fail_refused_format(const struct gbm_layout *layout) {
    return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the device refuses %dx%d buffers of format %.4s",
                        layout->size.width, layout->size.height, (const char *)&layout->format);
}

static bool probe_is_usable(const struct gbm_layout *layout, struct gbm_bo *probe) {
    if (layout->modifier_count > 0)
        return has_modifier(layout->modifiers, layout->modifier_count, GBM.bo_get_modifier(probe));
    return !layout->accepts || layout->accepts(layout->user, probe);
}

/* A gbm_surface allocates nothing until it is drawn in, when it is too late to fail well. The probe
 * has the full size, as some displays take no framebuffer smaller than their one mode. */
static eglctx_result create_probed_surface(const struct gbm_layout *layout, uint32_t usage,
                                           struct gbm_surface **out) {
    struct gbm_device *device = layout->device;
    uint32_t width = (uint32_t)layout->size.width;
    uint32_t height = (uint32_t)layout->size.height;
    struct gbm_bo *probe = NULL;
    errno = 0;
    if (layout->modifier_count > 0)
        probe = GBM.bo_create_with_modifiers(device, width, height, layout->format,
                                             layout->modifiers, layout->modifier_count);
    else
        probe = GBM.bo_create(device, width, height, layout->format, usage);
    if (!probe && errno == EACCES)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                            "this node may not allocate buffers; use the card node");
    if (!probe && (errno == ENOMEM || errno == ENOSPC || errno == EMFILE || errno == ENFILE ||
                   errno == EPERM))
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "the device cannot allocate a %dx%d buffer (%s)", layout->size.width,
                            layout->size.height, strerror(errno));
    if (!probe)
        return fail_refused_format(layout);
    bool is_usable = probe_is_usable(layout, probe);
    GBM.bo_destroy(probe);
    if (!is_usable)
        return fail_refused_format(layout);

    if (layout->modifier_count > 0)
        *out = GBM.surface_create_with_modifiers(device, width, height, layout->format,
                                                 layout->modifiers, layout->modifier_count);
    else
        *out = GBM.surface_create(device, width, height, layout->format, usage);
    return *out ? EGLCTX_OK : fail_refused_format(layout);
}

eglctx_result eglctx__gbm_create_surface(const struct gbm_layout *layout,
                                         struct gbm_surface **out) {
    eglctx_result result =
        create_probed_surface(layout, layout->needed_usage | layout->wanted_usage, out);
    if (result != EGLCTX_ERROR_UNSUPPORTED || layout->modifier_count > 0)
        return result;
    return create_probed_surface(layout, layout->needed_usage,
                                 out); /* NVIDIA's GBM may refuse usage flags */
}

/* ---- Offscreen surfaces, in a layout that their reader accepts ---- */

/* Mesa gives a surface four buffers, and one must be left to draw in. */
#define GBM_MAX_HELD_FRAMES 3

struct gbm_held_frame {
    eglctx_frame frame;
    struct gbm_bo *buffer; /* NULL if this slot is free */
};

struct gbm_drawable {
    struct eglctx__drawable base;
    struct gbm_surface *surface; /* NULL if the surface is the caller's */
    bool knows_modifier;         /* better than GBM does: it is `modifier` */
    uint64_t modifier;
    struct gbm_held_frame held[GBM_MAX_HELD_FRAMES];
};

static eglctx_result allocate_by_modifiers(struct gbm_drawable *drawable,
                                           const eglctx_surface_desc *desc,
                                           struct gbm_layout layout) {
    for (size_t i = 0; i < desc->modifier_count; i++) {
        if (desc->modifiers[i] == GBM_MODIFIER_INVALID)
            continue;
        layout.modifiers[layout.modifier_count] = desc->modifiers[i];
        layout.modifier_count++;
    }
    if (layout.modifier_count == 0)
        return EGLCTX_ERROR_UNSUPPORTED;
    return eglctx__gbm_create_surface(&layout, &drawable->surface);
}

/* A driver that knows no modifiers can still be asked for these two layouts. GBM may then not say
 * which one a buffer has, so the drawable notes it. */
static eglctx_result allocate_as_modifier(struct gbm_drawable *drawable,
                                          const eglctx_surface_desc *desc,
                                          struct gbm_layout *layout, uint64_t modifier) {
    if (!has_modifier(desc->modifiers, desc->modifier_count, modifier))
        return EGLCTX_ERROR_UNSUPPORTED;
    drawable->knows_modifier = true;
    drawable->modifier = modifier;
    layout->needed_usage = modifier == GBM_MODIFIER_LINEAR ? GBM_BO_USE_LINEAR : 0;
    return eglctx__gbm_create_surface(layout, &drawable->surface);
}

static eglctx_result allocate_offscreen(struct gbm_drawable *drawable,
                                        const eglctx_surface_desc *desc, uint32_t format) {
    struct gbm_layout layout = {.device = drawable->base.connection->native,
                                .size = drawable->base.size,
                                .format = format,
                                .wanted_usage = GBM_BO_USE_RENDERING};
    if (desc->modifier_count == 0)
        return eglctx__gbm_create_surface(&layout, &drawable->surface);
    eglctx_result result = allocate_by_modifiers(drawable, desc, layout);
    if (result == EGLCTX_ERROR_UNSUPPORTED)
        result = allocate_as_modifier(drawable, desc, &layout, GBM_MODIFIER_LINEAR);
    if (result == EGLCTX_ERROR_UNSUPPORTED)
        result = allocate_as_modifier(drawable, desc, &layout, GBM_MODIFIER_INVALID);
    if (result != EGLCTX_ERROR_UNSUPPORTED)
        return result;
    return eglctx__fail(result,
                        "the device can draw format %.4s with none of surface.modifiers; most can "
                        "with DRM_FORMAT_MOD_LINEAR",
                        (const char *)&format);
}

static eglctx_result create_gbm_drawable(struct eglctx__drawable *base,
                                         const eglctx_surface_desc *desc,
                                         const struct eglctx__config *config) {
    struct gbm_drawable *drawable = (struct gbm_drawable *)base;
    eglctx__report_pixels(base, base->size.width, base->size.height);
    if (desc->kind == EGLCTX_SURFACE_NATIVE)
        return EGLCTX_OK;
    eglctx_result result = allocate_offscreen(drawable, desc, config->visual);
    base->native = (uintptr_t)drawable->surface;
    base->egl_native = base->native;
    return result;
}

static void destroy_gbm_drawable(struct eglctx__drawable *base) {
    const struct gbm_drawable *drawable = (struct gbm_drawable *)base;
    if (drawable->surface)
        GBM.surface_destroy(drawable->surface);
}

/* ---- Frames that the program holds as dma-bufs ---- */

static void release_held_frame(struct gbm_drawable *drawable, struct gbm_held_frame *held,
                               bool buffer_is_gone) {
    for (int plane = 0; plane < held->frame.plane_count; plane++)
        close(held->frame.fds[plane]);
    if (held->frame.fence_fd >= 0)
        close(held->frame.fence_fd);
    if (!buffer_is_gone)
        GBM.surface_release_buffer(drawable->surface, held->buffer);
    held->buffer = NULL;
}

static bool release_gbm_frame(struct eglctx__drawable *base, const eglctx_frame *frame) {
    struct gbm_drawable *drawable = (struct gbm_drawable *)base;
    for (int i = 0; i < GBM_MAX_HELD_FRAMES; i++) {
        if (drawable->held[i].buffer && &drawable->held[i].frame == frame) {
            release_held_frame(drawable, &drawable->held[i], false);
            return true;
        }
    }
    return false;
}

/* NVIDIA needs every locked buffer back before the EGL surface goes. */
static void release_all_frames(struct eglctx__drawable *base, bool buffers_are_gone) {
    struct gbm_drawable *drawable = (struct gbm_drawable *)base;
    for (int i = 0; i < GBM_MAX_HELD_FRAMES; i++) {
        if (drawable->held[i].buffer)
            release_held_frame(drawable, &drawable->held[i], buffers_are_gone);
    }
}

static struct gbm_held_frame *find_free_frame(struct gbm_drawable *drawable) {
    for (int i = 0; i < GBM_MAX_HELD_FRAMES; i++) {
        if (!drawable->held[i].buffer)
            return &drawable->held[i];
    }
    return NULL;
}

static eglctx_result export_planes(struct gbm_bo *buffer, eglctx_frame *frame) {
    for (int plane = 0; plane < eglctx__gbm_plane_count(buffer); plane++) {
        frame->fds[plane] = GBM.bo_get_fd_for_plane(buffer, plane);
        if (frame->fds[plane] < 0)
            return eglctx__fail(EGLCTX_ERROR_SYSTEM, "cannot export a dma-buf: %s",
                                strerror(errno));
        frame->strides[plane] = GBM.bo_get_stride_for_plane(buffer, plane);
        frame->offsets[plane] = GBM.bo_get_offset(buffer, plane);
        frame->plane_count++;
    }
    return EGLCTX_OK;
}

static eglctx_result export_gbm_frame(struct eglctx__drawable *base, eglctx__swap_function *swap,
                                      void *frame, eglctx_frame **out) {
    struct gbm_drawable *drawable = (struct gbm_drawable *)base;
    struct gbm_held_frame *held = find_free_frame(drawable);
    if (!held)
        return eglctx__fail(EGLCTX_ERROR_BUSY, "%d frames are held; release one first",
                            GBM_MAX_HELD_FRAMES);
    eglctx_result result = swap(frame);
    if (result)
        return result;
    held->buffer = GBM.surface_lock_front_buffer(drawable->surface);
    if (!held->buffer)
        return eglctx__fail(EGLCTX_ERROR_SYSTEM, "gbm_surface_lock_front_buffer failed");
    uint64_t modifier =
        drawable->knows_modifier ? drawable->modifier : GBM.bo_get_modifier(held->buffer);
    held->frame = (eglctx_frame){.width = base->size.width,
                                 .height = base->size.height,
                                 .format = GBM.bo_get_format(held->buffer),
                                 .modifier = modifier,
                                 .fds = {-1, -1, -1, -1},
                                 .fence_fd = -1};
    result = export_planes(held->buffer, &held->frame);
    if (result) {
        release_held_frame(drawable, held, false);
        return result;
    }
    *out = &held->frame;
    return EGLCTX_OK;
}

const struct eglctx__platform eglctx__gbm_platform = {
    .id = EGLCTX_PLATFORM_GBM,
    .egl_platform = EGL_PLATFORM_GBM_KHR,
    .extensions = {"EGL_KHR_platform_gbm", "EGL_MESA_platform_gbm"},
    .lacks_pbuffers = true,
    .paces_swaps = true,
    .connection_size = sizeof(struct gbm_connection),
    .drawable_size = sizeof(struct gbm_drawable),
    .open = open_gbm,
    .close = close_gbm,

    .describe_config = describe_gbm_config,
    .inspect = inspect_gbm_surface,
    .create_drawable = create_gbm_drawable,
    .drawable_ops = {.drop_buffers = release_all_frames, .destroy = destroy_gbm_drawable},
    .export_frame = export_gbm_frame,
    .release_frame = release_gbm_frame,
};
