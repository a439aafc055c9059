pulsemill_library(pulsemill_solver)
target_compile_features(pulsemill_solver PUBLIC cxx_std_20)
# Vectors are passed differently by each instruction set, so all that a vectorised function calls must be inlined.
target_compile_options(pulsemill_solver PRIVATE -O3 -ffp-contract=fast -fno-semantic-interposition)
set_target_properties(pulsemill_solver PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_link_libraries(pulsemill_solver PRIVATE PkgConfig::PETSC PkgConfig::FFTW MPI::MPI_CXX)
