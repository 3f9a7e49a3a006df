# One test program for each folder.

find_package(GTest REQUIRED)

# Tests spend their time in the library, so they are compiled without optimisation.
add_compile_options(-O0)

file(GLOB sources CONFIGURE_DEPENDS support/*.cc)
add_library(test_support OBJECT ${sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_support PRIVATE SOURCE_DIRECTORY="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC GTest::gmock)

# These folders' tests also run with deal.II's debug library and the sanitizers.
set(quick_folders model input mesh coefficients scenario solver)
add_custom_target(quick_tests)

# A program that links deal.II is slow to start, so CTest runs each source file's tests in one process.
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */)
foreach(folder IN LISTS folders)
  file(GLOB tests CONFIGURE_DEPENDS ${folder}/*_test.cc)
  if(NOT tests)
    continue()
  endif()
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cc)
  add_executable(test_${folder} ${sources})
  if(folder STREQUAL "model")
    target_link_libraries(test_${folder} PRIVATE test_support plasmofront_model)
  else()
    target_link_libraries(test_${folder} PRIVATE test_support plasmofront_internal)
    add_dependencies(test_${folder} plasmofront_program)
  endif()
  set(labels ${folder})
  if(folder IN_LIST quick_folders)
    add_dependencies(quick_tests test_${folder})
    list(APPEND labels quick)
  endif()
  foreach(source IN LISTS tests)
    get_filename_component(name ${source} NAME_WE)
    string(REGEX REPLACE "_test$" "" name ${name})
    add_test(NAME ${folder}.${name} COMMAND test_${folder})
    set_tests_properties(${folder}.${name} PROPERTIES ENVIRONMENT TEST_SOURCE_FILE=${source} LABELS "${labels}"
                         TIMEOUT 1200)
  endforeach()
endforeach()

# The package test builds the examples against an installation. This target only tells clang-tidy how.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.cc)
add_library(example_sources OBJECT EXCLUDE_FROM_ALL ${sources})
target_link_libraries(example_sources PRIVATE plasmofront::plasmofront)
