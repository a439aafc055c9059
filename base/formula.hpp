#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/text/messages.hpp"

namespace pulsemill {

/// The text of a formula cannot be read. The message does not say whose text it is.
class FormulaError : public InputError {
 public:
  using InputError::InputError;
};

/// Arithmetic on named variables: numbers, + - * / ^, brackets, min, max, abs, sqrt, exp, log and isnan; the
/// comparisons < <= > >= == !=, which give 1 or 0, and of which the first four chain; and `and`, `or` and `not`.
/// A name may hold dots, and in quotes anything. NaN is an unknown value, so what depends on it is NaN too.
class Formula {
 public:
  /// Gives a variable's place among the values, or throws.
  using Lookup = std::function<std::size_t(const std::string& name)>;

  Formula() : Formula(0) {}
  explicit Formula(double constant) : steps_{{.constant = constant}} {}

  /// Throws FormulaError, saying where the text goes wrong.
  Formula(std::string_view text, const Lookup& lookup);

  double operator()(std::span<const double> values) const;

  [[nodiscard]] bool reads(std::size_t variable) const;

 private:
  class Parser;

  /// An operation on two earlier steps, a variable or a constant. The last step is the result.
  struct Step {
    double (*operation)(double, double) = nullptr;
    std::size_t left = 0, right = 0;
    std::ptrdiff_t variable = -1;
    double constant = 0;
  };

  std::vector<Step> steps_;
};

/// Whether this is a plain name: a letter, then letters, digits and underscores.
bool is_variable_name(std::string_view name);

}  // namespace pulsemill
