include(GNUInstallDirs)

install(TARGETS eglctx EXPORT eglctx INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES include/eglctx.h TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)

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
endif()
