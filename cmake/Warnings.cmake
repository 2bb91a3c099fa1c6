# The language level and warnings of one of our targets. STRICT is for what we ship.
function(eglctx_warnings target)
  set_target_properties(${target} PROPERTIES C_STANDARD 11 C_EXTENSIONS OFF)
  if(MSVC)
    target_compile_options(${target} PRIVATE /W4 $<$<BOOL:${EGLCTX_WERROR}>:/WX>)
    return()
  endif()
  target_compile_definitions(${target} PRIVATE _GNU_SOURCE)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow
                         $<$<BOOL:${EGLCTX_WERROR}>:-Werror>)
  if("STRICT" IN_LIST ARGN)
    target_compile_options(${target} PRIVATE -Wpedantic -Wconversion -Wcast-qual -Wvla
                           -Wmissing-prototypes -Wstrict-prototypes)
  endif()
endfunction()
