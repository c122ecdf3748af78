include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/pincer)
install(TARGETS pincer EXPORT pincer-targets)
install(DIRECTORY include/pincer TYPE INCLUDE)
install(EXPORT pincer-targets NAMESPACE pincer:: DESTINATION ${package_dir})

configure_package_config_file(cmake/pincer-config.cmake.in pincer-config.cmake INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(pincer-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/pincer-config.cmake ${PROJECT_BINARY_DIR}/pincer-config-version.cmake
              cmake/multiprecision.cmake DESTINATION ${package_dir})

# The prefix is found from where the file lies, so that `cmake --install --prefix` and moving the tree both work.
file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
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
