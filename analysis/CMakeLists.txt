pulsemill_library(pulsemill_analysis)
target_link_libraries(pulsemill_analysis PUBLIC pulsemill_base)
pulsemill_has_kernels(pulsemill_analysis)

# Apart, so that the linker can put a test's own function in the place of one of its.
set_source_files_properties(indices/heart.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
