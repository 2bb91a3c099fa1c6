if(NOT eglctx_has_GBM)
  missing_test(drm "the GBM back end")
  return()
endif()

program_test(guest.c BEDS guest SOURCES ../support/shell_relay.c LINK gbm)
target_compile_definitions(test_guest PRIVATE "EXAMPLES=\"$<TARGET_FILE_DIR:triangle>\"")
set_tests_properties(guest/guest PROPERTIES COST 1000) # the longest, so it starts first
