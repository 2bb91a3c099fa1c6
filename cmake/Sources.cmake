# The files of src/, and when each is built. Library.cmake and Amalgamate.cmake each define
# eglctx_sources, and then include this file.
#
# A condition is a macro of base/build_config.h without its EGLCTX_ prefix. All of them must hold.
# "!A" holds where A does not, and "A|B" where either does. The two-file build has the files in this
# order, so a header is listed under conditions that are no narrower than those of its users.

# The core.
eglctx_sources(FILES
  base/alloc.h base/build_config.h base/compiler.h base/error.h base/khronos.h base/os.h
  base/system_names.h base/text.h base/thread.h base/alloc.c base/error.c base/text.c base/thread.c
  rules/attempt.h rules/caps.h rules/config.h rules/device.h
  rules/display_plan.h rules/flags.h rules/names.h rules/quirks.h rules/request.h rules/version.h
  rules/caps.c rules/config.c rules/device.c
  rules/display_plan.c rules/flags.c rules/names.c rules/quirks.c rules/request.c rules/version.c
  platform/platform.h platform/platform.c
  platform_generic/generic.c
  display/binding.h display/display.h display/library.h display/binding.c display/display.c
  display/egl_display.c display/library.c display/liveness.c
  context/context.h context/current.h context/registry.h context/surface.h context/api_surface.c
  context/bind.c context/context.c context/current.c context/destroy.c context/egl_context.c
  context/framebuffer.c context/gl.c context/present.c context/ready.c context/recover.c
  context/registry.c context/surface.c context/verify.c
  negotiation/negotiation.h negotiation/adopt.c negotiation/construct.c negotiation/explain.c
  negotiation/list_devices.c negotiation/negotiate.c negotiation/prepare.c negotiation/report.c
  negotiation/search.c
  entry.c)
eglctx_sources(WHEN !OWN_WINDOWS FILES
  without_windows.c)

# A POSIX system gets the first of these lists, and one from each of the two pairs that follow.
eglctx_sources(WHEN !WIN32 FILES
  base/loader.h base/os_posix.c)
eglctx_sources(WHEN LINUX FILES
  base/os_linux.c)
eglctx_sources(WHEN !WIN32 !LINUX FILES
  base/os_portable.c)
eglctx_sources(WHEN GLVND FILES
  base/import.c base/installation.c base/loader_glvnd.c base/sigpipe.c
  platform_headless/headless.c)
eglctx_sources(WHEN !WIN32 !GLVND FILES
  base/loader_plain.c)

# What the windows share, on every system.
eglctx_sources(WHEN OWN_WINDOWS FILES
  window/common/encodings.h window/common/event_queue.h window/common/input.h window/common/keys.h
  window/common/libxkbcommon.h window/common/model.h window/common/transfer.h window/common/waiter.h
  window/common/window.h window/common/event_queue.c window/common/keys.c window/common/model.c
  window/common/encodings.c window/common/transfer.c window/common/waiter.c window/common/window.c
  window/maker.h window/api_desktop.c window/api_events.c window/api_outputs.c window/api_window.c
  window/maker.c)
eglctx_sources(WHEN OWN_WINDOWS INPUT WAYLAND|X11|WIN32 FILES
  window/common/input.c)
eglctx_sources(WHEN OWN_WINDOWS INPUT WAYLAND|X11 FILES
  window/common/cursor_names.c window/common/keyboard.c)

# Windows.
eglctx_sources(WHEN WIN32 FILES
  base/os_win32.c
  platform_win32/win32.h platform_win32/win32.c)
eglctx_sources(WHEN WIN32 OWN_WINDOWS FILES
  window/win32/backend.h window/win32/messages.c window/win32/monitors.c window/win32/state.c
  window/win32/window.c)
eglctx_sources(WHEN WIN32 OWN_WINDOWS INPUT FILES
  window/win32/clipboard.c window/win32/keyboard.c window/win32/pointer.c)

# Wayland.
eglctx_sources(WHEN WAYLAND FILES
  platform_wayland/libwayland.h platform_wayland/wayland.h platform_wayland/libwayland.c
  platform_wayland/wayland.c)
eglctx_sources(WHEN WAYLAND OWN_WINDOWS FILES
  window/wayland/backend.h window/wayland/libdecor.h window/wayland/offers.h window/wayland/states.h
  window/wayland/decor.c window/wayland/geometry.c window/wayland/icon.c window/wayland/offers.c
  window/wayland/outputs.c window/wayland/registry.c window/wayland/role.c window/wayland/states.c
  window/wayland/window.c)
eglctx_sources(WHEN WAYLAND OWN_WINDOWS INPUT FILES
  window/wayland/clipboard.c window/wayland/keyboard.c window/wayland/pointer.c
  window/wayland/seat.c)

# GBM, and KMS for its windows.
eglctx_sources(WHEN GBM FILES
  platform_gbm/gbm.h platform_gbm/libgbm.h platform_gbm/gbm.c)
eglctx_sources(WHEN GBM OWN_WINDOWS FILES
  window/kms/backend.h window/kms/libdrm.h window/kms/card.c window/kms/outputs.c
  window/kms/window.c)

# X11. Xlib comes last, because its macros take many plain words.
eglctx_sources(WHEN X11 FILES
  platform_x11/x11.h platform_x11/x11.c)
eglctx_sources(WHEN X11 OWN_WINDOWS FILES
  window/x11/backend.h window/x11/extensions.h window/x11/libxcb.h window/x11/libxcursor.h
  window/x11/libxkbcommon_x11.h window/x11/settings.h window/x11/desktop.c window/x11/events.c
  window/x11/libxcb.c window/x11/outputs.c window/x11/settings.c window/x11/window.c
  window/x11/window_manager.c)
eglctx_sources(WHEN X11 OWN_WINDOWS INPUT FILES
  window/x11/copy.c window/x11/keyboard.c window/x11/lock.c window/x11/paste.c window/x11/pointer.c)
eglctx_sources(WHEN X11 FILES
  platform_x11/xlib.c)
