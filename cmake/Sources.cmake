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
    rules/keys.c
    rules/names.c
    rules/outcome.c
    rules/refusals.c
    rules/request.c
    rules/selector.c
    rules/uri_list.c
    rules/validate.c
    rules/version.c
    rules/window_model.c
    window/clip.c
    window/connection.c
    window/event_queue.c
    window/event_wait.c
    window/outputs.c
    window/settle.c
    window/transfer.c
    window/window.c
    window/window_events.c
    window/window_state.c
    platform_generic/generic.c
    display/configs.c
    display/devices.c
    display/display.c
    display/egl_display.c
    display/initialize.c
    display/library.c
    display/liveness.c
    display/platforms.c
    display/thread_state.c
    context/api_desktop.c
    context/api_destroy.c
    context/api_events.c
    context/api_extensions.c
    context/api_frames.c
    context/api_present.c
    context/api_push.c
    context/api_recreate.c
    context/api_surface.c
    context/api_window.c
    context/bind.c
    context/clear.c
    context/context.c
    context/current.c
    context/egl_context.c
    context/fork.c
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
    negotiation/api_adopt.c
    negotiation/api_devices.c
    negotiation/api_outputs.c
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
    negotiation/try_libraries.c
    negotiation/variables.c)

# A POSIX system gets the first list, and one of each of the two pairs that follow. See base/build_config.h.
set(eglctx_posix_sources
    base/drm_nodes_posix.c
    base/loader_posix.c
    base/native_gl_posix.c
    base/os_posix.c)

set(eglctx_linux_sources base/drm_nodes_linux.c base/os_linux.c base/waiter_linux.c)
set(eglctx_portable_sources base/drm_nodes_portable.c base/os_portable.c)

set(eglctx_glvnd_sources
    base/dynamic_glvnd.c
    base/installation_glvnd.c
    base/search_path.c
    base/shadowing.c
    base/sigpipe_posix.c
    platform_headless/headless.c)
set(eglctx_plain_sources base/dynamic_plain.c base/installation_plain.c base/waiter_none.c)

set(eglctx_freebsd_sources base/waiter_kqueue.c)

# What the window back ends share.
set(eglctx_import_sources base/import.c)
set(eglctx_input_sources window/input.c)
set(eglctx_xkb_sources window/cursor_names.c window/keyboard.c)

set(eglctx_wayland_sources
    platform_wayland/configure.c
    platform_wayland/decor.c
    platform_wayland/dispatch.c
    platform_wayland/geometry.c
    platform_wayland/libdecor.c
    platform_wayland/libwayland.c
    platform_wayland/outputs.c
    platform_wayland/present.c
    platform_wayland/pump.c
    platform_wayland/registry.c
    platform_wayland/role.c
    platform_wayland/spare.c
    platform_wayland/toplevel.c
    platform_wayland/wayland.c
    platform_wayland/window.c)
set(eglctx_wayland_input_sources
    platform_wayland/clipboard.c
    platform_wayland/cursor.c
    platform_wayland/data_device.c
    platform_wayland/keyboard.c
    platform_wayland/lock.c
    platform_wayland/pipes.c
    platform_wayland/pointer.c
    platform_wayland/seat.c)

set(eglctx_x11_sources
    platform_x11/desktop.c
    platform_x11/events.c
    platform_x11/libxcb.c
    platform_x11/native_window.c
    platform_x11/outputs.c
    platform_x11/refusal.c
    platform_x11/requests.c
    platform_x11/screen_saver.c
    platform_x11/state.c
    platform_x11/visuals.c
    platform_x11/window.c
    platform_x11/x11.c)
set(eglctx_x11_input_sources
    platform_x11/clipboard.c
    platform_x11/cursor.c
    platform_x11/drop.c
    platform_x11/keyboard.c
    platform_x11/lock.c
    platform_x11/pointer.c
    platform_x11/selection.c
    platform_x11/xinput.c)
set(eglctx_xlib_sources platform_x11/xlib.c)

set(eglctx_gbm_sources
    platform_gbm/allocate.c
    platform_gbm/flip.c
    platform_gbm/framebuffers.c
    platform_gbm/frames.c
    platform_gbm/gbm.c
    platform_gbm/kms_output.c
    platform_gbm/libdrm.c
    platform_gbm/libgbm.c
    platform_gbm/node.c
    platform_gbm/screens.c
    platform_gbm/watch.c)

set(eglctx_win32_sources
    base/drm_nodes_win32.c
    base/installation_win32.c
    base/loader_win32.c
    base/native_gl_win32.c
    base/os_win32.c
    base/waiter_win32.c
    platform_win32/dpi.c
    platform_win32/messages.c
    platform_win32/outputs.c
    platform_win32/pump.c
    platform_win32/state.c
    platform_win32/win32.c)
set(eglctx_win32_input_sources
    platform_win32/clipboard.c
    platform_win32/keyboard.c
    platform_win32/lock.c
    platform_win32/pointer.c)
