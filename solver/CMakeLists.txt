pulsemill_library(pulsemill_solver)
target_compile_features(pulsemill_solver PUBLIC cxx_std_20)
target_compile_options(pulsemill_solver PRIVATE ${PULSEMILL_KERNEL_OPTIONS})
target_link_libraries(pulsemill_solver PRIVATE PkgConfig::PETSC PkgConfig::FFTW MPI::MPI_CXX ${CMAKE_DL_LIBS})

# These two take longest, and so compile beside the rest of their folder.
set_source_files_properties(periodic/block_equations.cpp periodic/nonlinear_terms.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
