#include "simulation/sensitivity/outputs.hpp"

#include <algorithm>
#include <iterator>

#include "base/text/words.hpp"

namespace pulsemill::simulation::sensitivity {
namespace {

void add_waves(const Layout& layout, std::vector<Column>& columns) {
  const std::vector<std::string> sites = layout.sites();
  for (const Variable& variable : layout.variables) {
    if (!is_wave(variable)) continue;
    const std::size_t room = layout.dimension("sample").size, width = layout.row_values(variable);
    if (variable.dimensions.size() == 1) columns.push_back({variable.quantity.name, &variable, 0, width});
    for (std::size_t site = 0; variable.dimensions.size() > 1 && site < sites.size(); ++site) {
      columns.push_back({sites[site] + '.' + variable.quantity.name, &variable, site * room, width});
    }
  }
}

void require_function_of_inputs(const Study& study, const Layout& layout, const Variable& variable) {
  if (!is_wave(variable)) return;
  const std::string& name = variable.quantity.name;
  if (std::ranges::any_of(study.sensors, [&](const Sensor& sensor) { return sensor.quantity().name == name; })) {
    throw InputError(quote(name) + " is a sensor's signal, whose noise is not an input; choose the signal it measures");
  }
  if (layout.find("period") == nullptr || layout.find("samples") == nullptr) {
    throw InputError("the wave " + quote(name) + " needs the variables period and samples beside it");
  }
}

}  // namespace

bool is_wave(const Variable& variable) {
  return !variable.dimensions.empty() && variable.dimensions.back() == "sample";
}

std::vector<Column> choose_outputs(const Study& study, const Layout& layout, const std::vector<std::string>& names) {
  std::vector<Column> known = columns_of(layout), chosen;
  add_waves(layout, known);
  const auto add_all = [&](const auto& is_wanted) {
    std::ranges::copy_if(known, std::back_inserter(chosen), [&](const Column& column) {
      return is_wanted(column) && std::ranges::count(chosen, column.name, &Column::name) == 0;
    });
  };
  for (const std::string& name : names) {
    const Variable* variable = layout.find(name);
    if (std::ranges::count(known, variable, &Column::variable) > 0) {
      add_all([&](const Column& column) { return column.variable == variable; });
    } else {
      const Column& named = find_column(known, layout, name);
      add_all([&](const Column& column) { return &column == &named; });
    }
  }
  const auto is_index = [](const Column& column) { return role_of(*column.variable) == "index"; };
  if (chosen.empty())
    add_all([&](const Column& column) { return is_index(column) && column.variable->dimensions.empty(); });
  if (chosen.empty()) add_all(is_index);
  if (chosen.empty()) throw InputError("the database has no index; name a wave, such as Radial.pressure");
  for (const Column& column : chosen) require_function_of_inputs(study, layout, *column.variable);
  return chosen;
}

}  // namespace pulsemill::simulation::sensitivity
