pulsemill_library(pulsemill_analysis)
target_link_libraries(pulsemill_analysis PUBLIC pulsemill_solver PRIVATE PkgConfig::PETSC MPI::MPI_CXX)
target_compile_options(pulsemill_analysis PRIVATE ${PULSEMILL_KERNEL_OPTIMISATION})
