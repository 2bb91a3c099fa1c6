add_library(example_support STATIC support/gl.c support/png.c)
target_include_directories(example_support PUBLIC support)
target_link_libraries(example_support PUBLIC eglctx $<$<NOT:$<BOOL:${WIN32}>>:m>)
eglctx_warnings(example_support STRICT)

function(eglctx_example name)
  add_executable(${name} ${name}.c)
  target_link_libraries(${name} PRIVATE example_support ${ARGN})
  eglctx_warnings(${name} STRICT)
endfunction()

eglctx_example(picture)
eglctx_example(triangle)
eglctx_example(bricks)
