#include "io/central/columns.hpp"

#include <algorithm>
#include <array>

#include "io/text/words.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::io {
namespace {

using Units = std::vector<std::pair<std::string, double>>;

/// The usual one first.
const Units& units_of(UnitKind kind) {
  constexpr double litre = 1000 * units::ml;
  static const std::array<Units, 4> all{{
      {{"s", 1}, {"sec", 1}, {"seconds", 1}, {"ms", units::ms}},
      {{"ml_s", units::ml},
       {"ml_sec", units::ml},
       {"cm3_s", units::ml},
       {"ml_min", units::ml / units::minute},
       {"l_min", litre / units::minute},
       {"l_s", litre},
       {"m3_s", 1}},
      {{"mmhg", units::mmhg}, {"mm_hg", units::mmhg}, {"kpa", 1000}, {"pa", 1}, {"cmh2o", 98.0665}},
      {{"mm", units::mm}, {"cm", 10 * units::mm}, {"m", 1}},
  }};
  return all[static_cast<std::size_t>(kind)];
}

std::string unit_list(UnitKind kind) {
  std::vector<std::string> names;
  for (const auto& unit : units_of(kind)) names.push_back(unit.first);
  return join(names);
}

}  // namespace

std::optional<UnitColumn> find_unit_column(const Table& table, const std::vector<std::string>& names, UnitKind kind) {
  for (const std::string& name : names) {
    for (const auto& [suffix, size] : units_of(kind)) {
      if (const auto index = table.find(std::string(name).append("_").append(suffix))) return UnitColumn{*index, size};
    }
  }
  for (const std::string& header : table.header()) {
    const std::string folded = fold_name(header) + "_";
    if (std::ranges::any_of(names, [&](const std::string& name) { return folded.starts_with(name + "_"); })) {
      table.fail("the column " + quote(header) + " names no known unit; end its name with one of " + unit_list(kind));
    }
  }
  return std::nullopt;
}

UnitColumn unit_column(const Table& table, const std::vector<std::string>& names, UnitKind kind) {
  if (const auto column = find_unit_column(table, names, kind)) return *column;
  return {table.column(names.front() + "_" + units_of(kind).front().first)};  // throws, showing the header
}

}  // namespace pulsemill::io
