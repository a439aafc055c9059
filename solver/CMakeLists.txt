pulsemill_library(pulsemill_solver)
target_compile_features(pulsemill_solver PUBLIC cxx_std_20)
pulsemill_has_kernels(pulsemill_solver
  periodic/block_equations.cpp periodic/nonlinear_terms.cpp stepping/flow_equations.cpp)
target_link_libraries(pulsemill_solver PRIVATE PkgConfig::PETSC PkgConfig::FFTW MPI::MPI_CXX ${CMAKE_DL_LIBS})
