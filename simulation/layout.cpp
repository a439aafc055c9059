#include "simulation/layout.hpp"

#include <algorithm>
#include <stdexcept>

namespace pulsemill::simulation {

const Variable* Layout::find(std::string_view name) const {
  for (const Variable& variable : variables) {
    if (variable.quantity.name == name) return &variable;
  }
  return nullptr;
}

const Dimension& Layout::dimension(std::string_view name) const {
  for (const Dimension& axis : dimensions) {
    if (axis.quantity.name == name) return axis;
  }
  throw std::out_of_range("the database has no dimension '" + std::string(name) + "'");
}

std::size_t Layout::row_values(const Variable& variable) const {
  std::size_t count = 1;
  for (const std::string& name : variable.dimensions) count *= dimension(name).size;
  return count;
}

std::size_t Layout::row_bytes(const Variable& variable) const {
  const std::size_t width = variable.type == Type::character ? 1 : variable.type == Type::float64 ? 8 : 4;
  return row_values(variable) * width;
}

std::size_t Layout::row_bytes() const {
  std::size_t bytes = 0;
  for (const Variable& variable : variables) bytes += row_bytes(variable);
  return bytes;
}

bool same_layout(const Layout& a, const Layout& b) {
  return std::equal(a.variables.begin(), a.variables.end(), b.variables.begin(), b.variables.end(),
                    [&](const Variable& x, const Variable& y) {
                      return x.quantity.name == y.quantity.name && x.type == y.type && x.dimensions == y.dimensions &&
                             a.row_values(x) == b.row_values(y);
                    });
}

}  // namespace pulsemill::simulation
