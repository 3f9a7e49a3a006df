cmake_minimum_required(VERSION 3.24)
project(plasmofront VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Where and when resistance to an antimalarial drug spreads")

option(PLASMOFRONT_WITH_CATALYST "Build the ParaView Catalyst module if ParaView is found" ON)
option(PLASMOFRONT_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(PLASMOFRONT_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(PLASMOFRONT_WERROR "Treat warnings as errors" OFF)

include(GNUInstallDirs)
include(plugin/cmake/settings.cmake)
include(plugin/cmake/dependencies.cmake)
include(plugin/cmake/libraries.cmake)
include(plugin/cmake/program.cmake)

if(PLASMOFRONT_WITH_CATALYST)
  add_subdirectory(visualization)
endif()
include(plugin/cmake/install.cmake)
if(PLASMOFRONT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
