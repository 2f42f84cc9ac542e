# The installation, the CMake package and the CPack packages.
include(CMakePackageConfigHelpers)

install(TARGETS rankine)
install(TARGETS rankine_library EXPORT rankineTargets)
install(DIRECTORY include/rankine TYPE INCLUDE)
# rankine/law.hpp compiles the kernels in the user's program, against the Kokkos in the library.
install(DIRECTORY kernels/ DESTINATION ${detail}/kernels FILES_MATCHING PATTERN "*.hpp")
foreach(folder IN LISTS rankine_trilinos_headers)
  install(DIRECTORY ${folder}/ DESTINATION ${detail}/trilinos MESSAGE_NEVER
          REGEX "/(Tpetra|Belos|Ifpack2|Amesos2|KokkosSparse|KokkosBlas|KokkosBatched|KokkosGraph)_?[^/]*$" EXCLUDE)
endforeach()
install(FILES README.md LICENSE NOTICE.md CITATION.cff TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/rankine)
install(EXPORT rankineTargets NAMESPACE rankine:: DESTINATION ${package})
configure_file(cmake/rankineConfig.cmake.in rankineConfig.cmake @ONLY)
write_basic_package_version_file(rankineConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/rankineConfig.cmake ${PROJECT_BINARY_DIR}/rankineConfigVersion.cmake
        DESTINATION ${package})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB TGZ)
  set(CPACK_PACKAGE_NAME rankine)
  set(CPACK_PACKAGE_CONTACT "The Rankine developers")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libcgns3.4 | libcgns4.5")
  include(CPack)
endif()
