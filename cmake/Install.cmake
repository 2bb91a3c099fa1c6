include(GNUInstallDirs)

install(TARGETS eglctx EXPORT eglctx INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES include/eglctx.h TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)
# As source, because each program has its own version of Dear ImGui.
install(FILES imgui/imgui_impl_eglctx.h imgui/imgui_impl_eglctx.cpp
        DESTINATION "${CMAKE_INSTALL_DATADIR}/eglctx")

include(CMakePackageConfigHelpers)
set(cmake_folder "${CMAKE_INSTALL_LIBDIR}/cmake/eglctx")
install(EXPORT eglctx NAMESPACE eglctx:: FILE eglctx-config.cmake DESTINATION "${cmake_folder}")
write_basic_package_version_file(eglctx-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/eglctx-config-version.cmake" DESTINATION "${cmake_folder}")

# Relative to the .pc file, so that the installed tree can be moved.
file(RELATIVE_PATH pc_to_lib "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_LIBDIR}")
file(RELATIVE_PATH pc_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig"
     "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(TRANSFORM eglctx_system_libraries PREPEND -l OUTPUT_VARIABLE pc_private)
string(REPLACE ";" " " pc_private "${pc_private}")
if(eglctx_type STREQUAL "STATIC_LIBRARY")
  set(pc_public "${pc_private}")
endif()
configure_file(cmake/eglctx.pc.in eglctx.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/eglctx.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

if(EGLCTX_BUILD_TOOLS)
  file(RELATIVE_PATH bin_to_lib "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
  if(eglctx_type STREQUAL "SHARED_LIBRARY")
    set_target_properties(eglctx-info PROPERTIES INSTALL_RPATH "$ORIGIN/${bin_to_lib}")
  endif()
  install(TARGETS eglctx-info)
  install(FILES tools/eglctx-info.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
endif()

if(top_level AND NOT WIN32)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "the eglctx authors" CACHE STRING "The Maintainer field of the .deb")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION libs)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS libegl1) # these load at run time, so no tool finds them
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libgl1-mesa-dri, libwayland-egl1, libwayland-cursor0, \
libdecor-0-0, libx11-6, libx11-xcb1, libxkbcommon-x11-0, libgbm1")
  include(CPack)
endif()
