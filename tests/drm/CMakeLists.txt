if(NOT TARGET sim_egl OR NOT eglctx_has_GBM OR NOT eglctx_type STREQUAL "STATIC_LIBRARY")
  missing_test(drm guest "the static library, with every Linux back end")
  return()
endif()

program_test(guest.c BEDS guest SOURCES ../support/shell_relay.c LINK gbm sim_egl)
target_include_directories(test_guest PRIVATE "${PROJECT_SOURCE_DIR}/src")
target_compile_definitions(test_guest PRIVATE "EXAMPLES=\"$<TARGET_FILE_DIR:triangle>\"")

