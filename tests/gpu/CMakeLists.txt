program_test(devices.c BEDS iris)

# The folder gpu-kit has all that tests/gpu/run needs, so it works on a machine that cannot build.
set(kit "${PROJECT_BINARY_DIR}/gpu-kit")
set(programs ask_driver eglctx-info test_devices test_versions test_surfaces test_truth test_threads test_stress)
set(files "${CMAKE_CURRENT_SOURCE_DIR}/run")
foreach(program ${programs})
  list(APPEND files $<TARGET_FILE:${program}>)
endforeach()
if(eglctx_type STREQUAL "SHARED_LIBRARY")
  list(APPEND files $<TARGET_SONAME_FILE:eglctx>)
endif()
list(GET TEST_BASE_LINK_LIBRARIES 0 cmocka)
file(GLOB cmocka_files "${cmocka}.*")
add_custom_target(gpu_kit ALL VERBATIM
                  COMMAND "${CMAKE_COMMAND}" -E make_directory "${kit}"
                  COMMAND "${CMAKE_COMMAND}" -E copy_if_different ${files} ${cmocka_files} "${kit}")
add_dependencies(gpu_kit ${programs})

bed_test(gpu guest bash "${scripts}/gpu_kit.sh" "${kit}")
bed_test(gpu llvmpipe bash "${scripts}/gpu_kit.sh" "${kit}")
unsanitized(gpu/llvmpipe)
