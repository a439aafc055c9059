# The package of a build tree, for PYTHONPATH=build/python: links to the sources, beside the extension.
set(package ${PROJECT_BINARY_DIR}/python/pulsemill)
file(MAKE_DIRECTORY ${package})
file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/pulsemill pulsemill/*.py pulsemill/*.pyi)
foreach(entry ${entries} py.typed report)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/pulsemill/${entry} ${package}/${entry} SYMBOLIC)
endforeach()

if(NOT pybind11_FOUND)
  return()
endif()
file(GLOB sources CONFIGURE_DEPENDS bindings/*.cpp)
pybind11_add_module(pulsemill_core NO_EXTRAS ${sources})
set_target_properties(pulsemill_core PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} UNITY_BUILD ${PULSEMILL_UNITY})
target_compile_definitions(pulsemill_core PRIVATE PULSEMILL_VERSION="${PROJECT_VERSION}")
target_compile_options(pulsemill_core PRIVATE -O1)
target_link_libraries(pulsemill_core PRIVATE pulsemill_config)
# It shares a process with other copies of HDF5, so it takes no library that it does not use, and shows none of ours.
target_link_options(pulsemill_core PRIVATE ${PULSEMILL_LINK_ONLY_NEEDED} ${PULSEMILL_HIDE_LIBRARIES})
