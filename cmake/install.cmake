include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/bucklemap")
install(TARGETS bucklemap_cli)
install(TARGETS bucklemap EXPORT bucklemap INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY include/bucklemap TYPE INCLUDE PATTERN detail EXCLUDE)
install(EXPORT bucklemap FILE bucklemap-targets.cmake DESTINATION "${package_dir}")
write_basic_package_version_file(bucklemap-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/bucklemap-config.cmake "${PROJECT_BINARY_DIR}/bucklemap-config-version.cmake"
        DESTINATION "${package_dir}")
