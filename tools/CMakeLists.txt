# text.c is built in again, because the shared library does not export its functions.
add_executable(eglctx-info main.c options.c output.c verdict.c ../src/base/text.c)
target_include_directories(eglctx-info PRIVATE ../src)
target_link_libraries(eglctx-info PRIVATE eglctx)
eglctx_warnings(eglctx-info STRICT)
set_target_properties(eglctx-info PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
if(MINGW)
  target_link_options(eglctx-info PRIVATE -municode)
endif()
