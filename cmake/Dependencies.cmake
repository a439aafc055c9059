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
  pkg_check_modules(FLAC IMPORTED_TARGET flac>=1.3)
endif()
set(packages yaml-cpp fmt spdlog CLI11 nlohmann_json Eigen3 ZLIB Iconv)
foreach(package IN LISTS packages)
  find_package(${package} QUIET)
endforeach()

# Only Boost's headers are used, and a package of those alone has no file for CMake.
find_path(Boost_INCLUDE_DIR boost/random/sobol.hpp HINTS ${BOOST_ROOT} ${Boost_ROOT} ENV BOOST_ROOT ENV Boost_ROOT
          PATH_SUFFIXES include)
if(Boost_INCLUDE_DIR)
  set(Boost_FOUND ON)
  add_library(Boost::boost INTERFACE IMPORTED)
  target_include_directories(Boost::boost INTERFACE ${Boost_INCLUDE_DIR})
endif()

set(missing "")
foreach(package MPI HDF5 PKG_CONFIG PETSC FFTW XXHASH FLAC Boost ${packages})
  if(NOT ${package}_FOUND)
    list(APPEND missing ${package})
  endif()
endforeach()
if(HDF5_FOUND AND NOT HDF5_IS_PARALLEL AND NOT HDF5_PROVIDES_PARALLEL)  # the second is HDF5 2's name
  list(APPEND missing "an HDF5 built with MPI (HDF5_ROOT chooses one)")
endif()
if(missing)
  list(JOIN missing ", " missing)
  message(FATAL_ERROR "Missing: ${missing}. Install them, load their modules or use environment.yml; "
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

# PETSc's header stops the compiler if it meets another MPI than its own. Say so now, and in words.
include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_LIBRARIES MPI::MPI_CXX PkgConfig::PETSC)
check_cxx_source_compiles("#include <mpi.h>\n#include <petscsys.h>\nint main() {}" PULSEMILL_MPI_SUITS_PETSC)
unset(CMAKE_REQUIRED_LIBRARIES)
if(NOT PULSEMILL_MPI_SUITS_PETSC)
  unset(PULSEMILL_MPI_SUITS_PETSC CACHE)
  message(FATAL_ERROR "PETSc does not compile with the MPI of ${MPI_CXX_COMPILER}, and was likely built with another. "
                      "Choose PETSc's own, in a new build folder: -DMPI_EXECUTABLE_SUFFIX=.openmpi, for example.")
endif()
