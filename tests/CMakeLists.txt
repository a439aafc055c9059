find_package(GTest REQUIRED)
# matio reads our MAT files back. Its file for pkg-config may ask for one of HDF5's that is not there.
find_library(MATIO_LIBRARY matio REQUIRED)
find_path(MATIO_INCLUDE_DIR matio.h REQUIRED)

# One program has all the tests in C++. ctest runs it in parts, side by side.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(pulsemill_tests ${sources})
target_compile_options(pulsemill_tests PRIVATE -O0 -U_FORTIFY_SOURCE)  # which some libraries define, and which needs -O
set_target_properties(pulsemill_tests PROPERTIES UNITY_BUILD ${PULSEMILL_UNITY} UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(pulsemill_tests PRIVATE pulsemill_app GTest::gmock GTest::gtest_main ${MATIO_LIBRARY})
target_include_directories(pulsemill_tests SYSTEM PRIVATE ${MATIO_INCLUDE_DIR})
foreach(part RANGE 3)
  add_test(NAME part_${part} COMMAND pulsemill_tests --gtest_brief=1 WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(part_${part} PROPERTIES ENVIRONMENT "GTEST_TOTAL_SHARDS=4;GTEST_SHARD_INDEX=${part}")
endforeach()

# The program with two more indices, to show that a later release finishes and merges the files of earlier ones.
set(add_heart_output _ZN9pulsemill8analysis16add_heart_outputERNS0_7ColumnsEdd)
set(built_in_files _ZN9pulsemill14built_in_filesEv)
add_executable(pulsemill_next app/next_release.cpp $<TARGET_OBJECTS:pulsemill>)
target_compile_definitions(pulsemill_next PRIVATE ADD_HEART_OUTPUT="${add_heart_output}" BUILT_IN_FILES="${built_in_files}")
target_link_libraries(pulsemill_next PRIVATE pulsemill_app)
target_link_options(pulsemill_next PRIVATE LINKER:--wrap=${add_heart_output},--wrap=${built_in_files})
