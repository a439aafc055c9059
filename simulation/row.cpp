#include "simulation/row.hpp"

#include <limits>

namespace pulsemill::simulation {

RowWriter::RowWriter(const Layout& layout) {
  for (const Variable& variable : layout.variables) {
    positions_.emplace(variable.quantity.name, types_.size());
    names_.push_back(variable.quantity.name);
    types_.push_back(variable.type);
  }
}

void RowWriter::start(const Row& row) {
  row_ = &row;
  for (std::size_t i = 0; i < types_.size(); ++i) {
    if (types_[i] == Type::float32) {
      std::ranges::fill(row.values<float>(i), std::numeric_limits<float>::quiet_NaN());
    } else if (types_[i] == Type::float64) {
      std::ranges::fill(row.values<double>(i), std::numeric_limits<double>::quiet_NaN());
    } else {
      std::ranges::fill(row.places[i], std::byte{0});
    }
  }
}

void RowWriter::set_text(const std::string& name, std::string_view text) const {
  const auto to = values<char>(name);
  std::size_t length = std::min(text.size(), to.size());
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;  // whole UTF-8 characters
  text.copy(to.data(), length);
}

}  // namespace pulsemill::simulation
