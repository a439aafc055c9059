#pragma once

#include <cstdint>
#include <string>

#include "io/database/reader.hpp"

namespace pulsemill::app {

/// The indices that are NaN in the subjects that are done.
struct MissingIndices {
  std::uint64_t missing = 0, values = 0;
  std::string of_points;  ///< a line for each group that is NaN because a beat lacks one of its points
  std::string others;
};

MissingIndices find_missing_indices(const io::Reader& file);

}  // namespace pulsemill::app
