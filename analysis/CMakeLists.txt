pulsemill_library(pulsemill_analysis)
target_link_libraries(pulsemill_analysis PUBLIC pulsemill_solver PRIVATE PkgConfig::PETSC PkgConfig::FFTW MPI::MPI_CXX)
target_compile_options(pulsemill_analysis PRIVATE -O3)

add_executable(analysis_benchmark EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/scripts/benchmarks/analysis.cpp)
target_link_libraries(analysis_benchmark PRIVATE pulsemill_io)
