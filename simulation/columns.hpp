#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "simulation/layout.hpp"

namespace pulsemill::simulation {

/// One number of each subject, under the name that a formula gives it: `SBP_a`, or `Radial.SBP` for an index of a site.
struct Column {
  std::string name;
  const Variable* variable = nullptr;
  std::size_t place = 0, width = 1;  ///< in a row of the variable

  /// `values` are the variable's, for some rows.
  [[nodiscard]] double at(const std::vector<double>& values, std::size_t row) const {
    return values[row * width + place];
  }
};

/// Those of every number of a subject, and then of every number of a site. They hold as long as the layout.
std::vector<Column> columns_of(const Layout& layout);

/// Throws InputError, with the likely meaning, if none of the layout's columns has this name.
const Column& find_column(const std::vector<Column>& columns, const Layout& layout, const std::string& name);

/// What a variable is: an input, index, wave, beat, sensor, fit or solver. Empty if a user has removed the attribute.
std::string role_of(const Variable& variable);

}  // namespace pulsemill::simulation
