set(eglctx_core_sources
    alloc.c attribs.c config.c context.c create.c current.c device.c device_list.c display.c
    display_configs.c display_handle.c environment.c error.c events.c explain.c framebuffer.c
    judge.c library.c names.c negotiate.c news.c platforms.c present.c readback.c record.c
    request.c selector.c sites.c surface.c surface_handles.c text.c thread_state.c window.c)
set(eglctx_posix_sources os_posix.c os_posix_drm.c platform_headless/headless.c)

set(eglctx_sources ${eglctx_core_sources} ${eglctx_posix_sources})
list(TRANSFORM eglctx_sources PREPEND "${PROJECT_SOURCE_DIR}/src/")

add_library(eglctx ${eglctx_sources})
add_library(eglctx::eglctx ALIAS eglctx)
eglctx_warnings(eglctx STRICT)
target_include_directories(eglctx PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
set_target_properties(eglctx PROPERTIES
                      C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

get_target_property(eglctx_type eglctx TYPE)
if(eglctx_type STREQUAL "SHARED_LIBRARY")
  target_compile_definitions(eglctx PRIVATE EGLCTX_BUILDING_SHARED)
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
