# cmake --install, find_package, pkg-config and the Debian package.
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/oscquad)

install(TARGETS oscquad_shared oscquad_static EXPORT oscquad)
install(DIRECTORY methods/include/oscquad TYPE INCLUDE)
install(EXPORT oscquad NAMESPACE oscquad:: FILE oscquadConfig.cmake DESTINATION ${package_dir})
write_basic_package_version_file(oscquadConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/oscquadConfigVersion.cmake DESTINATION ${package_dir})

# Relative to the .pc file, so that --prefix at install time works.
file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
                                 ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN OSCQUAD_PRIVATE_LIBS " " pc_private_libs)
configure_file(cmake/oscquad.pc.in oscquad.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/oscquad.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(OSCQUAD_COMMAND)
  install(TARGETS oscquad)
  install(FILES docs/oscquad.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(DIRECTORY docs/ TYPE DOC PATTERN oscquad.1 EXCLUDE)
  install(FILES CHANGELOG.md TYPE DOC)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The oscquad maintainers")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, fonts-dejavu-core")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "liblapacke-dev, libopenblas-dev")
  include(CPack)
endif()
