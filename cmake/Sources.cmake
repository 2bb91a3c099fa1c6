# The library's sources, from src/. Library.cmake and Amalgamate.cmake say when each list is built.

set(eglctx_core_sources
    base/alloc.c
    base/error.c
    base/pci.c
    base/text.c
    base/utf8.c
    rules/attribs.c
    rules/caps.c
    rules/cause.c
    rules/config.c
    rules/context_plan.c
    rules/device.c
    rules/display_plan.c
    rules/display_search.c
    rules/flag_search.c
    rules/flags.c
    rules/names.c
    rules/outcome.c
    rules/refusals.c
    rules/request.c
    rules/selector.c
    rules/validate.c
    rules/version.c
    window/connection.c
    window/event_queue.c
    window/event_wait.c
    window/window.c
    window/window_events.c
    window/window_state.c
    display/configs.c
    display/devices.c
    display/display.c
    display/egl_display.c
    display/library.c
    display/platforms.c
    display/thread_state.c
    context/api_destroy.c
    context/api_events.c
    context/api_extensions.c
    context/api_frames.c
    context/api_present.c
    context/api_recreate.c
    context/api_surface.c
    context/api_window.c
    context/clear.c
    context/context.c
    context/current.c
    context/egl_context.c
    context/framebuffer.c
    context/gl.c
    context/readback.c
    context/ready.c
    context/reset.c
    context/surface.c
    context/surface_config.c
    context/surface_readback.c
    context/surface_registry.c
    context/swap.c
    context/teardown.c
    context/verify.c
    negotiation/api_devices.c
    negotiation/construct.c
    negotiation/create.c
    negotiation/environment.c
    negotiation/explain.c
    negotiation/history.c
    negotiation/prepare.c
    negotiation/record.c
    negotiation/survey.c
    negotiation/try_contexts.c
    negotiation/try_displays.c
    negotiation/try_libraries.c)

set(eglctx_posix_sources
    base/drm_nodes_linux.c
    base/os_posix.c
    base/waiter_linux.c
    platform_headless/headless.c)

# What the window back ends share.
set(eglctx_import_sources base/import.c)
set(eglctx_input_sources window/input.c)
set(eglctx_xkb_sources window/keyboard.c)

set(eglctx_wayland_sources
    platform_wayland/decor.c
    platform_wayland/dispatch.c
    platform_wayland/geometry.c
    platform_wayland/libwayland.c
    platform_wayland/outputs.c
    platform_wayland/present.c
    platform_wayland/pump.c
    platform_wayland/registry.c
    platform_wayland/role.c
    platform_wayland/toplevel.c
    platform_wayland/wayland.c
    platform_wayland/window.c)
set(eglctx_wayland_input_sources
    platform_wayland/cursor.c
    platform_wayland/keyboard.c
    platform_wayland/pointer.c
    platform_wayland/seat.c)

set(eglctx_x11_sources
    platform_x11/desktop.c
    platform_x11/events.c
    platform_x11/libxcb.c
    platform_x11/native_window.c
    platform_x11/requests.c
    platform_x11/sigpipe.c
    platform_x11/visuals.c
    platform_x11/window.c
    platform_x11/x11.c)
set(eglctx_x11_input_sources
    platform_x11/keyboard.c
    platform_x11/pointer.c)
set(eglctx_xlib_sources platform_x11/xlib.c)

set(eglctx_gbm_sources
    platform_gbm/frames.c
    platform_gbm/gbm.c
    platform_gbm/ioctl.c
    platform_gbm/kms.c
    platform_gbm/kms_output.c
    platform_gbm/libgbm.c)

set(eglctx_win32_sources
    base/drm_nodes_win32.c
    base/os_win32.c
    base/waiter_win32.c
    platform_win32/dpi.c
    platform_win32/messages.c
    platform_win32/win32.c)
set(eglctx_win32_input_sources
    platform_win32/keyboard.c
    platform_win32/pointer.c)
