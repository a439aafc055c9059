find_package(Threads REQUIRED)

pulsemill_library(pulsemill_io)
target_link_libraries(pulsemill_io
  PUBLIC pulsemill_simulation hdf5::hdf5 MPI::MPI_CXX yaml-cpp::yaml-cpp PkgConfig::MATIO
  PRIVATE hdf5::hdf5_hl PkgConfig::XXHASH nlohmann_json::nlohmann_json Threads::Threads)

# Build configs/ into the library.
set(folder ${PROJECT_SOURCE_DIR}/configs)
set(script ${PROJECT_SOURCE_DIR}/cmake/EmbedConfigs.cmake)
file(GLOB_RECURSE configs CONFIGURE_DEPENDS ${folder}/*.yaml ${folder}/*.csv)
add_custom_command(
  OUTPUT built_in.cpp
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${folder} "-DFILES=${configs}" -DOUTPUT=built_in.cpp -P ${script}
  DEPENDS ${configs} ${script}
  VERBATIM)
target_sources(pulsemill_io PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/built_in.cpp)
