# Built on request: cmake --build build --target solver_benchmark
foreach(name analysis baseline dispatch solver)
  add_executable(${name}_benchmark EXCLUDE_FROM_ALL ${name}.cpp)
  target_link_libraries(${name}_benchmark PRIVATE pulsemill_app)
endforeach()
pulsemill_has_kernels(solver_benchmark)
target_compile_options(baseline_benchmark PRIVATE -O3 -march=native -ffp-contract=fast)
