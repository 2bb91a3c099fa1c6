include(cmake/Backends.cmake)

set(eglctx_has_OWN_WINDOWS ${EGLCTX_OWN_WINDOWS})
set(eglctx_has_INPUT ${EGLCTX_INPUT})
set(eglctx_has_WIN32 ${WIN32})
string(COMPARE EQUAL "${CMAKE_SYSTEM_NAME}" Linux eglctx_has_LINUX)
string(REGEX MATCH "^(Linux|FreeBSD)$" eglctx_has_GLVND "${CMAKE_SYSTEM_NAME}")

# Adds the files to eglctx_files if the conditions hold in this build. See Sources.cmake.
function(eglctx_sources)
  cmake_parse_arguments(PARSE_ARGV 0 part "" "" "WHEN;FILES")
  foreach(condition ${part_WHEN})
    string(REGEX REPLACE "[A-Z0-9_]+" "eglctx_has_\\0" expression "${condition}")
    string(REPLACE "!" "NOT;" expression "${expression}")
    string(REPLACE "|" ";OR;" expression "${expression}")
    if(NOT (${expression}))
      return()
    endif()
  endforeach()
  list(TRANSFORM part_FILES PREPEND "${PROJECT_SOURCE_DIR}/src/")
  set(eglctx_files ${eglctx_files} ${part_FILES} PARENT_SCOPE)
endfunction()

set(eglctx_files "")
include(cmake/Sources.cmake)
if(eglctx_has_protocols)
  list(APPEND eglctx_files "${eglctx_generated}/wayland_protocols.c")
endif()

add_library(eglctx ${eglctx_files})
add_library(eglctx::eglctx ALIAS eglctx)
eglctx_warnings(eglctx STRICT)
target_include_directories(eglctx PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
target_include_directories(eglctx PRIVATE "${PROJECT_SOURCE_DIR}/src")
target_include_directories(eglctx SYSTEM PRIVATE ${eglctx_backend_includes} "${eglctx_generated}")
foreach(part WAYLAND X11 GBM OWN_WINDOWS INPUT)
  target_compile_definitions(eglctx PRIVATE EGLCTX_${part}=$<BOOL:${eglctx_has_${part}}>)
endforeach()
set_target_properties(eglctx PROPERTIES
                      C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

# A section for each function and variable lets a linker drop what a program never calls.
if(MSVC)
  target_compile_options(eglctx PRIVATE /Gy /Gw)
else()
  target_compile_options(eglctx PRIVATE -ffunction-sections -fdata-sections)
endif()

get_target_property(eglctx_type eglctx TYPE)
if(eglctx_type STREQUAL "SHARED_LIBRARY")
  target_compile_definitions(eglctx PRIVATE EGLCTX_BUILDING_SHARED)
  if(MINGW) # thread-local storage would otherwise need one more DLL
    target_link_options(eglctx PRIVATE -static-libgcc)
  endif()
endif()

if(WIN32) # so that programs find the DLL beside them
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
  set_target_properties(eglctx PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
endif()

# Since glibc 2.34, and in musl, libc has all of these.
set(eglctx_system_libraries "")
if(NOT WIN32)
  include(CheckSymbolExists)
  check_symbol_exists(dlopen dlfcn.h EGLCTX_LIBC_HAS_DLOPEN)
  if(NOT EGLCTX_LIBC_HAS_DLOPEN)
    set(eglctx_system_libraries ${CMAKE_DL_LIBS} pthread)
  elseif(CMAKE_SYSTEM_NAME MATCHES "BSD")
    set(eglctx_system_libraries pthread)
  endif()
  if(ANDROID) # whose libc has the threads, and says so by having no such library
    set(eglctx_system_libraries ${CMAKE_DL_LIBS})
  endif()
endif()
target_link_libraries(eglctx PRIVATE ${eglctx_system_libraries})

# A parent project may have a target called amalgamation.
set(eglctx_amalgamation eglctx_amalgamation)
if(top_level)
  set(eglctx_amalgamation amalgamation)
endif()
# The two files are for other machines too, so they keep a back end that this one merely lacks.
set(eglctx_left_out "")
foreach(part WAYLAND X11 GBM OWN_WINDOWS INPUT)
  if(NOT EGLCTX_${part})
    list(APPEND eglctx_left_out ${part})
  endif()
endforeach()
if(EGLCTX_WAYLAND AND EGLCTX_OWN_WINDOWS AND NOT eglctx_has_protocols)
  list(APPEND eglctx_left_out WAYLAND)
endif()
add_custom_target(${eglctx_amalgamation} VERBATIM
  COMMAND "${CMAKE_COMMAND}" "-DSOURCE=${PROJECT_SOURCE_DIR}" "-DGENERATED=${eglctx_generated}"
          "-DLEFT_OUT=${eglctx_left_out}" "-DOUTPUT=${PROJECT_BINARY_DIR}/amalgamation"
          -P "${PROJECT_SOURCE_DIR}/cmake/Amalgamate.cmake")
if(eglctx_has_protocols)
  add_dependencies(${eglctx_amalgamation} eglctx_protocols)
  add_dependencies(eglctx eglctx_protocols)
endif()
