cmake_minimum_required(VERSION 3.22)
project(pulsemill VERSION 0.2.0 LANGUAGES C CXX  # FindHDF5 needs C
        DESCRIPTION "MPI batch simulator of arterial pulse waves")

option(PULSEMILL_TESTS "Build the tests, which need GoogleTest" OFF)
option(PULSEMILL_NATIVE "Build for this processor alone, instead of choosing the vector code at start-up" OFF)
option(PULSEMILL_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(solver)
add_subdirectory(population)
add_subdirectory(analysis)
add_subdirectory(io)
add_subdirectory(app)
add_subdirectory(scripts/benchmarks)

if(PULSEMILL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

include(cmake/Install.cmake)
