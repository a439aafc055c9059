#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "solver/model/quantity.hpp"

namespace pulsemill::analysis {

/// Receives indices one by one, so that the name, unit, meaning and formula of each stand together in one place.
/// It always keeps the values. It keeps the descriptions only when it is given a list for them.
class Columns {
 public:
  /// Pieces of text, which are joined only for a description.
  struct Text {
    Text(const char* whole) : pieces{whole} {}
    Text(std::string_view first, std::string_view second, std::string_view third = {}) : pieces{first, second, third} {}
    [[nodiscard]] std::string joined() const { return std::string(pieces[0]).append(pieces[1]).append(pieces[2]); }
    std::string_view pieces[3];
  };

  explicit Columns(std::vector<double>& values, std::vector<solver::Quantity>* quantities = nullptr)
      : values_(values), quantities_(quantities) {
    values_.clear();
  }

  [[gnu::always_inline]] void add(const Text& name, std::string_view units, const Text& long_name, double value) {
    values_.push_back(value);
    if (quantities_ != nullptr) describe(name, units, long_name);
  }

 private:
  [[gnu::cold, gnu::noinline]] void describe(Text name, std::string_view units, Text long_name) {
    quantities_->push_back({name.joined(), std::string(units), long_name.joined()});
  }

  std::vector<double>& values_;
  std::vector<solver::Quantity>* quantities_;
};

/// The descriptions of the columns that a function adds.
template <class Function>
std::vector<solver::Quantity> describe_columns(const Function& add) {
  std::vector<double> values;
  std::vector<solver::Quantity> quantities;
  Columns columns(values, &quantities);
  add(columns);
  return quantities;
}

/// Their names alone.
template <class Function>
std::set<std::string> name_columns(const Function& add) {
  std::set<std::string> names;
  for (const solver::Quantity& quantity : describe_columns(add)) names.insert(quantity.name);
  return names;
}

}  // namespace pulsemill::analysis
