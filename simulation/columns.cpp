#include "simulation/columns.hpp"

#include <algorithm>

#include "base/text/messages.hpp"
#include "base/text/words.hpp"

namespace pulsemill::simulation {

std::vector<Column> columns_of(const Layout& layout) {
  std::vector<Column> columns;
  for (const Variable& variable : layout.variables) {
    if (variable.dimensions.empty()) columns.push_back({variable.quantity.name, &variable});
  }
  const std::vector<std::string> sites = layout.sites();
  for (const Variable& variable : layout.variables) {
    if (variable.dimensions != std::vector<std::string>{"site"}) continue;
    for (std::size_t site = 0; site < sites.size(); ++site) {
      columns.push_back({sites[site] + '.' + variable.quantity.name, &variable, site, sites.size()});
    }
  }
  return columns;
}

const Column& find_column(const std::vector<Column>& columns, const Layout& layout, const std::string& name) {
  if (const auto found = std::ranges::find(columns, name, &Column::name); found != columns.end()) return *found;
  if (const Variable* variable = layout.find(name)) {
    const auto of_site = std::ranges::find(columns, variable, &Column::variable);
    throw InputError(quote(name) + (of_site == columns.end()
                                        ? " is not one number for each subject"
                                        : " has a value at each site; name one, as in " + of_site->name));
  }
  std::vector<std::string> names;
  names.reserve(columns.size());
  for (const Column& column : columns) names.push_back(column.name);
  throw InputError("the database has no " + quote(name) + "; " +
                   did_you_mean(name, names).value_or("it has " + some_of(names, 24)));
}

std::string role_of(const Variable& variable) {
  const auto role = variable.attributes.find("role");
  return role == variable.attributes.end() ? "" : role->second;
}

}  // namespace pulsemill::simulation
