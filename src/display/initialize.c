#include "display/initialize.h"

#include <string.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/khronos.h"
#include "base/os.h"
#include "base/text.h"
#include "display/binding.h"
#include "display/configs.h"
#include "display/library.h"
#include "display/liveness.h"
#include "display/objects.h"
#include "platform/platform.h"
#include "rules/caps.h"
#include "rules/quirks.h"

/* The driver only learns that its native context is no longer current when it releases a context of
 * its own. Without that, it would skip its next native bind, and draw nowhere. */
static void release_native_context(const struct eglctx__display *display) {
    const struct eglctx__egl *egl = display->egl;
    const EGLint gles2[] = {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE};
    EGLConfig config = NULL;
    EGLint count = 0;
    egl->eglGetConfigs(display->handle, &config, 1, &count);
    egl->eglBindAPI(EGL_OPENGL_ES_API);
    EGLContext context = egl->eglCreateContext(display->handle, config, NULL, gles2);
    if (!context)
        return;
    egl->eglMakeCurrent(display->handle, NULL, NULL, context);
    egl->eglMakeCurrent(display->handle, NULL, NULL, NULL);
    egl->eglDestroyContext(display->handle, context);
}

/* A driver that binds a native context as it starts leaves it current. That would be in the way of
 * the next display, just as a host's context would be in the way of this one. */
static eglctx_result call_initialize(const struct eglctx__display *display) {
    bool binds_native = eglctx__binds_native_context(display->library);
    struct eglctx__saved_binding saved = {0};
    eglctx__save_binding(&saved, display->library,
                         binds_native ? EGLCTX_SAVE_ALL : EGLCTX_SAVE_NOTHING);

    EGLint major;
    EGLint minor;
    eglctx_result result = EGLCTX_OK;
    if (!display->egl->eglInitialize(display->handle, &major, &minor))
        result = eglctx__library_fail(display->library, EGLCTX_ERROR_NO_DRIVER, "eglInitialize");
    else if (binds_native && eglctx__native_context())
        release_native_context(display);
    (void)eglctx__restore_binding(&saved);
    return result;
}

static eglctx_result initialize_egl(struct eglctx__display *display, bool may_own) {
    const struct eglctx__library *library = display->library;
    if (call_initialize(display)) {
        return eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "the driver failed to load (%s)%s",
                            eglctx_error_message(),
                            library->is_angle ? "; this back end of ANGLE cannot run here" : "");
    }
    display->ours_to_terminate = may_own;
    display->our_generation = display->liveness.generation;
    return EGLCTX_OK;
}

/* Mesa has no query for this. It reads these two variables as a display starts. */
static void note_driver_threads(struct eglctx__display *display) {
    char setting[16];
    if (eglctx__os_getenv("LP_NUM_THREADS", setting, sizeof setting))
        display->llvmpipe_has_threads = strcmp(eglctx__trim(setting), "0") != 0;
    else
        display->llvmpipe_has_threads = eglctx__os_count_processors() > 1;
    (void)eglctx__os_getenv("mesa_glthread", setting, sizeof setting);
    display->has_gl_thread = eglctx__means_on(setting);
}

static eglctx_result read_caps_and_quirks(struct eglctx__display *display) {
    const struct eglctx__egl *egl = display->egl;
    const char *version = egl->eglQueryString(display->handle, EGL_VERSION);
    const char *apis = egl->eglQueryString(display->handle, EGL_CLIENT_APIS);
    const char *extensions = egl->eglQueryString(display->handle, EGL_EXTENSIONS);
    if (!version || !apis || !extensions)
        return eglctx__library_fail(display->library, EGLCTX_ERROR_NO_DRIVER, "eglQueryString");
    display->caps = eglctx__parse_caps(version, apis, extensions);

    const struct eglctx__driver driver = {
        .is_angle = display->library->is_angle,
        .client_extensions = display->library->extensions,
        .has_display = true,
        .platform = eglctx__display_platform(display)->id,
        .back_end = display->device ? display->device->angle : NULL,
        .vendor = egl->eglQueryString(display->handle, EGL_VENDOR),
    };
    display->quirks = eglctx__find_quirks(&driver);
    return EGLCTX_OK;
}

/* Contexts and surfaces point into the table, so while there are any it is rewritten in place. */
static eglctx_result renew_configs(struct eglctx__display *display) {
    struct eglctx__config_table *old = display->configs;
    if (!old || display->users == 0) {
        eglctx__free(old);
        display->configs = NULL;
        return EGLCTX_OK;
    }
    struct eglctx__config_table *renewed = NULL;
    eglctx_result result = eglctx__read_configs(display->library, display->handle, display->caps,
                                                display->connection, &renewed);
    if (result)
        return result;
    if (renewed->count == old->count)
        memcpy(old->configs, renewed->configs, old->count * sizeof old->configs[0]);
    else
        result = eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                              "since eglTerminate, the display has other configs; destroy its "
                              "contexts and make new ones");
    eglctx__free(renewed);
    return result;
}

bool eglctx__check_alive(struct eglctx__display *display) {
    bool is_alive = eglctx__liveness_check(&display->liveness);
    if (eglctx__display_is_reachable(display) &&
        display->liveness.generation != display->our_generation)
        display->ours_to_terminate = false;
    return is_alive;
}

eglctx_result eglctx__initialize_display(struct eglctx__display *display, bool may_own) {
    bool is_initialized = display->egl->eglQueryString(display->handle, EGL_VERSION) != NULL;
    /* Add to the count, so that the eglTerminate of the host's UI toolkit is not the last one. */
    if (is_initialized && display->library->quirks & EGLCTX_QUIRK_COUNTS_INITIALIZE)
        (void)display->egl->eglInitialize(display->handle, NULL, NULL);
    eglctx_result result = is_initialized ? EGLCTX_OK : initialize_egl(display, may_own);
    if (result)
        return result;
    result = read_caps_and_quirks(display);
    if (result)
        return result;
    result = renew_configs(display);
    if (result)
        return result;
    note_driver_threads(display);
    eglctx__liveness_start(&display->liveness, display->egl, display->handle);
    return EGLCTX_OK;
}

void eglctx__terminate_display(struct eglctx__display *display) {
    struct eglctx__saved_binding saved = {0};
    eglctx__save_binding(&saved, display->library, eglctx__disturbed_by(display));
    eglctx__connection_enter(display->connection);
    display->egl->eglTerminate(display->handle);
    eglctx__connection_leave(display->connection);
    (void)eglctx__restore_binding(&saved);
}
