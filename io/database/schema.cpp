#include "io/database/schema.hpp"

#include <algorithm>
#include <array>
#include <iomanip>
#include <sstream>
#include <stdexcept>

namespace pulsemill::io {

const Variable* Schema::find(std::string_view name) const {
  for (const Variable& variable : variables) {
    if (variable.quantity.name == name) return &variable;
  }
  return nullptr;
}

const Dimension& Schema::dimension(std::string_view name) const {
  for (const Dimension& axis : dimensions) {
    if (axis.quantity.name == name) return axis;
  }
  throw std::out_of_range("the database has no dimension '" + std::string(name) + "'");
}

std::size_t Schema::row_values(const Variable& variable) const {
  std::size_t count = 1;
  for (const std::string& name : variable.dimensions) count *= dimension(name).size;
  return count;
}

std::size_t Schema::row_bytes(const Variable& variable) const {
  const std::size_t width = variable.type == Type::character ? 1 : variable.type == Type::float64 ? 8 : 4;
  return row_values(variable) * width;
}

std::size_t Schema::row_bytes() const {
  std::size_t bytes = 0;
  for (const Variable& variable : variables) bytes += row_bytes(variable);
  return bytes;
}

bool same_layout(const Schema& a, const Schema& b) {
  return std::equal(a.variables.begin(), a.variables.end(), b.variables.begin(), b.variables.end(),
                    [&](const Variable& x, const Variable& y) {
                      return x.quantity.name == y.quantity.name && x.type == y.type && x.dimensions == y.dimensions &&
                             a.row_values(x) == b.row_values(y);
                    });
}

double file_size(const Schema& schema, std::uint64_t subjects) {
  constexpr double header = 32e3, per_variable = 1e3, per_label = 64, number_and_status = 13;
  double bytes = header + per_variable * schema.variables.size();
  for (const Dimension& axis : schema.dimensions) bytes += per_label * axis.labels.size() + 8.0 * axis.values.size();
  for (const auto& [name, text] : schema.attributes) bytes += text.size();
  return bytes + (schema.row_bytes() + number_and_status) * static_cast<double>(subjects);
}

std::string size_text(double bytes) {
  constexpr std::array units{"B", "kB", "MB", "GB", "TB", "PB", "EB"};
  std::size_t unit = 0;
  for (; bytes >= 999.5 && unit + 1 < units.size(); ++unit) bytes /= 1000;
  std::ostringstream text;
  text << std::fixed << std::setprecision(unit > 0 && bytes < 9.95 ? 1 : 0) << bytes << ' ' << units[unit];
  return text.str();
}

}  // namespace pulsemill::io
