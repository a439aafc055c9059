#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "simulation/layout.hpp"
#include "solver/model/failure.hpp"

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

/// Fills rows by the names of their variables. A name that the layout lacks is passed over.
class RowWriter {
 public:
  explicit RowWriter(const Layout& layout);

  /// Turns to this row, which must outlive its use. Makes every number NaN, or 0 if it is an integer, and texts empty.
  void start(const Row& row);

  /// T must be the variable's type. Empty if there is no such variable.
  template <class T>
  [[nodiscard]] std::span<T> values(const std::string& name) const {
    const std::size_t place = position(name);
    return place == names_.size() ? std::span<T>() : row_->values<T>(place);
  }

  void set(const std::string& name, double value) const { std::ranges::fill(values<double>(name), value); }
  void set_integer(const std::string& name, long value) const { std::ranges::fill(values<std::int32_t>(name), value); }
  void set_text(const std::string& name, std::string_view text) const;

  /// `from` has `lines` equal runs of values for each quantity in turn, such as one for each site. Each goes to the
  /// start of its line in the variable.
  template <class T>
  void set_all(const std::vector<solver::Quantity>& quantities, const std::vector<T>& from,
               std::size_t lines = 1) const {
    std::size_t next = names_.size();  // the layout mostly has them in the same order, which saves the search
    for (std::size_t k = 0; k < quantities.size(); ++k) {
      const std::string& name = quantities[k].name;
      const std::size_t place = next < names_.size() && names_[next] == name ? next : position(name);
      if (place == names_.size()) continue;
      next = place + 1;
      const std::span<T> to = row_->values<T>(place);
      if (to.empty()) continue;
      const std::size_t length = from.size() / (quantities.size() * lines), room = to.size() / lines;
      if (length > room) throw solver::SubjectFailure("'" + name + "' has more values than there is room for");
      for (std::size_t line = 0; line < lines; ++line) {
        std::copy_n(from.data() + (k * lines + line) * length, length, to.data() + line * room);
      }
    }
  }

 private:
  /// One past the last if there is no such variable.
  [[nodiscard]] std::size_t position(const std::string& name) const {
    const auto found = positions_.find(name);
    return found == positions_.end() ? names_.size() : found->second;
  }

  std::vector<std::string> names_;
  std::vector<Type> types_;
  std::unordered_map<std::string, std::size_t> positions_;
  const Row* row_ = nullptr;
};

}  // namespace pulsemill::simulation
