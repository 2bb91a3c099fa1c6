#include "platform_gbm/allocate.h"

#include <errno.h>

#include "base/error.h"
#include "platform_gbm/framebuffers.h"
#include "rules/validate.h"

/* One way to ask GBM for buffers: by their modifiers if there are any, else by their usage. */
struct gbm_layout {
    uint32_t format;
    uint32_t usage;
    uint64_t modifiers[EGLCTX_MAX_MODIFIERS];
    unsigned modifier_count;
};

static bool has_modifier(const uint64_t *modifiers, size_t count, uint64_t modifier) {
    for (size_t i = 0; i < count; i++) {
        if (modifiers[i] == modifier)
            return true;
    }
    return false;
}

static eglctx_result fail_refused_format(const struct gbm_window *window, uint32_t format) {
    return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the device refuses %dx%d buffers of format %.4s",
                        window->base.model.size.width, window->base.model.size.height,
                        (const char *)&format);
}

static bool probe_is_usable(const struct gbm_window *window, const struct gbm_layout *layout,
                            struct gbm_bo *probe) {
    if (layout->modifier_count > 0)
        return has_modifier(layout->modifiers, layout->modifier_count, GBM.bo_get_modifier(probe));
    if (!window->card)
        return true;
    eglctx__os_lock(&window->card->lock);
    bool can_scan_out = eglctx__kms_can_scan_out(window, probe);
    eglctx__os_unlock(&window->card->lock);
    return can_scan_out;
}

/* A gbm_surface allocates nothing until it is drawn in, when it is too late to fail well. The probe
 * has the full size, as some displays take no framebuffer smaller than their one mode. */
static eglctx_result create_gbm_surface(struct gbm_window *window,
                                        const struct gbm_layout *layout) {
    struct gbm_device *device = window->base.connection->native;
    uint32_t width = (uint32_t)window->base.model.size.width;
    uint32_t height = (uint32_t)window->base.model.size.height;
    struct gbm_bo *probe = NULL;
    errno = 0;
    if (layout->modifier_count > 0)
        probe = GBM.bo_create_with_modifiers(device, width, height, layout->format,
                                             layout->modifiers, layout->modifier_count);
    else
        probe = GBM.bo_create(device, width, height, layout->format, layout->usage);
    if (!probe && errno == EACCES)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                            "this node may not allocate buffers; use the card node");
    if (!probe)
        return fail_refused_format(window, layout->format);
    bool is_usable = probe_is_usable(window, layout, probe);
    GBM.bo_destroy(probe);
    if (!is_usable)
        return fail_refused_format(window, layout->format);

    if (layout->modifier_count > 0)
        window->surface = GBM.surface_create_with_modifiers(
            device, width, height, layout->format, layout->modifiers, layout->modifier_count);
    else
        window->surface = GBM.surface_create(device, width, height, layout->format, layout->usage);
    return window->surface ? EGLCTX_OK : fail_refused_format(window, layout->format);
}

static eglctx_result allocate_by_usage(struct gbm_window *window, uint32_t format,
                                       uint32_t needed_usage) {
    struct gbm_layout layout = {.format = format, .usage = needed_usage | GBM_BO_USE_RENDERING};
    if (window->card)
        layout.usage |= GBM_BO_USE_SCANOUT;
    eglctx_result result = create_gbm_surface(window, &layout);
    if (result != EGLCTX_ERROR_UNSUPPORTED)
        return result;
    layout.usage = needed_usage; /* NVIDIA's GBM may refuse usage flags */
    return create_gbm_surface(window, &layout);
}

static eglctx_result allocate_by_modifiers(struct gbm_window *window,
                                           const eglctx_surface_desc *desc, uint32_t format) {
    struct gbm_layout layout = {.format = format};
    for (size_t i = 0; i < desc->modifier_count; i++) {
        if (desc->modifiers[i] == GBM_MODIFIER_INVALID)
            continue;
        layout.modifiers[layout.modifier_count] = desc->modifiers[i];
        layout.modifier_count++;
    }
    if (layout.modifier_count == 0)
        return EGLCTX_ERROR_UNSUPPORTED;
    return create_gbm_surface(window, &layout);
}

/* A driver that knows no modifiers can still be asked for these two layouts. GBM may then not say
 * which one a buffer has, so the window notes it. */
static eglctx_result allocate_as_modifier(struct gbm_window *window,
                                          const eglctx_surface_desc *desc, uint32_t format,
                                          uint64_t modifier) {
    if (!has_modifier(desc->modifiers, desc->modifier_count, modifier))
        return EGLCTX_ERROR_UNSUPPORTED;
    window->knows_modifier = true;
    window->modifier = modifier;
    return allocate_by_usage(window, format,
                             modifier == GBM_MODIFIER_LINEAR ? GBM_BO_USE_LINEAR : 0);
}

eglctx_result eglctx__gbm_allocate(struct gbm_window *window, const eglctx_surface_desc *desc,
                                   uint32_t format) {
    if (desc->modifier_count == 0)
        return allocate_by_usage(window, format, 0);
    eglctx_result result = allocate_by_modifiers(window, desc, format);
    if (result == EGLCTX_ERROR_UNSUPPORTED)
        result = allocate_as_modifier(window, desc, format, GBM_MODIFIER_LINEAR);
    if (result == EGLCTX_ERROR_UNSUPPORTED)
        result = allocate_as_modifier(window, desc, format, GBM_MODIFIER_INVALID);
    if (result != EGLCTX_ERROR_UNSUPPORTED)
        return result;
    return eglctx__fail(result,
                        "the device can draw format %.4s with none of surface.modifiers; most can "
                        "with DRM_FORMAT_MOD_LINEAR",
                        (const char *)&format);
}
