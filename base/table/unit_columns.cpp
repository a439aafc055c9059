#include "base/table/unit_columns.hpp"

#include <algorithm>
#include <array>

#include "base/text/words.hpp"
#include "solver/model/units.hpp"

namespace pulsemill {
namespace {

using Units = std::vector<std::pair<std::string, double>>;

/// The usual one first.
const Units& units_of(UnitKind kind) {
  constexpr double litre = 1000 * units::ml;
  static const std::array<Units, 4> all{{
      {{"s", 1},
       {"sec", 1},
       {"secs", 1},
       {"seconds", 1},
       {"ms", units::ms},
       {"msec", units::ms},
       {"millis", units::ms},
       {"milliseconds", units::ms},
       {"us", 1e-6},
       {"ns", 1e-9},
       {"min", units::minute}},
      {{"ml_s", units::ml},
       {"ml_sec", units::ml},
       {"cm3_s", units::ml},
       {"ml_min", units::ml / units::minute},
       {"l_min", litre / units::minute},
       {"l_s", litre},
       {"m3_s", 1}},
      {{"mmhg", units::mmhg},
       {"mm_hg", units::mmhg},
       {"torr", units::mmhg},
       {"kpa", 1000},
       {"hpa", 100},
       {"pa", 1},
       {"mbar", 100},
       {"bar", 1e5},
       {"cmh2o", 98.0665},
       {"cm_h2o", 98.0665},
       {"psi", 6894.757},
       {"dyn_cm2", 0.1}},
      {{"mm", units::mm}, {"cm", 10 * units::mm}, {"m", 1}},
  }};
  return all[static_cast<std::size_t>(kind)];
}

}  // namespace

std::string unit_list(UnitKind kind) {
  std::vector<std::string> names;
  for (const auto& unit : units_of(kind)) names.push_back(unit.first);
  return join(names);
}

std::optional<double> unit_in(std::string_view name, UnitKind kind) {
  const std::string words = "_" + fold_name(name) + "_";
  std::optional<double> found;
  std::size_t latest = 0;
  for (const auto& [unit, size] : units_of(kind)) {
    const std::size_t at = words.rfind("_" + unit + "_");
    if (at == std::string::npos || at < latest) continue;
    latest = at;
    found = size;
  }
  return found;
}

std::optional<double> unit_ending(std::string_view name, UnitKind kind) {
  const std::string words = "_" + fold_name(name);
  for (const auto& [unit, size] : units_of(kind)) {
    if (words.ends_with("_" + unit)) return size;
  }
  return std::nullopt;
}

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

}  // namespace pulsemill
