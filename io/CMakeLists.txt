pulsemill_library(pulsemill_io)
target_link_libraries(pulsemill_io
  PUBLIC pulsemill_simulation pulsemill_measurements hdf5::hdf5 MPI::MPI_CXX
  PRIVATE hdf5::hdf5_hl PkgConfig::XXHASH nlohmann_json::nlohmann_json)
