#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/table/table.hpp"
#include "base/units.hpp"

namespace pulsemill {

/// A column whose header ends in its unit, as "aortic_flow_l_min" and "Aortic flow (L/min)" do.
struct UnitColumn {
  std::size_t index = 0;
  double unit = 1;  ///< in SI

  [[nodiscard]] double si(const Table& table, std::size_t row) const { return table.number(row, index) * unit; }
};

/// The column of the first of these names that is there with a known unit.
/// Throws InputError if there is none but one of the names is there without a unit, or with an unknown one.
std::optional<UnitColumn> find_unit_column(const Table& table, const std::vector<std::string>& names, UnitKind kind);

/// The same, but the column must be there.
UnitColumn unit_column(const Table& table, const std::vector<std::string>& names, UnitKind kind);

}  // namespace pulsemill
