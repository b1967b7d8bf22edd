# Install rules for whichever parts are built. The installed tree can be moved.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
include(${CMAKE_CURRENT_LIST_DIR}/LinkFlags.cmake)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/xklt)

if(TARGET xklt)
  set(pc_libraries -lxklt)
  get_target_property(xklt_type xklt TYPE)
  if(xklt_type STREQUAL "STATIC_LIBRARY")
    # Whoever links the archive links its dependencies too. Their imported targets are seen only in
    # a folder that finds them.
    find_package(hwy REQUIRED)
    get_target_property(dependencies xklt LINK_LIBRARIES)
    xklt_link_flags(flags ${dependencies})
    list(APPEND pc_libraries ${flags})
    get_target_property(in_build xklt INTERFACE_LINK_LIBRARIES)
    set_target_properties(xklt PROPERTIES
      INTERFACE_LINK_LIBRARIES "$<BUILD_INTERFACE:${in_build}>;$<INSTALL_INTERFACE:${flags}>")
  endif()
  install(TARGETS xklt EXPORT xklt INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(DIRECTORY runtime/include/xklt TYPE INCLUDE)

  list(JOIN pc_libraries " " pc_libraries)
  cmake_path(RELATIVE_PATH CMAKE_INSTALL_PREFIX
    BASE_DIRECTORY ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig OUTPUT_VARIABLE pc_to_prefix)
  cmake_path(APPEND pc_libdir "\${prefix}" ${CMAKE_INSTALL_LIBDIR})
  cmake_path(APPEND pc_includedir "\${prefix}" ${CMAKE_INSTALL_INCLUDEDIR})
  configure_file(cmake/xklt.pc.in xklt.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/xklt.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endif()

if(XKLT_BUILD_GENERATOR AND TARGET xklt-command)
  set_target_properties(xklt-command PROPERTIES EXPORT_NAME command)
  install(TARGETS xklt-command EXPORT xklt)
endif()

if(TARGET xklt-analyze)
  set_target_properties(xklt-analyze PROPERTIES EXPORT_NAME analyze)
  if(xklt_type STREQUAL "SHARED_LIBRARY")
    cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_LIBDIR
      BASE_DIRECTORY ${CMAKE_INSTALL_FULL_BINDIR} OUTPUT_VARIABLE to_library)
    set_property(TARGET xklt-analyze APPEND PROPERTY
      INSTALL_RPATH "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/${to_library}")
  endif()
  install(TARGETS xklt-analyze EXPORT xklt)
endif()

install(EXPORT xklt NAMESPACE xklt:: FILE xkltTargets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(xkltConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/xkltConfig.cmake cmake/xkltGenerate.cmake
  ${PROJECT_BINARY_DIR}/xkltConfigVersion.cmake DESTINATION ${package_folder})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
