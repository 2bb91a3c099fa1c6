#include "rules/quirks.h"

#include <string.h>

#include "base/text.h"

enum driver_kind {
    ANY_ANGLE,
    ANGLE_ON_OPENGL,
    ANGLE_ON_GLX,
    ANGLE_ON_VULKAN,
    ANGLE_NOT_ON_VULKAN,
    ANGLE_ON_DIRECT3D,
    ANGLE_ON_UNKNOWN,
    ANY_MESA,
    ANDROID_LOADER
};

static const struct {
    enum driver_kind driver;
    eglctx__quirks quirk;
} quirk_table[] = {
    /* It binds a context of the system's GL whenever it starts, makes or destroys something, even
       over a host's context. It also skips that bind if it believes that it has made it already,
       and its GL calls then reach whichever context is current. */
    {ANY_ANGLE, EGLCTX_QUIRK_BINDS_NATIVE_CONTEXT},

    /* GL_CONTEXT_FLAGS never has the no-error bit, even in such a context. */
    {ANY_ANGLE, EGLCTX_QUIRK_HIDES_NO_ERROR},

    /* In GLES 1 it has the robustness extension, but asking for the reset status is a GL error. */
    {ANY_ANGLE, EGLCTX_QUIRK_NO_RESET_IN_GLES_1},

    /* It takes the attribute, answers the query with sRGB, and encodes nothing. On OpenGL it can
       then crash in glReadPixels. */
    {ANGLE_NOT_ON_VULKAN, EGLCTX_QUIRK_FALSE_SRGB},

    /* Other code chose the back end, which may be such a one. */
    {ANGLE_ON_UNKNOWN, EGLCTX_QUIRK_UNKNOWN_SRGB},

    /* Chromium 150's crashes if it must initialise a surface that has depth and no stencil. */
    {ANGLE_ON_OPENGL, EGLCTX_QUIRK_ROBUST_INIT_CRASHES},
    {ANGLE_ON_UNKNOWN, EGLCTX_QUIRK_ROBUST_INIT_CRASHES},

    /* Its native context is of GLX, and Xlib exits if that is bound over an EGL context. */
    {ANGLE_ON_GLX, EGLCTX_QUIRK_BINDS_GLX},

    /* Its swapchain asks Vulkan for opaque buffers, whatever the config. */
    {ANGLE_ON_VULKAN, EGLCTX_QUIRK_NO_TRANSPARENCY},

    /* eglQuerySurface gives the window's new size while the swapchain still has the old one. */
    {ANGLE_ON_VULKAN, EGLCTX_QUIRK_STALE_SWAPCHAIN_SIZE},

    /* It has one table of Vulkan's functions, which a bind fills for that context's display. After
       a headless display's, the functions for windows are NULL. */
    {ANGLE_ON_VULKAN, EGLCTX_QUIRK_CALLS_LAST_BOUND_DISPLAY},

    /* A new surface is slow to make, but eglWaitNative resizes the bound one. */
    {ANGLE_ON_DIRECT3D, EGLCTX_QUIRK_RESIZES_IN_PLACE},

    /* Under Wine, a process that exits while Direct3D still has work often dies of a signal. */
    {ANGLE_ON_DIRECT3D, EGLCTX_QUIRK_EXIT_RACES_WORK},

    /* A config says that the swap interval is always 1 where swaps do not wait at all. */
    {ANY_MESA, EGLCTX_QUIRK_FALSE_SWAP_INTERVAL},

    /* All surfaceless contexts share one framebuffer object, which has no lock. One of them can
       pick up the draw buffer of another thread's, and a window with GL_FRONT stays black. */
    {ANY_MESA, EGLCTX_QUIRK_MIXES_UP_DRAW_BUFFERS},

    /* It counts the calls of eglInitialize, and the last eglTerminate to match them takes effect.
     */
    {ANDROID_LOADER, EGLCTX_QUIRK_COUNTS_INITIALIZE},
};

static bool is_driver(const struct eglctx__driver *driver, enum driver_kind kind) {
    EGLint back_end = driver->back_end ? driver->back_end->type : 0;
    switch (kind) {
    case ANY_ANGLE:
        return driver->is_angle;
    case ANGLE_ON_OPENGL:
        return back_end == EGL_PLATFORM_ANGLE_TYPE_OPENGL_ANGLE;
    case ANGLE_ON_GLX:
        return back_end == EGL_PLATFORM_ANGLE_TYPE_OPENGL_ANGLE &&
               driver->platform == EGLCTX_PLATFORM_X11;
    case ANGLE_ON_VULKAN:
        return back_end == EGL_PLATFORM_ANGLE_TYPE_VULKAN_ANGLE;
    case ANGLE_NOT_ON_VULKAN:
        return back_end && back_end != EGL_PLATFORM_ANGLE_TYPE_VULKAN_ANGLE;
    case ANGLE_ON_DIRECT3D:
        return back_end == EGL_PLATFORM_ANGLE_TYPE_D3D11_ANGLE;
    case ANGLE_ON_UNKNOWN:
        return driver->is_angle && driver->has_display && !driver->back_end;
    case ANY_MESA:
        return driver->vendor && strstr(driver->vendor, "Mesa");
    case ANDROID_LOADER:
        return eglctx__has_word(driver->client_extensions, "EGL_KHR_platform_android");
    }
    return false;
}

eglctx__quirks eglctx__find_quirks(const struct eglctx__driver *driver) {
    eglctx__quirks quirks = 0;
    for (size_t i = 0; i < EGLCTX_COUNT(quirk_table); i++) {
        if (is_driver(driver, quirk_table[i].driver))
            quirks |= quirk_table[i].quirk;
    }
    return quirks;
}
