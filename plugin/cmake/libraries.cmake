# One static library for each stage, joined into the shared libplasmofront.

function(plasmofront_stage name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.cc)
  add_library(plasmofront_${name} STATIC ${sources})
  target_include_directories(plasmofront_${name} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/plugin/include> $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/plugin> $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(plasmofront_${name} PUBLIC ${ARGN})
endfunction()

plasmofront_stage(model plugin/model $<BUILD_INTERFACE:Eigen3::Eigen>)
plasmofront_stage(input plugin/input plasmofront::deal.II MPI::MPI_CXX GDAL::GDAL fmt::fmt ICU::uc
                  nlohmann_json::nlohmann_json ZLIB::ZLIB ${CMAKE_DL_LIBS})
plasmofront_stage(mesh mesh plasmofront_input ${GEOS_C_LIBRARY} ${GMSH_LIBRARY} ${PROJ_LIBRARY})
plasmofront_stage(coefficients plugin/coefficients plasmofront_mesh plasmofront_model ${MUPARSER_LIBRARY})
plasmofront_stage(scenario plugin/scenario plasmofront_coefficients)
plasmofront_stage(speed plugin/speed plasmofront_scenario)
plasmofront_stage(solver plugin/solver plasmofront_scenario)
plasmofront_stage(refinement plugin/refinement plasmofront_solver)
plasmofront_stage(output plugin/output plasmofront_speed)
plasmofront_stage(driver plugin/driver plasmofront_output plasmofront_refinement)

file(RELATIVE_PATH data_from_library ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_DATADIR}/plasmofront)
set_source_files_properties(plugin/input/resources.cc PROPERTIES
                            COMPILE_DEFINITIONS PLASMOFRONT_DATA_FROM_LIBRARY="${data_from_library}")

# Plugins register themselves and nothing refers to them, so every object is linked.
set(stages model input mesh coefficients scenario speed solver refinement output driver)
list(TRANSFORM stages PREPEND plasmofront_)
add_library(plasmofront SHARED)
foreach(stage IN LISTS stages)
  target_sources(plasmofront PRIVATE $<TARGET_OBJECTS:${stage}>)
endforeach()
target_include_directories(plasmofront PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/plugin/include>
                           $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>)
target_link_libraries(plasmofront PUBLIC plasmofront::deal.II
                      PRIVATE MPI::MPI_CXX GDAL::GDAL fmt::fmt ZLIB::ZLIB ${CMAKE_DL_LIBS} ${GEOS_C_LIBRARY} ${GMSH_LIBRARY}
                              ${PROJ_LIBRARY} ${MUPARSER_LIBRARY} ICU::uc)
target_compile_features(plasmofront PUBLIC cxx_std_17)
target_compile_features(plasmofront_model PUBLIC cxx_std_17)
add_library(plasmofront::plasmofront ALIAS plasmofront)
add_library(plasmofront::model ALIAS plasmofront_model)

# The library with its private headers, for the tests.
add_library(plasmofront_internal INTERFACE)
target_include_directories(plasmofront_internal INTERFACE ${PROJECT_SOURCE_DIR}/plugin ${PROJECT_SOURCE_DIR})
target_link_libraries(plasmofront_internal INTERFACE plasmofront MPI::MPI_CXX Eigen3::Eigen GDAL::GDAL fmt::fmt
                      ZLIB::ZLIB nlohmann_json::nlohmann_json ${GEOS_C_LIBRARY} ${GMSH_LIBRARY} ${PROJ_LIBRARY})

# The kernels are compiled once for each instruction set, and optimised in every build type.
set(kernels ${PROJECT_SOURCE_DIR}/plugin/solver/kernels)
set_source_files_properties(${kernels}/baseline.cc ${kernels}/avx2.cc ${kernels}/avx512.cc PROPERTIES
                            COMPILE_OPTIONS "-O3;-ffp-contract=fast;-Wno-psabi")
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64")
  set_property(SOURCE ${kernels}/avx2.cc APPEND PROPERTY COMPILE_OPTIONS -mavx2 -mfma)
  set_property(SOURCE ${kernels}/avx512.cc APPEND PROPERTY COMPILE_OPTIONS -mavx512f -mavx512vl -mfma)
endif()
