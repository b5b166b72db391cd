# `cmake --install` and the Debian package. The target `firmly` builds all that they take.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

list(TRANSFORM firmly_layers PREPEND firmly_ OUTPUT_VARIABLE libraries)
install(TARGETS ${libraries} firmly_firmly firmly_bench_main EXPORT firmly
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS firmly EXPORT firmly)

set(with_headers ${firmly_layers})
list(REMOVE_ITEM with_headers cli)
install(DIRECTORY ${with_headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/firmly
        FILES_MATCHING PATTERN *.hpp PATTERN *.inc
        PATTERN *_test.hpp EXCLUDE PATTERN peers EXCLUDE PATTERN __pycache__ EXCLUDE)
install(FILES firmly.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/firmly)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/firmly)
# Public names keep working in later releases.
write_basic_package_version_file(firmly-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT firmly NAMESPACE firmly:: FILE firmly-targets.cmake DESTINATION ${config_folder})
install(FILES cmake/firmly-config.cmake cmake/dependencies.cmake
              ${PROJECT_BINARY_DIR}/firmly-config-version.cmake DESTINATION ${config_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The firmly authors")
  set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
  set(CPACK_PACKAGE_DESCRIPTION
      "The firmly command, and the static libraries, headers and CMake package with\nwhich C++ code is checked from its own tests.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)  # Adds what the program loads.
  list(JOIN firmly_debian_depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "g++, cmake, libgmock-dev")
  include(CPack)
endif()
