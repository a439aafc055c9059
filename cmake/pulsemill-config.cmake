# Gives the target pulsemill::solver. It is a static library, so what it uses is linked too.
include(CMakeFindDependencyMacro)
set(MPI_CXX_SKIP_MPICXX ON)
find_dependency(MPI COMPONENTS CXX)
find_dependency(PkgConfig)
pkg_check_modules(PETSC REQUIRED IMPORTED_TARGET PETSc>=3.18)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3 fftw3f)
include(${CMAKE_CURRENT_LIST_DIR}/pulsemill-targets.cmake)
