#include "io/config/population/read_changes.hpp"

#include <algorithm>

#include "base/table/unit_columns.hpp"
#include "base/text/words.hpp"
#include "io/config/population/fields.hpp"

namespace pulsemill::io {
namespace {

/// Its values are in the column `value`, or in the one of the change's name.
void read_tabled_change(const ConfigNode& node, population::Change& change, const auto& noted) {
  const Table table = node.table();
  const UnitColumn times = unit_column(table, {"time", "t"}, UnitKind::time);
  const std::optional<std::size_t> named = table.find(change.name);
  const std::size_t values = named ? *named : table.column("value");
  double last = 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const double time = times.si(table, row);
    if (time < last) table.fail(row, "expected a time of " + format_number(last) + " s or later");
    change.times.push_back(noted(node, Formula(last = time)));
    change.values.push_back(noted(node, Formula(table.number(row, values))));
  }
}

}  // namespace

std::vector<population::Change> read_changes(
    const ConfigNode& section, const std::vector<std::string>& axes,
    const std::function<population::Setting(const ConfigNode&, const Formula&)>& noted) {
  if (section.is_list()) section.expected("a map from a name of your choice to each change");
  std::vector<population::Change> changes;
  for (const auto& [name, node] : section.entries()) {
    if (!is_variable_name(name))
      node.fail("a formula cannot read this name; use a letter, then letters, digits or underscores");
    if (std::ranges::count(axes, name) > 0) node.fail("a design factor has this name too; rename one of them");
    node.allow_keys({"time_s", "value", "table"});
    population::Change& change = changes.emplace_back(population::Change{name});
    if (one_key_of(node, {"time_s", "table"}) == "table") {
      if (node["value"]) node["value"].fail("the table gives the values; remove one of the two");
      read_tabled_change(node["table"], change, noted);
      continue;
    }
    for (const ConfigNode& time : node["time_s"].items()) change.times.push_back(noted(time, read_formula(time, axes)));
    for (const ConfigNode& value : node["value"].items())
      change.values.push_back(noted(value, read_formula(value, axes)));
    if (change.times.size() < 2) node["time_s"].expected("a list of two times or more");
    if (change.values.size() != change.times.size()) node["value"].expected("one value for each time");
  }
  return changes;
}

}  // namespace pulsemill::io
