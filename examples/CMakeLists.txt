# The examples, as a project of their own that uses an installed plasmofront.
cmake_minimum_required(VERSION 3.24)
project(plasmofront_examples LANGUAGES C CXX)

find_package(plasmofront 1.0 REQUIRED)

add_executable(own_mesh library/own_mesh.cc)
target_link_libraries(own_mesh PRIVATE plasmofront::plasmofront)

add_executable(front_speed library/front_speed.cc)
target_link_libraries(front_speed PRIVATE plasmofront::model)

add_library(example_plugins MODULE plugins/criterion.cc plugins/coefficient.cc plugins/output.cc)
target_link_libraries(example_plugins PRIVATE plasmofront::plasmofront)
configure_file(plugins/plugins.prm plugins.prm COPYONLY)
