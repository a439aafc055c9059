#pragma once

#include <hdf5.h>

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <map>
#include <vector>

namespace pulsemill::io::h5 {

/// Texts and the lists of a variable's dimensions lie in HDF5's global heap, the one part of the metadata that has no
/// checksum. The library trusts the lengths in it, so one changed bit can crash or hang the program. Check an object
/// here before the library reads its values of variable length. Both checks throw h5::Error.
class GlobalHeap {
 public:
  explicit GlobalHeap(const std::filesystem::path& path);

  void check_attributes(hid_t object);
  /// Of a dataset of texts.
  void check_values(hid_t dataset);

 private:
  struct Reference;
  using Sizes = std::map<std::uint64_t, std::uint64_t>;  // of a collection's objects in bytes, by their indices

  void check_references(const std::vector<Reference>& references, hid_t type);
  const Sizes& collection_at(std::uint64_t address);
  std::uint64_t number_at(std::uint64_t address, std::size_t bytes);

  std::ifstream file_;
  std::map<std::uint64_t, Sizes> collections_;  // by their addresses
};

}  // namespace pulsemill::io::h5
