#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "simulation/layout.hpp"

namespace pulsemill::simulation {

/// Where one subject's values go: a place for each variable of a layout, in its order. The memory is the caller's.
struct Row {
  std::vector<std::span<std::byte>> places;

  /// T must be the variable's type.
  template <class T>
  [[nodiscard]] std::span<T> values(std::size_t variable) const {
    return {reinterpret_cast<T*>(places[variable].data()), places[variable].size() / sizeof(T)};
  }
};

/// A row with memory of its own.
class OwnRow : public Row {
 public:
  explicit OwnRow(const Layout& layout) {
    for (const Variable& variable : layout.variables)
      places.emplace_back(memory_.emplace_back(layout.row_bytes(variable)));
  }
  OwnRow(const OwnRow&) = delete;
  OwnRow& operator=(const OwnRow&) = delete;

 private:
  std::vector<std::vector<std::byte>> memory_;
};

}  // namespace pulsemill::simulation
