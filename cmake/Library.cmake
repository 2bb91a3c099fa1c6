include(cmake/Backends.cmake)
include(cmake/Sources.cmake)

set(eglctx_has_WINDOWS ${WIN32})
set(eglctx_has_INPUT ${EGLCTX_INPUT})
set(eglctx_sources "")
foreach(group ${eglctx_groups})
  set(condition "${eglctx_${group}_condition}")
  string(REPLACE "EGLCTX_" "eglctx_has_" condition "${condition}")
  string(REPLACE "||" "OR" condition "${condition}")
  string(REPLACE "&&" "AND" condition "${condition}")
  string(REPLACE "!" "NOT " condition "${condition}")
  cmake_language(EVAL CODE "if(${condition})
                              list(APPEND eglctx_sources \${eglctx_${group}_sources})
                            endif()")
endforeach()
list(TRANSFORM eglctx_sources PREPEND "${PROJECT_SOURCE_DIR}/src/")
if(eglctx_has_WAYLAND)
  list(APPEND eglctx_sources "${eglctx_generated}/wayland_protocols.c")
endif()

add_library(eglctx ${eglctx_sources})
add_library(eglctx::eglctx ALIAS eglctx)
eglctx_warnings(eglctx STRICT)
target_include_directories(eglctx PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
target_include_directories(eglctx SYSTEM PRIVATE ${eglctx_backend_includes} "${eglctx_generated}")
foreach(part WAYLAND X11 GBM INPUT)
  target_compile_definitions(eglctx PRIVATE EGLCTX_${part}=$<BOOL:${eglctx_has_${part}}>)
endforeach()
set_target_properties(eglctx PROPERTIES
                      C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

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
    set(eglctx_system_libraries dl pthread)
  endif()
endif()
target_link_libraries(eglctx PRIVATE ${eglctx_system_libraries})

# A parent project may have a target called amalgamation.
set(eglctx_amalgamation eglctx_amalgamation)
if(top_level)
  set(eglctx_amalgamation amalgamation)
endif()
if(eglctx_has_WAYLAND)
  set(eglctx_protocol_folder "${eglctx_generated}")
endif()
add_custom_target(${eglctx_amalgamation} VERBATIM
  COMMAND "${CMAKE_COMMAND}" "-DSOURCE=${PROJECT_SOURCE_DIR}" "-DGENERATED=${eglctx_protocol_folder}"
          "-DOUTPUT=${PROJECT_BINARY_DIR}/amalgamation" -P "${PROJECT_SOURCE_DIR}/cmake/Amalgamate.cmake")
if(eglctx_has_WAYLAND)
  add_dependencies(${eglctx_amalgamation} eglctx_protocols)
  add_dependencies(eglctx eglctx_protocols)
endif()
