# Two libraries, so that the Python extension needs no HDF5 of ours.
set(stored "(database|export)/")
pulsemill_library(pulsemill_config EXCEPT "^${stored}")
target_link_libraries(pulsemill_config
  PUBLIC pulsemill_simulation pulsemill_measurements PRIVATE Boost::boost PkgConfig::XXHASH nlohmann_json::nlohmann_json)

pulsemill_library(pulsemill_io ONLY "^${stored}")
target_link_libraries(pulsemill_io PUBLIC pulsemill_config hdf5::hdf5 MPI::MPI_CXX
  PRIVATE Eigen3::Eigen hdf5::hdf5_hl ZLIB::ZLIB nlohmann_json::nlohmann_json)
