# The library's sources in groups, each with the condition for compiling it. That is a preprocessor
# expression, for the two-file build; Library.cmake evaluates the same one.
set(eglctx_groups "")
macro(eglctx_group name condition)
  list(APPEND eglctx_groups ${name})
  set(eglctx_${name}_condition "${condition}")
  set(eglctx_${name}_sources ${ARGN})
endmacro()

eglctx_group(core "1"
    alloc.c attribs.c config.c context.c create.c current.c device.c device_list.c display.c
    display_configs.c display_handle.c environment.c error.c events.c explain.c framebuffer.c
    judge.c library.c names.c negotiate.c news.c platforms.c present.c readback.c record.c
    request.c selector.c sites.c surface.c surface_handles.c text.c thread_state.c window.c)
eglctx_group(posix "!EGLCTX_WINDOWS" os_posix.c os_posix_drm.c platform_headless/headless.c)
eglctx_group(win32 "EGLCTX_WINDOWS"
    os_win32.c platform_win32/dpi.c platform_win32/messages.c platform_win32/window.c)
eglctx_group(win32_input "EGLCTX_WINDOWS && EGLCTX_INPUT" platform_win32/input.c)
eglctx_group(import "EGLCTX_WAYLAND || EGLCTX_X11 || EGLCTX_GBM" import.c)
eglctx_group(input "EGLCTX_INPUT && (EGLCTX_WAYLAND || EGLCTX_X11 || EGLCTX_WINDOWS)" input.c)
eglctx_group(xkb "EGLCTX_INPUT && (EGLCTX_WAYLAND || EGLCTX_X11)" input_xkb.c)
eglctx_group(wayland "EGLCTX_WAYLAND"
    platform_wayland/connection.c platform_wayland/decor.c platform_wayland/registry.c
    platform_wayland/surface.c platform_wayland/toplevel.c)
eglctx_group(wayland_input "EGLCTX_WAYLAND && EGLCTX_INPUT"
    platform_wayland/input_keys.c platform_wayland/input_pointer.c)
eglctx_group(gbm "EGLCTX_GBM" platform_gbm/gbm.c platform_gbm/kms.c platform_gbm/kms_output.c)
eglctx_group(x11 "EGLCTX_X11" platform_x11/events.c platform_x11/window.c)
eglctx_group(x11_input "EGLCTX_X11 && EGLCTX_INPUT" platform_x11/input.c)
# Last, because Xlib's macros take many plain words.
eglctx_group(xlib "EGLCTX_X11" platform_x11/connection.c)
