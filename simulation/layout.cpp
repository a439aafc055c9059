#include "simulation/layout.hpp"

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

std::vector<std::string> Layout::sites() const {
  for (const Dimension& axis : dimensions) {
    if (axis.quantity.name == "site") return axis.labels;
  }
  return {};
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

std::vector<std::string> Layout::names() const { return names_not_in({}); }

std::vector<std::string> Layout::names_not_in(const Layout& other) const {
  std::vector<std::string> lacking;
  for (const Variable& variable : variables) {
    if (other.find(variable.quantity.name) == nullptr) lacking.push_back(variable.quantity.name);
  }
  return lacking;
}

std::vector<std::string> Layout::names_unlike_in(const Layout& other) const {
  std::vector<std::string> unlike;
  for (const Variable& own : variables) {
    const Variable* theirs = other.find(own.quantity.name);
    if (theirs != nullptr && (theirs->type != own.type || theirs->dimensions != own.dimensions ||
                              other.row_values(*theirs) != row_values(own))) {
      unlike.push_back(own.quantity.name);
    }
  }
  return unlike;
}

void Layout::keep(const std::vector<std::string>& wanted) {
  std::vector<Variable> kept;
  for (const std::string& name : wanted) {
    if (const Variable* variable = find(name)) kept.push_back(*variable);
  }
  variables = std::move(kept);
}

}  // namespace pulsemill::simulation
