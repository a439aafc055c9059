#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "io/config/fit/targets.hpp"

namespace pulsemill::io {

/// What each column of a table of measurements holds. Their order here does not depend on the table's.
struct MeasuredColumns {
  struct OfTarget {
    std::size_t column = 0;
    Target target;
  };
  struct OfAxis {
    std::size_t column = 0, axis = 0;
  };
  std::optional<std::size_t> id;
  std::vector<OfAxis> axes;
  std::vector<OfTarget> scalars, waves;
};

/// Throws InputError for a column that is no target, no axis, no id and none of `ignored`.
MeasuredColumns find_columns(const Table& table, const TargetReader& targets, const std::vector<solver::Quantity>& axes,
                             const std::vector<std::string>& ignored);

}  // namespace pulsemill::io
