#include "rules/quirks.h"

#include <string.h>

#include "base/text.h"

/* `back_end` is ANGLE's type, or 0 if other code chose it. */
static eglctx__quirks find_angles_quirks(EGLint back_end, eglctx_platform platform) {
    /* It binds a context of the system's GL whenever it starts, makes or destroys something, even
     * over a host's context. It also skips that bind if it believes that it has made it already,
     * and its GL calls then reach whichever context is current. */
    eglctx__quirks quirks = EGLCTX_QUIRK_BINDS_NATIVE_CONTEXT;

    /* GL_CONTEXT_FLAGS never has the no-error bit, even in such a context. */
    quirks |= EGLCTX_QUIRK_HIDES_NO_ERROR;

    /* In GLES 1 it has the robustness extension, but asking for the reset status is a GL error. */
    quirks |= EGLCTX_QUIRK_NO_RESET_IN_GLES_1;

    /* It takes the attribute, answers the query with sRGB, and encodes nothing. On OpenGL it can
     * then crash in glReadPixels. */
    if (back_end != EGL_PLATFORM_ANGLE_TYPE_VULKAN_ANGLE)
        quirks |= EGLCTX_QUIRK_FALSE_SRGB;

    /* Chromium 150's crashes if it must initialise a surface that has depth and no stencil. */
    if (back_end == EGL_PLATFORM_ANGLE_TYPE_OPENGL_ANGLE || !back_end)
        quirks |= EGLCTX_QUIRK_ROBUST_INIT_CRASHES;

    /* Its native context is of GLX, and Xlib exits if that is bound over an EGL context. */
    if (back_end == EGL_PLATFORM_ANGLE_TYPE_OPENGL_ANGLE && platform == EGLCTX_PLATFORM_X11)
        quirks |= EGLCTX_QUIRK_BINDS_GLX;

    if (back_end == EGL_PLATFORM_ANGLE_TYPE_VULKAN_ANGLE) {
        /* Its swapchain asks Vulkan for opaque buffers, whatever the config. */
        quirks |= EGLCTX_QUIRK_NO_TRANSPARENCY;

        /* eglQuerySurface gives the window's new size while the swapchain still has the old one. */
        quirks |= EGLCTX_QUIRK_STALE_SWAPCHAIN_SIZE;

        /* It has one table of Vulkan's functions, which a bind fills for that context's display.
         * After a headless display's, the functions for windows are NULL. */
        quirks |= EGLCTX_QUIRK_CALLS_LAST_BOUND_DISPLAY;
    }
    if (back_end == EGL_PLATFORM_ANGLE_TYPE_D3D11_ANGLE) {
        /* A new surface is slow to make, but eglWaitNative resizes the bound one. */
        quirks |= EGLCTX_QUIRK_RESIZES_IN_PLACE;

        /* Under Wine, a process that exits while Direct3D still has work often dies of a signal. */
        quirks |= EGLCTX_QUIRK_EXIT_RACES_WORK;
    }
    return quirks;
}

eglctx__quirks eglctx__find_quirks(const struct eglctx__driver *driver) {
    eglctx__quirks quirks = 0;
    if (driver->is_angle)
        quirks = find_angles_quirks(driver->back_end, driver->platform);

    if (driver->vendor && strstr(driver->vendor, "Mesa")) {
        /* A config says that the swap interval is always 1 where swaps do not wait at all. */
        quirks |= EGLCTX_QUIRK_FALSE_SWAP_INTERVAL;

        /* All surfaceless contexts share one framebuffer object, which has no lock. One of them can
         * pick up the draw buffer of another thread's, and a window with GL_FRONT stays black. */
        quirks |= EGLCTX_QUIRK_MIXES_UP_DRAW_BUFFERS;
    }

    /* Android counts the calls of eglInitialize, and only the last eglTerminate takes effect. */
    if (eglctx__has_word(driver->client_extensions, "EGL_KHR_platform_android"))
        quirks |= EGLCTX_QUIRK_COUNTS_INITIALIZE;
    return quirks;
}
