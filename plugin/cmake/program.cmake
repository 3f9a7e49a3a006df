# The program. It does not link the library, but loads it: see plugin/cli/library.cc.

file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/plugin/cli/*.cc)
add_executable(plasmofront_program ${sources})
set_target_properties(plasmofront_program PROPERTIES OUTPUT_NAME plasmofront)
target_include_directories(plasmofront_program PRIVATE ${PROJECT_SOURCE_DIR}/plugin ${PROJECT_BINARY_DIR}/include)
target_link_libraries(plasmofront_program PRIVATE CLI11::CLI11 ${CMAKE_DL_LIBS})
target_compile_options(plasmofront_program PRIVATE -O0)
add_dependencies(plasmofront_program plasmofront)

# The dependencies with the most symbols, each after those that it needs.
get_target_property(linked plasmofront::deal.II INTERFACE_LINK_LIBRARIES)
get_target_property(gdal GDAL::GDAL IMPORTED_LOCATION)
list(APPEND linked ${GMSH_LIBRARY} ${gdal})
set(dependencies)
foreach(name TKernel TKMath TKGeomBase TKTopAlgo TKXSBase TKSTEP TKIGES gmsh trilinos_teuchosparameterlist
             trilinos_ml assimp deal.ii deal.ii.g gdal)
  foreach(file IN LISTS linked)
    if(file MATCHES "/lib${name}\\.so")
      file(REAL_PATH ${file} file)
      list(APPEND dependencies ${file})
    endif()
  endforeach()
endforeach()
list(REMOVE_DUPLICATES dependencies)
list(JOIN dependencies ":" dependencies)

file(RELATIVE_PATH library_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
target_compile_definitions(plasmofront_program PRIVATE PLASMOFRONT_DEPENDENCIES="${dependencies}"
                           PLASMOFRONT_LIBRARY="$<TARGET_FILE_NAME:plasmofront>"
                           PLASMOFRONT_LIBRARY_FROM_PROGRAM="${library_from_program}")
