cmake_minimum_required(VERSION 3.22)
project(pulsemill VERSION 0.3.0 LANGUAGES C CXX  # FindHDF5 needs C
        DESCRIPTION "MPI batch simulator of arterial pulse waves")

option(PULSEMILL_TESTS "Build the tests, which need GoogleTest" OFF)
option(PULSEMILL_PYTHON_MODULE "Build the Python package's extension, if Python and pybind11 are there" ON)
option(PULSEMILL_NATIVE "Build all of the code for this processor alone, and not only the kernels" OFF)
option(PULSEMILL_UNITY "Compile the files of each top folder as one unit, for speed" ON)
option(PULSEMILL_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

include(GNUInstallDirs)
set(PULSEMILL_PYTHON_FOLDER "" CACHE STRING
    "Where the Python package goes within an installation, if not where its Python would look")
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Python.cmake)

add_subdirectory(solver)
add_subdirectory(base)
add_subdirectory(population)
add_subdirectory(analysis)
add_subdirectory(measurements)
add_subdirectory(simulation)
add_subdirectory(io)
add_subdirectory(app)
if(IS_SYMLINK ${PROJECT_BINARY_DIR}/python)  # in a build folder of version 0.1
  file(REMOVE ${PROJECT_BINARY_DIR}/python)
endif()
add_subdirectory(python)
add_subdirectory(scripts/benchmarks)

if(PULSEMILL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(SKBUILD)
  include(cmake/Wheel.cmake)
else()
  include(cmake/Install.cmake)
endif()
