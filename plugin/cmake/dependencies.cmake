# The libraries that plasmofront stands on. ./quickstart installs them all.

include(${CMAKE_CURRENT_LIST_DIR}/deal_ii.cmake)

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(GDAL REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)
find_library(GEOS_C_LIBRARY geos_c REQUIRED)
find_library(GMSH_LIBRARY gmsh REQUIRED)
find_library(MUPARSER_LIBRARY muparser REQUIRED)
find_library(PROJ_LIBRARY proj REQUIRED)
