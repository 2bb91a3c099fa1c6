# Tests that cannot be built or run here are shown as skipped. With EGLCTX_REQUIRE_BEDS in the
# environment, as scripts/test.sh sets it, they fail instead.
set(run_on_beds "${CMAKE_CURRENT_SOURCE_DIR}/beds/run.sh")
set(scripts "${CMAKE_CURRENT_SOURCE_DIR}/scripts")
set(stage "")
set(support "${CMAKE_CURRENT_SOURCE_DIR}/support")

# Each test has one stage of scripts/test.sh as its label. Its beds decide, unless `stage` is set.
function(stage_of beds result)
  if(stage)
    set(${result} ${stage} PARENT_SCOPE)
  elseif(beds MATCHES "guest")
    set(${result} guest PARENT_SCOPE)
  elseif(beds MATCHES "mutter|kwin|xwayland|nestedsway|debian13")
    set(${result} desktops PARENT_SCOPE)
  elseif(beds MATCHES "mesa25|zink|anglevk")
    set(${result} drivers PARENT_SCOPE)
  elseif(beds MATCHES "softpipe|openbox|weston|noseat|fractional|clang|xcompmgr")
    set(${result} extended PARENT_SCOPE)
  else()
    set(${result} core PARENT_SCOPE)
  endif()
endfunction()

# Leaves tests out of the sanitized run.
function(unsanitized)
  set_property(TEST ${ARGN} APPEND PROPERTY LABELS unsanitized)
endfunction()

# bed_test(<name> <bed[+bed]> <command>...)
function(bed_test name beds)
  stage_of(${beds} label)
  add_test(NAME ${name}/${beds} COMMAND bash "${run_on_beds}" ${beds} ${ARGN})
  set_tests_properties(${name}/${beds} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600 LABELS ${label})
  if(TARGET ask_driver)
    set_property(TEST ${name}/${beds} PROPERTY ENVIRONMENT TEST_ASK_DRIVER=$<TARGET_FILE:ask_driver>)
  endif()
  if(beds MATCHES "guest")
    set_tests_properties(${name}/${beds} PROPERTIES COST 1000) # slow: start first
  elseif(beds MATCHES "wine")
    set_tests_properties(${name}/${beds} PROPERTIES RESOURCE_LOCK wine_prefix)
  endif()
endfunction()

function(missing_test name stage what)
  message(STATUS "eglctx: the ${name} tests need ${what}")
  bed_test(${name} absent "${what}")
endfunction()

# program_test(<source> BEDS <bed>... [OWN_WINDOW_BEDS <bed>...] [STAGE <stage>] [SOURCES <file>...]
#              [LINK <library>...])
# The second list of beds counts only in a build with EGLCTX_OWN_WINDOWS.
function(program_test source)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "STAGE" "BEDS;OWN_WINDOW_BEDS;SOURCES;LINK")
  if(EGLCTX_OWN_WINDOWS)
    list(APPEND test_BEDS ${test_OWN_WINDOW_BEDS})
  endif()
  if(test_STAGE)
    set(stage ${test_STAGE})
  endif()
  get_filename_component(name ${source} NAME_WE)
  add_executable(test_${name} ${source} ${test_SOURCES} "${support}/sanitizers.c")
  target_link_libraries(test_${name} PRIVATE test_support ${test_LINK})
  eglctx_warnings(test_${name})
  foreach(beds ${test_BEDS})
    bed_test(${name} ${beds} $<TARGET_FILE:test_${name}>)
  endforeach()
endfunction()

if(WIN32)
  add_subdirectory(win32)
  return()
endif()

find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(TEST_BASE QUIET IMPORTED_TARGET cmocka)
endif()
find_path(KHRONOS_EGL EGL/eglext.h)
find_path(KHRONOS_GL GL/glext.h)
if(NOT TEST_BASE_FOUND OR NOT KHRONOS_EGL OR NOT KHRONOS_GL)
  missing_test(unit core "pkg-config, libcmocka-dev, libegl-dev and libgl-dev")
  return()
endif()

add_library(test_support STATIC support/test.c support/driver.c support/game.c support/screen.c support/shell.c)
target_include_directories(test_support PUBLIC support)
target_link_libraries(test_support PUBLIC eglctx PkgConfig::TEST_BASE dl pthread)
target_compile_definitions(test_support PUBLIC OWN_WINDOWS=$<BOOL:${EGLCTX_OWN_WINDOWS}>)
eglctx_warnings(test_support)

add_executable(ask_driver beds/ask_driver.c)
target_link_libraries(ask_driver PRIVATE test_support)
add_library(no_gpu OBJECT beds/no_gpu.c) # the beds build it; this tells the linters how
eglctx_warnings(no_gpu)

if(CMAKE_C_FLAGS MATCHES "-fsanitize=") # the tests run the tool on the same drivers
  add_library(sanitizer_settings OBJECT support/sanitizers.c)
  eglctx_warnings(sanitizer_settings)
  target_sources(eglctx-info PRIVATE $<TARGET_OBJECTS:sanitizer_settings>)
endif()

# The rules by themselves, which the shared library does not export.
set(rules_sources ${eglctx_files})
list(FILTER rules_sources INCLUDE REGEX "/src/(rules/.*|base/.*)$")
foreach(source common/encodings.c common/event_queue.c common/keys.c common/model.c common/transfer.c
        common/waiter.c wayland/offers.c wayland/states.c x11/settings.c)
  list(APPEND rules_sources "${PROJECT_SOURCE_DIR}/src/window/${source}")
endforeach()
add_library(rules OBJECT ${rules_sources})
target_include_directories(rules PUBLIC "${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}/src")
target_link_libraries(rules PUBLIC dl pthread)
eglctx_warnings(rules)

set(drivers llvmpipe softpipe oldgpu angle)
set(newer_drivers mesa25 zink anglevk)

program_test(core/decisions.c BEDS none LINK rules)
program_test(core/plans.c BEDS none LINK rules)
program_test(core/window_model.c BEDS none LINK rules)
program_test(core/window_data.c BEDS none LINK rules)
program_test(core/bad_input.c BEDS none)
program_test(core/versions.c BEDS ${drivers} ${newer_drivers} virgl+guest)
program_test(core/surfaces.c BEDS ${drivers} ${newer_drivers} guest)
add_library(claims OBJECT ../tools/self_test/claims.c)
target_include_directories(claims PRIVATE "${PROJECT_SOURCE_DIR}/src")
target_link_libraries(claims PRIVATE eglctx)
program_test(core/truth.c LINK claims BEDS ${drivers} ${newer_drivers} guest OWN_WINDOW_BEDS
             kms+guest drmweston+guest xorg+guest xcompmgr angle+xcompmgr anglevk+xcompmgr
             mesa25+xcompmgr zink+xcompmgr sway anglevk+sway mesa25+sway)
# A system EGL with no vendor must not put its words in place of ANGLE's.
bed_test(fallback_reason anglevk bash -c "__EGL_VENDOR_LIBRARY_FILENAMES=/none $<TARGET_FILE:eglctx-info> \
         --egl system --egl \"$TEST_ANGLE\" --require hardware 2>&1 | grep 'no context: .*software rasteriser'")
bed_test(truth_gles_3_2 anglevk env ANGLE_FEATURE_OVERRIDES_ENABLED=exposeNonConformantExtensionsAndVersions
         $<TARGET_FILE:test_truth>)
foreach(beds threaded+llvmpipe oldgpu angle xvfb sway openbox weston mutter anglevk)
  bed_test(self_test ${beds}+tools bash "${scripts}/self_test.sh" $<TARGET_FILE:eglctx-info>)
endforeach()
add_library(lying_egl MODULE sim/liar.c)
target_link_libraries(lying_egl PRIVATE dl -Wl,--no-as-needed EGL)
eglctx_warnings(lying_egl)
bed_test(self_test_lies llvmpipe bash "${scripts}/self_test_lies.sh" $<TARGET_FILE:eglctx-info> $<TARGET_FILE:lying_egl>)
unsanitized(self_test_lies/llvmpipe)
program_test(core/libraries.c BEDS both)
bed_test(info_tool llvmpipe+tools bash "${scripts}/info_tool.sh" $<TARGET_FILE:eglctx-info>)
bed_test(angle_tool both+tools bash "${scripts}/angle_tool.sh" $<TARGET_FILE:eglctx-info>)
bed_test(causes llvmpipe+tools bash "${scripts}/causes.sh" $<TARGET_FILE:eglctx-info>)
unsanitized(causes/llvmpipe+tools) # it shadows libraries that the sanitizers need too
foreach(driver ${drivers})
  bed_test(picture ${driver}+tools bash "${scripts}/picture.sh" $<TARGET_FILE:picture>)
endforeach()

add_subdirectory(native)
if(EGLCTX_OWN_WINDOWS)
  add_subdirectory(windows)
endif()
add_subdirectory(hostile)
add_subdirectory(drm)
if(EGLCTX_OWN_WINDOWS) # they make builds of their own, without windows too
  add_subdirectory(packaging)
  add_subdirectory(ports)
endif()
