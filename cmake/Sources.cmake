# The files of src/, and when each is built. Library.cmake and Amalgamate.cmake each define
# eglctx_sources, and then include this file.
#
# A condition is a macro of base/build_config.h without its EGLCTX_ prefix. All of them must hold.
# "!A" holds where A does not, and "A|B" where either does. The two-file build has the files in this
# order, so a header is listed under conditions that are no narrower than those of its users.

# The core.
eglctx_sources(FILES
  base/alloc.h base/build_config.h base/compiler.h base/drm_nodes.h base/dynamic.h base/error.h
  base/import.h base/installation.h base/khronos.h base/loader.h base/native_gl.h base/os.h
  base/pci.h base/search_path.h base/shadowing.h base/sigpipe.h base/system_names.h base/text.h
  base/utf8.h base/alloc.c base/error.c base/pci.c base/text.c base/utf8.c
  rules/attempt.h rules/attribs.h rules/caps.h rules/config.h rules/context_plan.h rules/device.h
  rules/display_plan.h rules/flags.h rules/names.h rules/quirks.h rules/request.h rules/selector.h
  rules/validate.h rules/version.h rules/attempt.c rules/attribs.c rules/caps.c rules/config.c
  rules/context_plan.c rules/device.c rules/display_plan.c rules/flags.c rules/names.c
  rules/quirks.c rules/request.c rules/selector.c rules/validate.c rules/version.c
  platform/platform.h platform/platform.c
  platform_generic/generic.c
  display/binding.h display/configs.h display/devices.h display/display.h display/egl_display.h
  display/initialize.h display/library.h display/liveness.h display/objects.h display/platforms.h
  display/binding.c display/configs.c display/devices.c display/display.c display/egl_display.c
  display/initialize.c display/library.c display/liveness.c display/platforms.c
  context/bind.h context/clear.h context/context.h context/current.h context/egl_context.h
  context/fork.h context/framebuffer.h context/gl.h context/readback.h context/ready.h
  context/reset.h context/surface.h context/surface_config.h context/surface_readback.h
  context/surface_registry.h context/swap.h context/teardown.h context/verify.h
  context/api_destroy.c context/api_extensions.c context/api_frames.c context/api_present.c
  context/api_push.c context/api_recreate.c context/api_surface.c context/bind.c context/clear.c
  context/context.c context/current.c context/egl_context.c context/fork.c context/framebuffer.c
  context/gl.c context/readback.c context/ready.c context/reset.c context/surface.c
  context/surface_config.c context/surface_readback.c context/surface_registry.c context/swap.c
  context/teardown.c context/verify.c
  negotiation/negotiation.h negotiation/adopt.c negotiation/construct.c negotiation/explain.c
  negotiation/list_devices.c negotiation/negotiate.c negotiation/prepare.c negotiation/report.c
  negotiation/search.c
  entry.c)
eglctx_sources(WHEN !OWN_WINDOWS FILES
  without_windows.c)

# What the windows share, on every system.
eglctx_sources(WHEN OWN_WINDOWS FILES
  window/common/clip.h window/common/cursor_names.h window/common/event_queue.h
  window/common/input.h window/common/keyboard.h window/common/keys.h window/common/libxkbcommon.h
  window/common/model.h window/common/objects.h window/common/outputs.h window/common/settle.h
  window/common/transfer.h window/common/uri_list.h window/common/waiter.h window/common/window.h
  window/common/window_events.h window/common/window_state.h window/common/clip.c
  window/common/event_queue.c window/common/keys.c window/common/model.c window/common/outputs.c
  window/common/settle.c window/common/transfer.c window/common/uri_list.c window/common/waiter.c
  window/common/window.c window/common/window_events.c window/common/window_state.c
  window/event_wait.h window/maker.h window/api_desktop.c window/api_events.c window/api_outputs.c
  window/api_window.c window/event_wait.c window/maker.c)
eglctx_sources(WHEN OWN_WINDOWS INPUT WAYLAND|X11|WIN32 FILES
  window/common/input.c)
eglctx_sources(WHEN OWN_WINDOWS INPUT WAYLAND|X11 FILES
  window/common/cursor_names.c window/common/keyboard.c)

# A POSIX system gets the first of these, and one of each of the two pairs that follow.
eglctx_sources(WHEN !WIN32 FILES
  base/drm_nodes_posix.c base/loader_posix.c base/native_gl_posix.c base/os_posix.c)
eglctx_sources(WHEN LINUX FILES
  base/drm_nodes_linux.c base/os_linux.c)
eglctx_sources(WHEN !WIN32 !LINUX FILES
  base/drm_nodes_portable.c base/os_portable.c)
eglctx_sources(WHEN GLVND FILES
  base/dynamic_glvnd.c base/import.c base/installation_glvnd.c base/search_path.c base/shadowing.c
  base/sigpipe_posix.c
  platform_headless/headless.c)
eglctx_sources(WHEN !WIN32 !GLVND FILES
  base/dynamic_plain.c base/installation_plain.c)

# Windows.
eglctx_sources(WHEN WIN32 FILES
  base/drm_nodes_win32.c base/installation_win32.c base/loader_win32.c base/native_gl_win32.c
  base/os_win32.c
  platform_win32/win32.h platform_win32/win32.c)
eglctx_sources(WHEN WIN32 OWN_WINDOWS FILES
  window/win32/clipboard.h window/win32/dpi.h window/win32/keyboard.h window/win32/lock.h
  window/win32/messages.h window/win32/objects.h window/win32/outputs.h window/win32/pointer.h
  window/win32/pump.h window/win32/state.h window/win32/dpi.c window/win32/messages.c
  window/win32/outputs.c window/win32/pump.c window/win32/state.c window/win32/window.c)
eglctx_sources(WHEN WIN32 OWN_WINDOWS INPUT FILES
  window/win32/clipboard.c window/win32/keyboard.c window/win32/lock.c window/win32/pointer.c)

# Wayland.
eglctx_sources(WHEN WAYLAND FILES
  platform_wayland/libwayland.h platform_wayland/wayland.h platform_wayland/dispatch.c
  platform_wayland/libwayland.c platform_wayland/presenter.c platform_wayland/wayland.c)
eglctx_sources(WHEN WAYLAND OWN_WINDOWS FILES
  window/wayland/clipboard.h window/wayland/configure.h window/wayland/cursor.h
  window/wayland/data_device.h window/wayland/decor.h window/wayland/geometry.h
  window/wayland/keyboard.h window/wayland/libdecor.h window/wayland/lock.h window/wayland/objects.h
  window/wayland/outputs.h window/wayland/pipes.h window/wayland/pointer.h window/wayland/registry.h
  window/wayland/role.h window/wayland/seat.h window/wayland/spare.h window/wayland/states.h
  window/wayland/toplevel.h window/wayland/configure.c window/wayland/decor.c
  window/wayland/geometry.c window/wayland/libdecor.c window/wayland/outputs.c
  window/wayland/registry.c window/wayland/role.c window/wayland/spare.c window/wayland/states.c
  window/wayland/toplevel.c window/wayland/window.c)
eglctx_sources(WHEN WAYLAND OWN_WINDOWS INPUT FILES
  window/wayland/clipboard.c window/wayland/cursor.c window/wayland/data_device.c
  window/wayland/keyboard.c window/wayland/lock.c window/wayland/pipes.c window/wayland/pointer.c
  window/wayland/seat.c)

# GBM, and KMS for its windows.
eglctx_sources(WHEN GBM FILES
  platform_gbm/gbm.h platform_gbm/libgbm.h platform_gbm/gbm.c)
eglctx_sources(WHEN GBM OWN_WINDOWS FILES
  window/kms/card.h window/kms/framebuffers.h window/kms/kms_output.h window/kms/libdrm.h
  window/kms/objects.h window/kms/watch.h window/kms/card.c window/kms/framebuffers.c
  window/kms/kms_output.c window/kms/libdrm.c window/kms/watch.c window/kms/window.c)

# X11. Xlib comes last, because its macros take many plain words.
eglctx_sources(WHEN X11 FILES
  platform_x11/x11.h platform_x11/xlib.h platform_x11/x11.c)
eglctx_sources(WHEN X11 OWN_WINDOWS FILES
  window/x11/clipboard.h window/x11/cursor.h window/x11/desktop.h window/x11/drop.h
  window/x11/events.h window/x11/keyboard.h window/x11/libxcb.h window/x11/libxcursor.h
  window/x11/libxkbcommon_x11.h window/x11/lock.h window/x11/objects.h window/x11/outputs.h
  window/x11/pointer.h window/x11/requests.h window/x11/screen_saver.h window/x11/selection.h
  window/x11/state.h window/x11/xinput.h window/x11/desktop.c window/x11/events.c
  window/x11/libxcb.c window/x11/outputs.c window/x11/requests.c window/x11/screen_saver.c
  window/x11/state.c window/x11/window.c)
eglctx_sources(WHEN X11 OWN_WINDOWS INPUT FILES
  window/x11/clipboard.c window/x11/cursor.c window/x11/drop.c window/x11/keyboard.c
  window/x11/lock.c window/x11/pointer.c window/x11/selection.c window/x11/xinput.c)
eglctx_sources(WHEN X11 FILES
  platform_x11/xlib.c)
