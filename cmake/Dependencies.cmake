# Everything is looked for first, so that one message lists all that is missing.
set(MPI_CXX_SKIP_MPICXX ON)
set(HDF5_PREFER_PARALLEL ON)
find_package(MPI COMPONENTS CXX)
find_package(HDF5 COMPONENTS C HL)
find_package(PkgConfig)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(PETSC IMPORTED_TARGET PETSc>=3.18)
  pkg_check_modules(FFTW IMPORTED_TARGET fftw3 fftw3f)
  pkg_check_modules(XXHASH IMPORTED_TARGET libxxhash>=0.8)
endif()
if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)  # Boost's own package file
endif()
foreach(package yaml-cpp fmt spdlog CLI11 nlohmann_json Boost Eigen3 ZLIB)
  find_package(${package} QUIET)
endforeach()

set(missing "")
foreach(package MPI HDF5 PKG_CONFIG PETSC FFTW XXHASH yaml-cpp fmt spdlog CLI11 nlohmann_json Boost Eigen3 ZLIB)
  if(NOT ${package}_FOUND)
    list(APPEND missing ${package})
  endif()
endforeach()
if(HDF5_FOUND AND NOT HDF5_IS_PARALLEL)
  list(APPEND missing "an HDF5 built with MPI (HDF5_ROOT chooses one)")
endif()
if(missing)
  list(JOIN missing ", " missing)
  message(FATAL_ERROR "Missing: ${missing}. Install them or load their modules; "
                      "docs/reference/install.md has the versions.")
endif()

if(NOT TARGET yaml-cpp::yaml-cpp)  # before 0.8
  add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)
endif()

# A shared PETSc is loaded on demand, by the name that the linker would give it; see solver/petsc/library.hpp.
string(REGEX MATCH "^[0-9]+\\.[0-9]+" petsc_series "${PETSC_VERSION}")
list(GET PETSC_LINK_LIBRARIES 0 petsc_library)
if(EXISTS "${petsc_library}.${petsc_series}")
  set(PULSEMILL_PETSC_PATH "${petsc_library}.${petsc_series}")
  cmake_path(GET PULSEMILL_PETSC_PATH FILENAME petsc_name)
  target_compile_definitions(PkgConfig::PETSC INTERFACE PULSEMILL_PETSC_LIBRARY="${petsc_name}")
endif()

include(CheckCXXSymbolExists)
set(CMAKE_REQUIRED_LIBRARIES MPI::MPI_CXX)
check_cxx_symbol_exists(OMPI_MAJOR_VERSION mpi.h PULSEMILL_MPI_IS_OPEN_MPI)
if(NOT PULSEMILL_MPI_IS_OPEN_MPI)
  message(WARNING "pulsemill's own launcher is made for Open MPI. With this MPI, start the ranks yourself with mpiexec.")
endif()

# PETSc's header stops the compiler if it meets another MPI than its own. Say so now, and in words.
include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_LIBRARIES MPI::MPI_CXX PkgConfig::PETSC)
check_cxx_source_compiles("#include <mpi.h>\n#include <petscsys.h>\nint main() {}" PULSEMILL_MPI_SUITS_PETSC)
unset(CMAKE_REQUIRED_LIBRARIES)
if(NOT PULSEMILL_MPI_SUITS_PETSC)
  unset(PULSEMILL_MPI_SUITS_PETSC CACHE)
  message(FATAL_ERROR "PETSc does not compile with the MPI of ${MPI_CXX_COMPILER}, and was likely built with another. "
                      "Choose PETSc's own, in a new build folder: -DMPI_CXX_COMPILER=mpicxx.openmpi, for example.")
endif()
