/* Reads a display's configs into plain data. eglChooseConfig is no use: it sorts 10 bits before 8,
 * and by default finds nothing on a headless display. */
#include "alloc.h"
#include "display.h"

static eglctx__mutex configs_lock;

static void read_config(const struct eglctx__display *display, struct eglctx__config *config,
                        bool *failed) {
    static const uint16_t names[] = {EGL_RED_SIZE,          EGL_GREEN_SIZE,
                                     EGL_BLUE_SIZE,         EGL_ALPHA_SIZE,
                                     EGL_DEPTH_SIZE,        EGL_STENCIL_SIZE,
                                     EGL_SAMPLES,           EGL_RENDERABLE_TYPE,
                                     EGL_SURFACE_TYPE,      EGL_MIN_SWAP_INTERVAL,
                                     EGL_MAX_SWAP_INTERVAL, EGL_CONFIG_CAVEAT,
                                     EGL_NATIVE_VISUAL_ID,  EGL_COLOR_COMPONENT_TYPE_EXT};
    EGLint values[EGLCTX_COUNT(names)] = {0};
    size_t count = EGLCTX_COUNT(names) - (display->caps & EGLCTX_CAP_FLOAT ? 0 : 1);
    for (size_t i = 0; i < count && !*failed; i++)
        *failed =
            !display->egl->eglGetConfigAttrib(display->handle, config->egl, names[i], &values[i]);
    config->format = (eglctx_format){
        .color = eglctx__color_of(values, values[13] == EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT),
        .depth_bits = values[4],
        .stencil_bits = values[5],
        .samples = values[6] > 1 ? values[6] : 0};
    config->renderable = values[7];
    config->surface_types = values[8];
    config->min_interval = values[9];
    config->max_interval = values[10] > values[9] ? values[10] : values[9]; /* ANGLE says 1 to 0 */
    config->has_caveat = values[11] != EGL_NONE;
    config->visual = (uint32_t)values[12];
}

static eglctx_result read_all_configs(struct eglctx__display *display) {
    EGLint count = 0;
    if (!display->egl->eglGetConfigs(display->handle, NULL, 0, &count))
        return eglctx__library_fail(display->library, EGLCTX_ERROR_SYSTEM, "eglGetConfigs");
    struct eglctx__config *configs =
        eglctx__alloc(((size_t)count + 1) * (sizeof *configs + sizeof(EGLConfig)));
    if (!configs)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    EGLConfig *handles = (EGLConfig *)(configs + count);
    bool failed = !display->egl->eglGetConfigs(display->handle, handles, count, &count);
    const struct eglctx__platform *platform = display->link->platform;
    for (EGLint i = 0; i < count && !failed; i++) {
        configs[i].egl = handles[i];
        read_config(display, &configs[i], &failed);
        if (platform->describe_config && configs[i].surface_types & EGL_WINDOW_BIT)
            platform->describe_config(display->link, &configs[i]);
    }
    if (failed) {
        eglctx__free(configs);
        return eglctx__library_fail(display->library, EGLCTX_ERROR_SYSTEM, "reading configs");
    }
    display->configs = configs;
    display->config_count = (size_t)count;
    return EGLCTX_OK;
}

eglctx_result eglctx__display_read_configs(struct eglctx__display *display) {
    eglctx__os_lock(&configs_lock);
    eglctx_result result = display->configs ? EGLCTX_OK : read_all_configs(display);
    eglctx__os_unlock(&configs_lock);
    return result;
}

void eglctx__display_check_configs(struct eglctx__display *display) {
    if (!display->configs)
        return;
    EGLint count = (EGLint)display->config_count;
    EGLConfig *handles = (EGLConfig *)(display->configs + count); /* the spare room from above */
    bool same = display->egl->eglGetConfigs(display->handle, handles, count, &count) &&
                (size_t)count == display->config_count;
    for (EGLint i = 0; same && i < count; i++)
        same = handles[i] == display->configs[i].egl;
    if (!same) {
        eglctx__free(display->configs);
        display->configs = NULL;
    }
}
