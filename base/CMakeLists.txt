find_package(Threads REQUIRED)

pulsemill_library(pulsemill_base)
target_link_libraries(pulsemill_base
  PUBLIC pulsemill_solver fmt::fmt PRIVATE yaml-cpp::yaml-cpp Boost::boost Iconv::Iconv Threads::Threads)

# Build configs/ into the library.
set(folder ${PROJECT_SOURCE_DIR}/configs)
set(script ${PROJECT_SOURCE_DIR}/cmake/EmbedConfigs.cmake)
file(GLOB_RECURSE configs CONFIGURE_DEPENDS ${folder}/*.yaml ${folder}/*.csv)
add_custom_command(
  OUTPUT built_in.cpp
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${folder} "-DFILES=${configs}" -DOUTPUT=built_in.cpp -P ${script}
  DEPENDS ${configs} ${script}
  VERBATIM)
target_sources(pulsemill_base PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/built_in.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/built_in.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
