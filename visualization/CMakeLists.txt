# The Catalyst module. The library opens it only when a run asks for Catalyst, and works without it.
# find_package(ParaView) would want Qt and the headers of everything that ParaView was built with, so the few
# libraries are found directly. CMAKE_PREFIX_PATH chooses another ParaView.

set(paraview_versions 5.11 5.12 5.13 5.10)
list(TRANSFORM paraview_versions PREPEND paraview- OUTPUT_VARIABLE paraview_folders)
find_path(PARAVIEW_INCLUDE_DIR vtkCPPythonScriptV2Pipeline.h PATH_SUFFIXES ${paraview_folders})
set(missing "")
if(NOT PARAVIEW_INCLUDE_DIR)
  set(missing "ParaView's headers")
endif()

string(REGEX MATCH "[0-9]+\\.[0-9]+/?$" paraview_version "${PARAVIEW_INCLUDE_DIR}")
string(REPLACE "/" "" paraview_version "${paraview_version}")
set(paraview_libraries "")
foreach(name PVCatalyst PVPythonCatalyst PythonInterpreter ParallelMPI CommonDataModel CommonCore sys)
  find_library(PARAVIEW_${name}_LIBRARY vtk${name}-pv${paraview_version})
  list(APPEND paraview_libraries ${PARAVIEW_${name}_LIBRARY})
  if(NOT PARAVIEW_${name}_LIBRARY AND NOT missing)
    set(missing "ParaView's library vtk${name}")
  endif()
endforeach()

# It must be the Python that ParaView was built with, whichever comes first on PATH.
if(NOT missing)
  get_filename_component(paraview_library_dir ${PARAVIEW_CommonCore_LIBRARY} DIRECTORY)
  file(GLOB wrapping ${paraview_library_dir}/libvtkWrappingPythonCore*-pv${paraview_version}.so)
  string(REGEX MATCH "PythonCore([0-9]+\\.[0-9]+)" ignored "${wrapping}")
  find_library(PARAVIEW_PYTHON_LIBRARY NAMES python${CMAKE_MATCH_1} libpython${CMAKE_MATCH_1}.so.1.0
               HINTS ${paraview_library_dir} NO_SYSTEM_ENVIRONMENT_PATH)
  if(NOT PARAVIEW_PYTHON_LIBRARY)
    set(missing "ParaView's Python library")
  endif()
endif()

if(missing)
  message(STATUS "Building without Catalyst: did not find ${missing} (packages paraview-dev, python3-paraview)")
  return()
endif()

add_library(plasmofront_catalyst MODULE catalyst_adaptor.cc)
target_include_directories(plasmofront_catalyst PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(plasmofront_catalyst SYSTEM PRIVATE ${PARAVIEW_INCLUDE_DIR})
# Python's extension modules expect its symbols in the global scope, though the adaptor uses none of them.
target_link_libraries(plasmofront_catalyst PRIVATE MPI::MPI_CXX ${paraview_libraries}
                      -Wl,--push-state,--no-as-needed ${PARAVIEW_PYTHON_LIBRARY} -Wl,--pop-state)
set_target_properties(plasmofront_catalyst PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/plasmofront-modules)
add_dependencies(plasmofront_program plasmofront_catalyst)
install(TARGETS plasmofront_catalyst LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/plasmofront-modules)
