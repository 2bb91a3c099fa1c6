#include "display/configs.h"

#include "base/alloc.h"
#include "base/compiler.h"
#include "base/khronos.h"
#include "display/library.h"
#include "platform/platform.h"
#include "rules/caps.h"
#include "rules/config.h"

static bool read_config(const struct eglctx__egl *egl, EGLDisplay display, eglctx__caps caps,
                        struct eglctx__config *config) {
    struct eglctx__color_bits bits = {0};
    EGLint caveat = 0;
    EGLint visual = 0;
    EGLint component_type = 0;
    const struct {
        EGLint name;
        EGLint *value;
    } queries[] = {
        {EGL_RED_SIZE, &bits.red},
        {EGL_GREEN_SIZE, &bits.green},
        {EGL_BLUE_SIZE, &bits.blue},
        {EGL_ALPHA_SIZE, &bits.alpha},
        {EGL_DEPTH_SIZE, &config->format.depth_bits},
        {EGL_STENCIL_SIZE, &config->format.stencil_bits},
        {EGL_SAMPLES, &config->format.samples},
        {EGL_RENDERABLE_TYPE, &config->renderable},
        {EGL_SURFACE_TYPE, &config->surface_types},
        {EGL_MIN_SWAP_INTERVAL, &config->min_interval},
        {EGL_MAX_SWAP_INTERVAL, &config->max_interval},
        {EGL_CONFIG_CAVEAT, &caveat},
        {EGL_NATIVE_VISUAL_ID, &visual},
    };
    for (size_t i = 0; i < EGLCTX_COUNT(queries); i++) {
        if (!egl->eglGetConfigAttrib(display, config->egl, queries[i].name, queries[i].value))
            return false;
    }
    if (caps & EGLCTX_CAP_FLOAT &&
        !egl->eglGetConfigAttrib(display, config->egl, EGL_COLOR_COMPONENT_TYPE_EXT,
                                 &component_type))
        return false;

    bool is_float = component_type == EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT;
    config->format.color = eglctx__color_of(bits, is_float);
    if (config->format.samples < 2)
        config->format.samples = 0;
    if (config->max_interval < config->min_interval) /* ANGLE says 1 to 0 */
        config->max_interval = config->min_interval;
    config->has_caveat = caveat != EGL_NONE;
    config->visual = (uint32_t)visual;
    return true;
}

static bool fill_config_table(const struct eglctx__egl *egl, EGLDisplay display, eglctx__caps caps,
                              struct eglctx__connection *connection,
                              struct eglctx__config_table *table) {
    EGLint count = (EGLint)table->count;
    if (!egl->eglGetConfigs(display, table->handles, count, &count))
        return false;
    table->count = (size_t)count;
    for (size_t i = 0; i < table->count; i++) {
        struct eglctx__config *config = &table->configs[i];
        config->egl = table->handles[i];
        if (!read_config(egl, display, caps, config))
            return false;
        if (connection->platform->describe_config && config->surface_types & EGL_WINDOW_BIT)
            connection->platform->describe_config(connection, config);
    }
    return true;
}

eglctx_result eglctx__read_configs(const struct eglctx__library *library, EGLDisplay display,
                                   eglctx__caps caps, struct eglctx__connection *connection,
                                   struct eglctx__config_table **out) {
    EGLint count = 0;
    if (!library->egl.eglGetConfigs(display, NULL, 0, &count))
        return eglctx__library_fail(library, EGLCTX_ERROR_SYSTEM, "eglGetConfigs");
    size_t size_each = sizeof(struct eglctx__config) + sizeof(EGLConfig);
    struct eglctx__config_table *table = eglctx__alloc(sizeof *table + (size_t)count * size_each);
    if (!table)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    table->count = (size_t)count;
    table->handles = (EGLConfig *)(table->configs + count);
    if (!fill_config_table(&library->egl, display, caps, connection, table)) {
        eglctx__free(table);
        return eglctx__library_fail(library, EGLCTX_ERROR_SYSTEM, "reading configs");
    }
    *out = table;
    return EGLCTX_OK;
}
