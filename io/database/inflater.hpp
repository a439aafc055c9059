#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <vector>

#include "io/database/chunks.hpp"

namespace pulsemill::io::h5 {

/// Reads rows of many compressed variables, and inflates them on several threads. It keeps each variable's last band,
/// as the next rows mostly lie in it too.
class Inflater {
 public:
  struct Request {
    const RowDataset* dataset;
    std::byte* values;
  };

  /// Variables that are stored in another way are read by HDF5. Throws h5::Error.
  void read(const std::vector<Request>& requests, Interval rows, std::size_t threads);

 private:
  struct Known {
    std::optional<Chunks> chunks;
    std::uint64_t first_row = 0;
    std::vector<std::byte> band;  // empty for none
  };
  std::map<const RowDataset*, Known> known_;
};

}  // namespace pulsemill::io::h5
