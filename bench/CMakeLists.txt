pkg_check_modules(BENCH REQUIRED egl x11 wayland-egl glfw3 waffle-1 xtst)
pkg_search_module(BENCH_SDL REQUIRED sdl3 sdl2) # Debian 12, where the linters run, has only the second
set(xdg_shell "${eglctx_protocols}/stable/xdg-shell/xdg-shell.xml")
add_custom_command(OUTPUT xdg-shell.h xdg-shell.c VERBATIM
                   COMMAND "${EGLCTX_WAYLAND_SCANNER}" client-header "${xdg_shell}" xdg-shell.h
                   COMMAND "${EGLCTX_WAYLAND_SCANNER}" private-code "${xdg_shell}" xdg-shell.c)

function(contender name source)
  add_executable(bench_${name} main.c ${source})
  target_include_directories(bench_${name} SYSTEM PRIVATE ${BENCH_INCLUDE_DIRS} ${BENCH_SDL_INCLUDE_DIRS} "${CMAKE_CURRENT_BINARY_DIR}")
  target_link_libraries(bench_${name} PRIVATE ${ARGN} pthread)
  eglctx_warnings(bench_${name})
endfunction()

contender(eglctx with_eglctx.c eglctx)
contender(floor_headless with_plain_egl.c EGL)
contender(floor_x11 with_plain_egl.c EGL X11)
contender(floor_wayland "with_plain_egl.c;xdg-shell.c" EGL wayland-egl wayland-client)
contender(glfw with_glfw.c glfw)
contender(sdl with_sdl.c ${BENCH_SDL_LIBRARIES})
contender(waffle with_waffle.c waffle-1)
add_library(bench_slow_gpu MODULE slow_gpu.c)
target_link_libraries(bench_slow_gpu PRIVATE dl -Wl,--no-as-needed EGL)
eglctx_warnings(bench_slow_gpu)
# instructions.sh builds these for itself. They are here for the compiler's warnings and the linters.
add_library(bench_instructions OBJECT contexts.c reads_white.c)
target_link_libraries(bench_instructions PRIVATE eglctx)
eglctx_warnings(bench_instructions)
add_executable(bench_flood flood.c)
target_link_libraries(bench_flood PRIVATE X11 Xtst)
eglctx_warnings(bench_flood)
target_compile_definitions(bench_floor_x11 PRIVATE FLOOR_X11)
target_compile_definitions(bench_floor_wayland PRIVATE FLOOR_WAYLAND)
