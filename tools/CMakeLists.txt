if(WIN32)
  set(system_source self_test/system_win32.c)
else()
  set(system_source self_test/system_posix.c)
endif()

# text.c is built in again, because the shared library does not export its functions.
add_executable(eglctx-info main.c options.c output.c verdict.c ../src/base/text.c
               self_test/claims.c self_test/parts.c self_test/self_test.c ${system_source})
target_include_directories(eglctx-info PRIVATE . ../src)
target_compile_definitions(eglctx-info PRIVATE OWN_WINDOWS=$<BOOL:${EGLCTX_OWN_WINDOWS}>)
target_link_libraries(eglctx-info PRIVATE eglctx ${eglctx_system_libraries})
eglctx_warnings(eglctx-info STRICT)
set_target_properties(eglctx-info PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
if(MINGW)
  target_link_options(eglctx-info PRIVATE -municode)
endif()
