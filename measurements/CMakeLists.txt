pulsemill_library(pulsemill_measurements)
target_link_libraries(pulsemill_measurements PUBLIC pulsemill_analysis PRIVATE PkgConfig::PETSC PkgConfig::FLAC MPI::MPI_CXX)
target_compile_options(pulsemill_measurements PRIVATE ${PULSEMILL_KERNEL_OPTIMISATION})
