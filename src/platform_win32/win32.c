#include "platform_win32/win32.h"

#include <windows.h>

#include "base/error.h"

#ifdef _MSC_VER
#pragma comment(lib, "user32")
#endif

static HWND native_handle(uintptr_t native) {
    return (HWND)native; /* NOLINT(performance-no-int-to-ptr) */
}

static eglctx_result win32_inspect(struct eglctx__connection *connection,
                                   const eglctx_surface_desc *desc,
                                   struct eglctx__config_request *request) {
    (void)connection;
    (void)request;
    if (!IsWindow(native_handle(desc->native_window)))
        return eglctx__fail(EGLCTX_ERROR_INVALID, "surface.native_window: there is no such HWND");
    return EGLCTX_OK;
}

static void win32_describe_config(struct eglctx__connection *connection,
                                  struct eglctx__config *config) {
    (void)connection;
    config->opaque_layout = 1;
    config->visual = 0;
}

static eglctx_result create_win32_drawable(struct eglctx__drawable *drawable,
                                           const eglctx_surface_desc *desc,
                                           const struct eglctx__config *config) {
    RECT client;
    (void)config;
    if (GetClientRect(native_handle(desc->native_window), &client))
        eglctx__report_pixels(drawable, client.right > 0 ? client.right : 1,
                              client.bottom > 0 ? client.bottom : 1);
    return EGLCTX_OK;
}

eglctx_result eglctx__win32_present(struct eglctx__drawable *drawable, eglctx__swap_function *swap,
                                    void *frame) {
    struct eglctx__connection *connection = drawable->connection;
    HWND handle = native_handle(drawable->native);
    if (!IsWindow(handle)) {
        eglctx__report_drawable_lost(drawable);
        return EGLCTX_ERROR_DISCONNECTED;
    }
    if (drawable->kind == EGLCTX_SURFACE_NATIVE)
        drawable->obscured = IsIconic(handle) || !IsWindowVisible(handle);
    eglctx__connection_enter(connection);
    eglctx_result result = swap(frame);
    if (drawable->kind == EGLCTX_SURFACE_WINDOW) /* Windows greys out one that takes no messages */
        connection->maker->after_swap(connection);
    eglctx__connection_leave(connection);

    return result;
}

const struct eglctx__platform eglctx__win32_platform = {
    .id = EGLCTX_PLATFORM_WIN32,
    .process_wide = true,
    .calls_back = true,
    .connection_size = sizeof(struct eglctx__connection),
    .drawable_size = sizeof(struct eglctx__drawable),
    .describe_config = win32_describe_config,
    .inspect = win32_inspect,
    .create_drawable = create_win32_drawable,
    .drawable_ops.present = eglctx__win32_present,
};
