#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "solver/model/quantity.hpp"

namespace pulsemill::simulation {

enum class Status : std::uint8_t { pending = 0, done = 1, failed = 2 };

/// The text variable that says why a subject failed. It is the last of a layout's.
inline constexpr const char* failure_reason_name = "failure_reason";

/// The attribute of subjects that were selected by their values. It holds the formula that they pass.
inline constexpr const char* filter_name = "where";

inline constexpr std::size_t longest_text = 256;  ///< in a text variable, bytes

enum class Type : std::uint8_t { character, int32, float32, float64 };

using Attributes = std::map<std::string, std::string>;

/// A dimension other than `subject`. It has labels, or numbers, or neither.
struct Dimension {
  solver::Quantity quantity;
  std::size_t size = 0;
  std::vector<std::string> labels;
  std::vector<double> values;
};

/// Something stored for every subject. Its first dimension is `subject`.
struct Variable {
  solver::Quantity quantity;
  Type type = Type::float64;
  std::vector<std::string> dimensions;  ///< those after the first
  Attributes attributes;                ///< beside units and long_name
};

/// The named values that each subject of a study has.
struct Layout {
  std::vector<Dimension> dimensions;
  std::vector<Variable> variables;
  Attributes attributes;   ///< of the whole study
  double sample_rate = 0;  ///< Hz

  /// Null if there is none.
  [[nodiscard]] const Variable* find(std::string_view name) const;

  /// Throws std::out_of_range if there is none.
  [[nodiscard]] const Dimension& dimension(std::string_view name) const;

  /// The labels of the dimension `site`, if there is one.
  [[nodiscard]] std::vector<std::string> sites() const;

  /// The values, and the bytes, that one subject has in a variable; and its bytes in all of them.
  [[nodiscard]] std::size_t row_values(const Variable& variable) const;
  [[nodiscard]] std::size_t row_bytes(const Variable& variable) const;
  [[nodiscard]] std::size_t row_bytes() const;

  [[nodiscard]] std::vector<std::string> names() const;
  /// The names of its variables that the other lacks.
  [[nodiscard]] std::vector<std::string> names_not_in(const Layout& other) const;
  /// The same of those to which the other gives another type or shape.
  [[nodiscard]] std::vector<std::string> names_unlike_in(const Layout& other) const;

  /// Leaves only the variables of these names, in this order. A name that it lacks is passed over.
  void keep(const std::vector<std::string>& wanted);
};

}  // namespace pulsemill::simulation
