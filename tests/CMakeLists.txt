find_package(GTest REQUIRED)

# One test program for each source folder, linked to that folder's library and what it may use.
foreach(folder solver population analysis simulation io app)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(sources)
    add_executable(${folder}_tests ${sources})
    target_compile_options(${folder}_tests PRIVATE -O0)
    set_target_properties(${folder}_tests PROPERTIES UNITY_BUILD ${PULSEMILL_UNITY})
    target_link_libraries(${folder}_tests PRIVATE pulsemill_${folder} GTest::gmock GTest::gtest_main)
    add_test(NAME ${folder} COMMAND ${folder}_tests --gtest_brief=1 WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endif()
endforeach()

# The population and analysis tests take their constants from the built-in configs.
foreach(program population_tests analysis_tests)
  if(TARGET ${program})
    target_link_libraries(${program} PRIVATE pulsemill_io)
  endif()
endforeach()
