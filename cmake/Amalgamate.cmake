# Run as a script, with SOURCE (the checkout), GENERATED (Wayland's protocol code, if there is any)
# and OUTPUT (a folder). Writes eglctx.h, and all of src/ as eglctx.c.
cmake_minimum_required(VERSION 3.18)
include("${SOURCE}/cmake/Sources.cmake")

set(result "${OUTPUT}/eglctx.c.part")
set_property(GLOBAL PROPERTY written "${SOURCE}/include/eglctx.h")

# Appends a file once, after the files of ours that it includes.
function(write_file_once path)
  get_property(written GLOBAL PROPERTY written)
  if(path IN_LIST written OR NOT EXISTS "${path}")
    return()
  endif()
  set_property(GLOBAL APPEND PROPERTY written "${path}")
  get_filename_component(folder "${path}" DIRECTORY)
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
    get_filename_component(included "${name}" ABSOLUTE BASE_DIR "${folder}")
    write_file_once("${included}")
    if(name STREQUAL "wayland_protocols.h" AND GENERATED)
      write_file_once("${GENERATED}/wayland_protocols.h")
      write_file_once("${GENERATED}/wayland_protocols.c")
    endif()
  endwhile()
  file(APPEND "${result}" "${text}\n")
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

file(GLOB headers "${SOURCE}/src/*.h")
foreach(header ${headers})
  write_file_once("${header}")
endforeach()
foreach(group ${eglctx_groups})
  file(APPEND "${result}" "#if ${eglctx_${group}_condition}\n")
  foreach(source ${eglctx_${group}_sources})
    file(APPEND "${result}" "/* ---- src/${source} ---- */\n")
    write_file_once("${SOURCE}/src/${source}")
  endforeach()
  file(APPEND "${result}" "#endif\n")
endforeach()
file(RENAME "${result}" "${OUTPUT}/eglctx.c")
configure_file("${SOURCE}/include/eglctx.h" "${OUTPUT}/eglctx.h" COPYONLY)
