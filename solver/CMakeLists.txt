pulsemill_library(pulsemill_solver)
target_compile_features(pulsemill_solver PUBLIC cxx_std_20)
# Vectors are passed differently by each instruction set, so all that a vectorised function calls must be inlined.
target_compile_options(pulsemill_solver PRIVATE -O3 -ffp-contract=fast)
target_link_libraries(pulsemill_solver PRIVATE PkgConfig::PETSC PkgConfig::FFTW MPI::MPI_CXX)

# GCC ignores PULSEMILL_VECTORISED on the members of a template that the same unit has already used.
set_source_files_properties(periodic/block_equations.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
