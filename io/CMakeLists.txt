pulsemill_library(pulsemill_io)
target_link_libraries(pulsemill_io
  PUBLIC pulsemill_population pulsemill_analysis hdf5::hdf5 MPI::MPI_CXX yaml-cpp
  PRIVATE hdf5::hdf5_hl PkgConfig::MATIO nlohmann_json::nlohmann_json)
