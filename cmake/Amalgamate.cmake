# Run as a script, with SOURCE (the checkout), GENERATED (Wayland's protocol code, if there is any)
# and OUTPUT (a folder). Writes eglctx.h, and all of src/ as eglctx.c.
cmake_minimum_required(VERSION 3.18)
include("${SOURCE}/cmake/Sources.cmake")

set(result "${OUTPUT}/eglctx.c.part")

# Appends a file once, after the files of ours that it includes.
function(write_file_once path)
  get_property(written GLOBAL PROPERTY written)
  if(path IN_LIST written OR NOT EXISTS "${path}")
    return()
  endif()
  set_property(GLOBAL APPEND PROPERTY written "${path}")
  file(READ "${path}" text)
  while(text MATCHES "\n#include \"([a-z0-9_./]+)\"|^#include \"([a-z0-9_./]+)\"")
    set(line "${CMAKE_MATCH_0}")
    set(name "${CMAKE_MATCH_1}${CMAKE_MATCH_2}")
    string(FIND "${text}" "${line}" start)
    string(LENGTH "${line}" length)
    math(EXPR end "${start} + ${length}")
    string(SUBSTRING "${text}" 0 ${start} before)
    string(SUBSTRING "${text}" ${end} -1 text)
    file(APPEND "${result}" "${before}\n")
    write_file_once("${SOURCE}/src/${name}")
    if(name STREQUAL "wayland_protocols.h" AND GENERATED)
      write_file_once("${GENERATED}/wayland_protocols.h")
      write_file_once("${GENERATED}/wayland_protocols.c")
    endif()
  endwhile()
  file(APPEND "${result}" "${text}\n")
endfunction()

# Appends the headers of these folders. A header is written only once, so it must not first come up
# under a condition that is narrower than those of its users.
function(write_headers)
  foreach(folder ${ARGN})
    file(GLOB headers "${SOURCE}/src/${folder}/*.h")
    foreach(header ${headers})
      write_file_once("${header}")
    endforeach()
  endforeach()
endfunction()

function(write_sources)
  foreach(source ${ARGN})
    file(APPEND "${result}" "/* ---- src/${source} ---- */\n")
    write_file_once("${SOURCE}/src/${source}")
  endforeach()
endfunction()

# write_if(<condition> [HEADERS <folder>] [SOURCES <file>...])
function(write_if condition)
  cmake_parse_arguments(PARSE_ARGV 1 part "" "HEADERS" "SOURCES")
  file(APPEND "${result}" "#if ${condition}\n")
  write_headers(${part_HEADERS})
  write_sources(${part_SOURCES})
  file(APPEND "${result}" "#endif\n")
endfunction()

file(WRITE "${result}" [[
/* eglctx in one file, generated from its src/ folder. SPDX-License-Identifier: Zlib
 * Wayland's protocol code, where it is included, keeps its own notices.
 *
 * Compile it as C11 or later, with eglctx.h beside it. A window back end comes in where its headers
 * are found. Define EGLCTX_WAYLAND, EGLCTX_X11, EGLCTX_GBM or EGLCTX_INPUT as 0 or 1 to decide. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include "eglctx.h"
]])
if(NOT GENERATED)
  file(APPEND "${result}" [[
#if defined(EGLCTX_WAYLAND) && EGLCTX_WAYLAND
#error "this file was generated without Wayland; generate it with EGLCTX_WAYLAND=ON"
#endif
#undef EGLCTX_WAYLAND
#define EGLCTX_WAYLAND 0
]])
endif()

write_headers(base rules window platform_generic display context negotiation)
write_sources(${eglctx_core_sources})
write_if("!EGLCTX_WINDOWS" SOURCES ${eglctx_posix_sources})
write_if("EGLCTX_LINUX" SOURCES ${eglctx_linux_sources})
write_if("!EGLCTX_WINDOWS && !EGLCTX_LINUX" SOURCES ${eglctx_portable_sources})
write_if("EGLCTX_GLVND" SOURCES ${eglctx_glvnd_sources})
write_if("!EGLCTX_WINDOWS && !EGLCTX_GLVND" SOURCES ${eglctx_plain_sources})
write_if("defined(__FreeBSD__)" SOURCES ${eglctx_freebsd_sources})
write_if("EGLCTX_WAYLAND || EGLCTX_X11 || EGLCTX_GBM" SOURCES ${eglctx_import_sources})
write_if("EGLCTX_INPUT && (EGLCTX_WAYLAND || EGLCTX_X11 || EGLCTX_WINDOWS)" SOURCES ${eglctx_input_sources})
write_if("EGLCTX_INPUT && (EGLCTX_WAYLAND || EGLCTX_X11)" SOURCES ${eglctx_xkb_sources})
write_if("EGLCTX_WINDOWS" HEADERS platform_win32 SOURCES ${eglctx_win32_sources})
write_if("EGLCTX_WINDOWS && EGLCTX_INPUT" SOURCES ${eglctx_win32_input_sources})
write_if("EGLCTX_WAYLAND" HEADERS platform_wayland SOURCES ${eglctx_wayland_sources})
write_if("EGLCTX_WAYLAND && EGLCTX_INPUT" SOURCES ${eglctx_wayland_input_sources})
write_if("EGLCTX_GBM" HEADERS platform_gbm SOURCES ${eglctx_gbm_sources})
write_if("EGLCTX_X11" HEADERS platform_x11 SOURCES ${eglctx_x11_sources})
write_if("EGLCTX_X11 && EGLCTX_INPUT" SOURCES ${eglctx_x11_input_sources})
write_if("EGLCTX_X11" SOURCES ${eglctx_xlib_sources}) # last: Xlib's macros take many plain words
file(RENAME "${result}" "${OUTPUT}/eglctx.c")
configure_file("${SOURCE}/include/eglctx.h" "${OUTPUT}/eglctx.h" COPYONLY)
