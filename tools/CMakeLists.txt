# The two from base/ are built in again because the shared library does not export them.
add_executable(eglctx-info main.c options.c output.c verdict.c ../src/base/text.c ../src/base/utf8.c)
target_include_directories(eglctx-info PRIVATE ../src)
target_link_libraries(eglctx-info PRIVATE eglctx)
eglctx_warnings(eglctx-info STRICT)
set_target_properties(eglctx-info PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
if(MINGW)
  target_link_options(eglctx-info PRIVATE -municode)
endif()
