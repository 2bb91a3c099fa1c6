# Finds the window systems' headers; their libraries load at run time. Sets eglctx_has_<back end>.
option(EGLCTX_OWN_WINDOWS "Windows of eglctx's own, with their events, clipboard and outputs" ON)
option(EGLCTX_INPUT "Keyboard and pointer events in those windows" ON)
find_package(PkgConfig QUIET)

set(eglctx_backend_includes "")
macro(eglctx_backend name systems packages)
  if(NOT DEFINED EGLCTX_${name}) # making the cache entry would remove a parent project's variable
    set(EGLCTX_${name} AUTO CACHE STRING "The ${name} back end: ON, OFF or AUTO")
    set_property(CACHE EGLCTX_${name} PROPERTY STRINGS ON OFF AUTO)
  endif()
  string(TOUPPER "${EGLCTX_${name}}" wish)
  set(eglctx_has_${name} 0)
  string(REGEX MATCH "^(${systems})$" is_possible "${CMAKE_SYSTEM_NAME}")
  if(wish AND is_possible AND PKG_CONFIG_FOUND)
    pkg_check_modules(EGLCTX_PC_${name} QUIET ${ARGN})
  endif()
  if(wish AND EGLCTX_PC_${name}_FOUND)
    set(eglctx_has_${name} 1)
    list(APPEND eglctx_backend_includes ${EGLCTX_PC_${name}_INCLUDE_DIRS}
         ${EGLCTX_PC_${name}_INCLUDEDIR} ${EGLCTX_PC_${name}_libdrm_INCLUDEDIR})
  elseif(wish AND NOT wish STREQUAL "AUTO")
    message(FATAL_ERROR "EGLCTX_${name} is on, and needs ${systems} with pkg-config, ${packages}")
  elseif(wish AND is_possible)
    message(STATUS "eglctx: the ${name} back end is off; it needs pkg-config, ${packages}")
  endif()
endmacro()

if(EGLCTX_OWN_WINDOWS)
  eglctx_backend(WAYLAND "Linux|FreeBSD" "libwayland-dev and wayland-protocols"
                 wayland-client>=1.20 wayland-egl wayland-cursor wayland-scanner wayland-protocols)
else()
  eglctx_backend(WAYLAND "Linux|FreeBSD" "libwayland-dev" wayland-client>=1.20 wayland-egl)
endif()
eglctx_backend(X11 "Linux|FreeBSD" "libx11-dev and libxcb1-dev" x11 xcb)
eglctx_backend(GBM Linux "libgbm-dev and libdrm-dev" gbm libdrm)

# A protocol comes in where wayland-protocols has it. EGLCTX_HAS_<name> then tells the source.
macro(eglctx_optional_protocol name path use)
  if(EXISTS "${eglctx_protocols}/${path}.xml")
    list(APPEND eglctx_protocol_files "${eglctx_protocols}/${path}.xml")
    list(APPEND eglctx_protocol_macros EGLCTX_HAS_${name}=1)
  else()
    message(STATUS "eglctx: wayland-protocols has no ${path}, so Wayland windows do without ${use}")
    list(APPEND eglctx_protocol_macros EGLCTX_HAS_${name}=0)
  endif()
endmacro()

set(eglctx_generated "${PROJECT_BINARY_DIR}/generated")
set(eglctx_has_protocols 0)
if(eglctx_has_WAYLAND AND EGLCTX_OWN_WINDOWS)
  set(eglctx_has_protocols 1)
  pkg_get_variable(eglctx_protocols wayland-protocols pkgdatadir)
  find_program(EGLCTX_WAYLAND_SCANNER wayland-scanner REQUIRED)
  set(eglctx_protocol_files "${eglctx_protocols}/stable/xdg-shell/xdg-shell.xml")
  set(eglctx_protocol_macros "")
  eglctx_optional_protocol(VIEWPORTER stable/viewporter/viewporter "fractional scales")
  eglctx_optional_protocol(FRACTIONAL_SCALE staging/fractional-scale/fractional-scale-v1 "fractional scales")
  eglctx_optional_protocol(CURSOR_SHAPE staging/cursor-shape/cursor-shape-v1 "the compositor's own cursors")
  eglctx_optional_protocol(TOPLEVEL_ICON staging/xdg-toplevel-icon/xdg-toplevel-icon-v1 "icons")
  eglctx_optional_protocol(DECORATION unstable/xdg-decoration/xdg-decoration-unstable-v1
                           "the compositor's own title bars")
  eglctx_optional_protocol(XDG_OUTPUT unstable/xdg-output/xdg-output-unstable-v1
                           "the names of outputs on older compositors")
  eglctx_optional_protocol(IDLE_INHIBIT unstable/idle-inhibit/idle-inhibit-unstable-v1
                           "keeping the screen awake")
  eglctx_optional_protocol(POINTER_CONSTRAINTS unstable/pointer-constraints/pointer-constraints-unstable-v1
                           "a locked pointer")
  eglctx_optional_protocol(RELATIVE_POINTER unstable/relative-pointer/relative-pointer-unstable-v1
                           "a locked pointer")
  add_custom_command(
    OUTPUT "${eglctx_generated}/wayland_protocols.h" "${eglctx_generated}/wayland_protocols.c"
    COMMAND "${CMAKE_COMMAND}" "-DSCANNER=${EGLCTX_WAYLAND_SCANNER}" "-DFILES=${eglctx_protocol_files}"
            "-DMACROS=${eglctx_protocol_macros}" "-DOUTPUT=${eglctx_generated}"
            -P "${CMAKE_CURRENT_LIST_DIR}/WaylandProtocols.cmake"
    DEPENDS "${CMAKE_CURRENT_LIST_DIR}/WaylandProtocols.cmake" ${eglctx_protocol_files} VERBATIM)
  add_custom_target(eglctx_protocols DEPENDS "${eglctx_generated}/wayland_protocols.c")
endif()
