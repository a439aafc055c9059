#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/table/table.hpp"

namespace pulsemill {

enum class UnitKind : std::uint8_t { time, flow, pressure, length };

/// The size in SI of the last unit of this kind that is a word of the name, if there is one.
std::optional<double> unit_in(std::string_view name, UnitKind kind);

/// The same, but the unit must end the name.
std::optional<double> unit_ending(std::string_view name, UnitKind kind);

/// For a message: "s, sec, ...".
std::string unit_list(UnitKind kind);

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
