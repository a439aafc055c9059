#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pulsemill::population {

/// Arithmetic on named variables: numbers, + - * / ^, brackets, min(a, b), max(a, b), and the comparisons
/// < <= > >= ==, which give 1 or 0.
class Formula {
 public:
  /// Gives a variable's place among the values, or throws.
  using Lookup = std::function<std::size_t(const std::string& name)>;

  Formula() : Formula(0) {}
  explicit Formula(double constant) : steps_{{.constant = constant}} {}

  /// Throws InputError, saying where the text goes wrong.
  Formula(std::string_view text, const Lookup& lookup);

  double operator()(std::span<const double> values) const { return evaluate(steps_.size() - 1, values); }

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

  [[nodiscard]] double evaluate(std::size_t index, std::span<const double> values) const;

  std::vector<Step> steps_;
};

/// Whether a formula can refer to this name: a letter, then letters, digits and underscores.
bool is_variable_name(std::string_view name);

}  // namespace pulsemill::population
