pkg_check_modules(TEST_WINDOWS QUIET IMPORTED_TARGET x11 sdl2 wayland-server libdecor-0 xkbcommon-x11 xcb-xkb)
if(NOT TEST_WINDOWS_FOUND OR NOT eglctx_has_WAYLAND OR NOT eglctx_has_X11 OR NOT EGLCTX_INPUT)
  missing_test(window "both window back ends, input, libsdl2-dev, libdecor-0-dev and libxkbcommon-x11-dev")
  return()
endif()

# The protocol code as wayland-scanner writes it, which is also what a host would have.
set(protocol_code "")
foreach(protocol stable/xdg-shell/xdg-shell stable/viewporter/viewporter
        staging/fractional-scale/fractional-scale-v1)
  get_filename_component(name ${protocol} NAME)
  add_custom_command(OUTPUT ${name}.c VERBATIM
                     COMMAND "${EGLCTX_WAYLAND_SCANNER}" private-code "${eglctx_protocols}/${protocol}.xml" ${name}.c)
  list(APPEND protocol_code ${name}.c)
endforeach()
add_executable(compositor ../beds/compositor.c ${protocol_code})
target_link_libraries(compositor PRIVATE wayland-server)
eglctx_warnings(compositor)

add_library(declarations OBJECT declarations.c ../core/khronos.c)
target_link_libraries(declarations PRIVATE eglctx)
target_include_directories(declarations PRIVATE "${PROJECT_SOURCE_DIR}/src")

program_test(own_window.c BEDS xvfb openbox weston sway angle+openbox)
program_test(input.c BEDS xvfb openbox weston)
program_test(x11.c BEDS xvfb openbox angle+xvfb LINK X11)
program_test(sway.c BEDS sway)
program_test(fractional.c BEDS fractional)
program_test(no_seat.c BEDS noseat)
program_test(sdl_window.c BEDS openbox sway LINK PkgConfig::TEST_WINDOWS)
foreach(server openbox weston)
  bed_test(examples ${server} bash "${scripts}/window_examples.sh" $<TARGET_FILE_DIR:bricks>)
  set_tests_properties(examples/${server} PROPERTIES LABELS unsanitized)
endforeach()
