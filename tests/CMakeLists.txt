find_package(GTest REQUIRED)
pkg_check_modules(MATIO REQUIRED IMPORTED_TARGET matio)  # reads our MAT files back

# One test program for each source folder, linked to that folder's library and what it may use.
foreach(folder solver base population analysis measurements simulation io app)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(sources)
    add_executable(${folder}_tests ${sources})
    target_compile_options(${folder}_tests PRIVATE -O0)
    set_target_properties(${folder}_tests PROPERTIES UNITY_BUILD ${PULSEMILL_UNITY} UNITY_BUILD_BATCH_SIZE 0)
    target_link_libraries(${folder}_tests PRIVATE pulsemill_${folder} GTest::gmock GTest::gtest_main)
    add_test(NAME ${folder} COMMAND ${folder}_tests --gtest_brief=1 WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endif()
endforeach()

target_link_libraries(io_tests PRIVATE PkgConfig::MATIO)

# The program with two more indices, to show that a later release finishes and merges the files of earlier ones.
set(add_heart_output _ZN9pulsemill8analysis16add_heart_outputERNS0_7ColumnsEdd)
set(built_in_files _ZN9pulsemill14built_in_filesEv)
add_executable(pulsemill_next app/next_release.cpp $<TARGET_OBJECTS:pulsemill>)
target_compile_definitions(pulsemill_next PRIVATE ADD_HEART_OUTPUT="${add_heart_output}" BUILT_IN_FILES="${built_in_files}")
target_link_libraries(pulsemill_next PRIVATE pulsemill_app)
target_link_options(pulsemill_next PRIVATE LINKER:--wrap=${add_heart_output},--wrap=${built_in_files})

# The population and analysis tests take their constants from the built-in configs.
foreach(program population_tests analysis_tests measurements_tests)
  if(TARGET ${program})
    target_link_libraries(${program} PRIVATE pulsemill_io)
  endif()
endforeach()
