#include "base/table/unit_columns.hpp"

#include <algorithm>

#include "base/text/words.hpp"

namespace pulsemill {

std::optional<UnitColumn> find_unit_column(const Table& table, const std::vector<std::string>& names, UnitKind kind) {
  for (const std::string& name : names) {
    for (const Unit& unit : units_of(kind)) {
      if (const auto index = table.find(std::string(name).append("_").append(unit.suffix)))
        return UnitColumn{*index, unit.size};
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
  return {table.column((names.front() + "_").append(usual_unit(kind).suffix))};  // throws, showing the header
}

}  // namespace pulsemill
