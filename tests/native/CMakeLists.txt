# The caller's windows, which every build must serve.
if(NOT eglctx_has_WAYLAND OR NOT eglctx_has_X11)
  missing_test(native core "the Wayland and X11 platforms")
  return()
endif()

program_test(generic.c BEDS llvmpipe+xvfb anglegl+xvfb anglevk+xvfb LINK X11)
program_test(x11.c BEDS xvfb openbox anglegl+xvfb LINK X11)
if(NOT EGLCTX_OWN_WINDOWS)
  program_test(without_windows.c BEDS xvfb sway)
endif()

pkg_check_modules(TEST_SDL QUIET IMPORTED_TARGET sdl2)
if(NOT TEST_SDL_FOUND)
  missing_test(sdl extended libsdl2-dev)
  return()
endif()
program_test(sdl_window.c BEDS openbox sway STAGE extended LINK PkgConfig::TEST_SDL X11)
