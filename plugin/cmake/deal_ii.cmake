# Defines plasmofront::deal.II, the variant of deal.II that matches PLASMOFRONT_BUILD_TYPE.
# deal_ii_setup_target() is avoided because it appends its own optimisation and debug flags.

find_package(deal.II 9.4 REQUIRED)
if(NOT (DEAL_II_WITH_MPI AND DEAL_II_WITH_P4EST AND DEAL_II_WITH_TRILINOS))
  message(FATAL_ERROR "plasmofront needs a deal.II with MPI, p4est and Trilinos, such as Debian's libdeal.ii-dev.")
endif()

if(NOT TARGET plasmofront::deal.II)
  string(TOUPPER ${PLASMOFRONT_BUILD_TYPE} plasmofront_variant)
  add_library(plasmofront::deal.II INTERFACE IMPORTED GLOBAL)
  target_include_directories(plasmofront::deal.II INTERFACE ${DEAL_II_INCLUDE_DIRS})
  target_compile_definitions(plasmofront::deal.II INTERFACE ${DEAL_II_USER_DEFINITIONS}
                             ${DEAL_II_USER_DEFINITIONS_${plasmofront_variant}})
  target_compile_options(plasmofront::deal.II INTERFACE -fopenmp-simd)
  target_link_libraries(plasmofront::deal.II INTERFACE ${DEAL_II_LIBRARIES_${plasmofront_variant}})
endif()
