# Run as a script, with SOURCE (the checkout), GENERATED (the folder of Wayland's protocol code),
# LEFT_OUT (the options that are off, without their prefix) and OUTPUT (a folder). It writes eglctx.h,
# what the options select of src/ as eglctx.c, and the Dear ImGui back end.
cmake_minimum_required(VERSION 3.18)

set(result "${OUTPUT}/eglctx.c.part")

# Puts `static` before each declaration and definition of an internal name that starts a line.
function(make_internals_static variable)
  set(type "[a-z][a-zA-Z0-9_ *]*[ *\n]|EGL[a-zA-Z]+ |GL[a-z]+ |[A-Z]+ (CALLBACK )?")
  set(text "${${variable}}")
  string(REGEX REPLACE "\n(extern |WL_PRIVATE )([^\n]*eglctx__)" "\n\\2" text "${text}")
  string(REGEX REPLACE "\n((${type})eglctx__[a-z0-9_]+( =|[(,;[]))" "\nstatic \\1" text "${text}")
  # That also caught what was static already, the types, and the structs that are only declared.
  string(REGEX REPLACE "\nstatic (static |typedef |struct [a-z0-9_]+;)" "\n\\1" text "${text}")
  set(${variable} "${text}" PARENT_SCOPE)
endfunction()

# Appends a file once. A file of ours that it includes is written in the place of the #include.
function(write_file_once path)
  get_property(written GLOBAL PROPERTY written)
  if(path IN_LIST written OR NOT EXISTS "${path}")
    return()
  endif()
  file(RELATIVE_PATH listed_as "${SOURCE}/src" "${path}")
  if(NOT listed_as IN_LIST part_FILES AND NOT listed_as MATCHES "^\\.\\./")
    message(FATAL_ERROR "Sources.cmake lists ${listed_as} after a file that includes it")
  endif()
  set_property(GLOBAL APPEND PROPERTY written "${path}")
  file(READ "${path}" text)
  string(REPLACE "${GENERATED}/" "" title "${path}")
  string(REPLACE "${SOURCE}/" "" title "${title}")
  if(text MATCHES "#ifndef EGLCTX_[A-Z0-9_]+_H\n") # a header is written once, and needs no guard
    string(REGEX REPLACE "#ifndef EGLCTX_[A-Z0-9_]+_H\n#define EGLCTX_[A-Z0-9_]+_H\n" "" text "${text}")
    string(REGEX REPLACE "\n#endif\n$" "" text "${text}")
  endif()
  set(text "\n/* ---- ${title} ---- */\n${text}")
  make_internals_static(text)

  while(text MATCHES "\n#include \"([a-z0-9_./]+)\"")
    set(line "${CMAKE_MATCH_0}")
    set(name "${CMAKE_MATCH_1}")
    string(FIND "${text}" "${line}" start)
    string(LENGTH "${line}" length)
    math(EXPR end "${start} + ${length}")
    string(SUBSTRING "${text}" 0 ${start} before)
    string(SUBSTRING "${text}" ${end} -1 text)
    file(APPEND "${result}" "${before}")
    write_file_once("${SOURCE}/src/${name}")
    if(name STREQUAL "wayland_protocols.h")
      write_file_once("${GENERATED}/wayland_protocols.h")
      write_file_once("${GENERATED}/wayland_protocols.c")
    endif()
  endwhile()
  file(APPEND "${result}" "${text}")
endfunction()

# Appends the files under an #if, unless the options rule them out. See Sources.cmake.
function(eglctx_sources)
  cmake_parse_arguments(PARSE_ARGV 0 part "" "" "WHEN;FILES")
  set(tests "")
  foreach(condition ${part_WHEN})
    string(REPLACE "|" ";" possible "${condition}")
    list(REMOVE_ITEM possible "" ${LEFT_OUT})
    if(NOT possible)
      return()
    endif()
    string(REGEX REPLACE "[A-Z0-9_]+" "EGLCTX_\\0" test "${condition}")
    string(REPLACE "|" " || " test "${test}")
    list(APPEND tests "(${test})")
  endforeach()

  if(tests)
    list(JOIN tests " && " test)
    file(APPEND "${result}" "\n#if ${test}\n")
  endif()
  foreach(file ${part_FILES})
    write_file_once("${SOURCE}/src/${file}")
  endforeach()
  if(tests)
    file(APPEND "${result}" "#endif /* ${test} */\n")
  endif()
endfunction()

file(WRITE "${result}" [[
/* eglctx in one file, generated from its src/ folder. SPDX-License-Identifier: Zlib
 * Wayland's protocol code, where it is included, keeps its own notices.
 *
 * Compile it as C11 or later, or as Visual Studio's default C, with eglctx.h beside it. A platform
 * comes in where its headers are found. To decide for yourself, define EGLCTX_WAYLAND, EGLCTX_X11,
 * EGLCTX_GBM, EGLCTX_OWN_WINDOWS or EGLCTX_INPUT as 0 or 1. */
#if defined(__cplusplus)
#error "eglctx.c is C, not C++. Compile it with a C compiler; C++ code can include eglctx.h."
#elif !defined(_MSC_VER) && (!defined(__STDC_VERSION__) || __STDC_VERSION__ < 199901L)
#error "eglctx.c needs C11. Compile it with -std=c11."
#elif defined(__GLIBC__) && !defined(__USE_GNU)
#error "eglctx.c comes after another header. Compile it by itself, or include it first."
#else

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include "eglctx.h"

/* Every internal name is static here, and the macros above can leave one without a user. */
#ifdef __GNUC__
#pragma GCC diagnostic ignored "-Wunused-function"
#pragma GCC diagnostic ignored "-Wunused-variable"
#pragma GCC diagnostic ignored "-Wunused-const-variable"
#elif defined(_MSC_VER)
#pragma warning(disable : 4132 4505)
#endif
]])
foreach(part ${LEFT_OUT})
  file(APPEND "${result}" "
#if defined(EGLCTX_${part}) && EGLCTX_${part}
#error \"this file was generated without that part; generate it again with EGLCTX_${part}=ON\"
#endif
#undef EGLCTX_${part}
#define EGLCTX_${part} 0
")
endforeach()

include("${SOURCE}/cmake/Sources.cmake")
file(APPEND "${result}" "\n#endif /* it can be compiled */\n")

# Each #include that went has left an empty line behind.
file(READ "${result}" text)
string(REGEX REPLACE "\n\n\n+" "\n\n" text "${text}")
file(WRITE "${result}" "${text}")
file(RENAME "${result}" "${OUTPUT}/eglctx.c")
configure_file("${SOURCE}/include/eglctx.h" "${OUTPUT}/eglctx.h" COPYONLY)
file(GLOB imgui_back_end "${SOURCE}/imgui/imgui_impl_eglctx.*")
file(COPY ${imgui_back_end} DESTINATION "${OUTPUT}")
