# eglctx beside other libraries. Each example is built if its library is there.
if(PKG_CONFIG_FOUND)
  foreach(library epoxy sdl2 imgui gtk4)
    pkg_check_modules(EXAMPLE_${library} QUIET IMPORTED_TARGET ${library})
  endforeach()
endif()
foreach(library epoxy sdl2)
  if(EXAMPLE_${library}_FOUND)
    eglctx_example(${library} PkgConfig::EXAMPLE_${library})
  endif()
endforeach()

if(EXAMPLE_gtk4_FOUND AND EXAMPLE_epoxy_FOUND)
  eglctx_example(gtk PkgConfig::EXAMPLE_gtk4 PkgConfig::EXAMPLE_epoxy)
endif()

find_program(EXAMPLE_GLAD glad)
if(EXAMPLE_GLAD)
  execute_process(COMMAND "${EXAMPLE_GLAD}" --help OUTPUT_VARIABLE glad_usage ERROR_QUIET)
endif()
if(glad_usage MATCHES "--merge") # glad 2
  add_custom_command(OUTPUT loader/src/gl.c loader/include/glad/gl.h VERBATIM
                     COMMAND "${EXAMPLE_GLAD}" --quiet --reproducible --api gl:core=3.3 --extensions=
                             --out-path loader c)
  add_library(glad_loader STATIC loader/src/gl.c)
  target_include_directories(glad_loader SYSTEM PUBLIC "${CMAKE_CURRENT_BINARY_DIR}/loader/include")
  eglctx_example(glad glad_loader)
endif()

# Debian ships ImGui's renderer as source, and its font code apart.
find_file(EXAMPLE_IMGUI_RENDERER imgui_impl_opengl3.cpp PATHS /usr/share/doc/libimgui-dev/examples/backends)
find_library(EXAMPLE_STB stb)
include(CheckLanguage)
if(EXAMPLE_imgui_FOUND AND EXAMPLE_IMGUI_RENDERER AND EXAMPLE_STB)
  check_language(CXX)
  if(CMAKE_CXX_COMPILER)
    enable_language(CXX)
    add_executable(imgui_example imgui.cpp ../../imgui/imgui_impl_eglctx.cpp "${EXAMPLE_IMGUI_RENDERER}")
    target_include_directories(imgui_example PRIVATE ../../imgui)
    target_include_directories(imgui_example SYSTEM PRIVATE "${EXAMPLE_imgui_INCLUDEDIR}/backends")
    target_link_libraries(imgui_example PRIVATE eglctx PkgConfig::EXAMPLE_imgui "${EXAMPLE_STB}" dl)
    set_target_properties(imgui_example PROPERTIES CXX_STANDARD 11 OUTPUT_NAME imgui)
  endif()
endif()
