set(stage ports)
if(NOT TARGET amalgamation_for_tests)
  missing_test(ports ports "the static library, with Wayland")
  return()
endif()
set(amalgamation "${PROJECT_BINARY_DIR}/amalgamation")

add_library(port_probe OBJECT probe.c) # the scripts build it; this tells the linters how
target_link_libraries(port_probe PRIVATE eglctx)

foreach(processor arm64 i386)
  bed_test(run_${processor} none bash "${CMAKE_CURRENT_SOURCE_DIR}/run.sh" ${processor} "${amalgamation}")
endforeach()
bed_test(as_android llvmpipe+xvfb bash "${CMAKE_CURRENT_SOURCE_DIR}/as_android.sh" "${amalgamation}")
bed_test(clang_cl clang+mingw bash "${CMAKE_CURRENT_SOURCE_DIR}/clang_cl.sh" "${amalgamation}")
foreach(target aarch64-macos x86_64-freebsd x86-windows-gnu)
  bed_test(compile_${target} zig bash "${CMAKE_CURRENT_SOURCE_DIR}/compile.sh" ${target} "${amalgamation}")
endforeach()
