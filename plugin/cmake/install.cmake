# The installation, its CMake package, and the Debian package.

include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/plasmofront)
set(data_dir ${CMAKE_INSTALL_DATADIR}/plasmofront)

set_target_properties(plasmofront_model PROPERTIES EXPORT_NAME model)

install(TARGETS plasmofront_program)
install(TARGETS plasmofront EXPORT library INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS plasmofront_model EXPORT model INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT library NAMESPACE plasmofront:: DESTINATION ${package_dir})
install(EXPORT model NAMESPACE plasmofront:: DESTINATION ${package_dir})
install(DIRECTORY plugin/include/ ${PROJECT_BINARY_DIR}/include/ TYPE INCLUDE FILES_MATCHING PATTERN *.h)

configure_file(plugin/cmake/plasmofront-config.cmake.in package/plasmofront-config.cmake @ONLY)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/package/plasmofront-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion)
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION ${package_dir})
install(FILES plugin/cmake/deal_ii.cmake DESTINATION ${package_dir})

install(DIRECTORY params examples DESTINATION ${data_dir} PATTERN __pycache__ EXCLUDE PATTERN output EXCLUDE)
install(DIRECTORY mesh/maps DESTINATION ${data_dir}/mesh)
install(DIRECTORY plugin/output/report DESTINATION ${data_dir}/plugin/output)
install(DIRECTORY visualization DESTINATION ${data_dir} FILES_MATCHING PATTERN *.py PATTERN __pycache__ EXCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The plasmofront maintainers")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, python3-numpy, python3-matplotlib")
  if(TARGET plasmofront_catalyst)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", python3-paraview, xvfb, xauth, libgl1-mesa-dri, fonts-dejavu-core")
  endif()
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ffmpeg, libdeal.ii-dev, cmake, g++")
  set(CPACK_STRIP_FILES ON)
  include(CPack)
endif()
