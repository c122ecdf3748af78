include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/pincer)
install(TARGETS pincer EXPORT pincer-targets)
install(DIRECTORY include/pincer TYPE INCLUDE)
install(EXPORT pincer-targets NAMESPACE pincer:: DESTINATION ${package_dir})

configure_package_config_file(cmake/pincer-config.cmake.in pincer-config.cmake INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(pincer-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/pincer-config.cmake ${PROJECT_BINARY_DIR}/pincer-config-version.cmake
              cmake/eigen.cmake cmake/multiprecision.cmake cmake/sparse.cmake DESTINATION ${package_dir})

# The prefix is found from where the file lies, so that `cmake --install --prefix` and moving the tree both work.
# A directory that is given as an absolute path does not move with the prefix.
if(IS_ABSOLUTE ${CMAKE_INSTALL_LIBDIR})
  set(pc_prefix ${CMAKE_INSTALL_PREFIX})
else()
  file(RELATIVE_PATH pc_prefix /prefix/${CMAKE_INSTALL_LIBDIR}/pkgconfig /prefix)
  string(PREPEND pc_prefix "\${pcfiledir}/")
endif()
set(pc_libdir "")
set(pc_includedir "")
cmake_path(APPEND pc_libdir "\${prefix}" ${CMAKE_INSTALL_LIBDIR})
cmake_path(APPEND pc_includedir "\${prefix}" ${CMAKE_INSTALL_INCLUDEDIR})
# Eigen is not under Requires, which would make it necessary.
get_filename_component(pc_arb_flags ${PINCER_ARB_LIBRARY} NAME_WE)
string(REGEX REPLACE "^lib" " -l" pc_arb_flags ${pc_arb_flags})
set(pc_eigen_flags "")
if(pincer_eigen)
  get_target_property(eigen_folders ${pincer_eigen} INTERFACE_INCLUDE_DIRECTORIES)
  foreach(folder IN LISTS eigen_folders)
    string(APPEND pc_eigen_flags " -I${folder}")
  endforeach()
endif()
configure_file(cmake/pincer.pc.in pincer.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/pincer.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(TARGET pincer-cli)
  install(FILES cli/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME pincer)
  if(NOT CMAKE_CROSSCOMPILING)
    set(manual ${PROJECT_BINARY_DIR}/pincer.1)
    add_custom_command(OUTPUT ${manual} DEPENDS pincer-cli cmake/manual.cmake VERBATIM
      COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:pincer-cli> -DOUTPUT=${manual}
              -P ${PROJECT_SOURCE_DIR}/cmake/manual.cmake)
    add_custom_target(pincer-manual ALL DEPENDS ${manual})
    install(FILES ${manual} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  endif()
endif()

if(PROJECT_IS_TOP_LEVEL)
  install(FILES LICENSE TYPE DOC RENAME copyright)
  include(cmake/debian.cmake)
endif()
