#include "base/formula.hpp"

#include <algorithm>
#include <array>
#include <boost/container/small_vector.hpp>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <optional>

#include "base/text/words.hpp"

namespace pulsemill {
namespace {

constexpr std::size_t longest_formula = 1000;  // it also bounds the depth of recursion

enum Precedence : std::uint8_t { of_or, of_and, of_comparison, of_sum, of_product, of_power };

using Operation = double (*)(double, double);

template <class Function>
double if_known(double a, double b) {
  return std::isunordered(a, b) ? NAN : static_cast<double>(Function{}(a, b));
}

double both(double a, double b) { return a == 0 || b == 0 ? 0 : if_known<std::logical_and<>>(a, b); }
double either(double a, double b) { return std::abs(a) > 0 || std::abs(b) > 0 ? 1 : if_known<std::logical_or<>>(a, b); }

struct Operator {
  std::string_view symbol;
  int precedence;
  Operation operation;
};

/// A symbol comes before those with which it starts.
constexpr auto operators = std::to_array<Operator>({
    {"or", of_or, either},
    {"||", of_or, either},
    {"|", of_or, either},
    {"and", of_and, both},
    {"&&", of_and, both},
    {"&", of_and, both},
    {"<=", of_comparison, if_known<std::less_equal<>>},
    {">=", of_comparison, if_known<std::greater_equal<>>},
    {"==", of_comparison, if_known<std::equal_to<>>},
    {"!=", of_comparison, if_known<std::not_equal_to<>>},
    {"<", of_comparison, if_known<std::less<>>},
    {">", of_comparison, if_known<std::greater<>>},
    {"+", of_sum, [](double a, double b) { return a + b; }},
    {"-", of_sum, [](double a, double b) { return a - b; }},
    {"*", of_product, [](double a, double b) { return a * b; }},
    {"/", of_product, [](double a, double b) { return a / b; }},
    {"^", of_power, [](double a, double b) { return std::pow(a, b); }},
});

struct NamedFunction {
  std::string_view name;
  int arguments;
  Operation operation;
};

constexpr auto functions = std::to_array<NamedFunction>({
    {"min", 2, [](double a, double b) { return std::isnan(b) ? b : std::min(a, b); }},
    {"max", 2, [](double a, double b) { return std::isnan(b) ? b : std::max(a, b); }},
    {"abs", 1, [](double a, double /*unused*/) { return std::abs(a); }},
    {"sqrt", 1, [](double a, double /*unused*/) { return std::sqrt(a); }},
    {"exp", 1, [](double a, double /*unused*/) { return std::exp(a); }},
    {"log", 1, [](double a, double /*unused*/) { return std::log(a); }},
    {"isnan", 1, [](double a, double /*unused*/) { return std::isnan(a) ? 1.0 : 0.0; }},
});

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool is_name_part(char c) { return is_letter(c) || is_digit(c) || c == '_'; }
bool is_quote_mark(char c) { return c == '"' || c == '\'' || c == '`'; }

}  // namespace

/// Precedence climbing. Each function adds the steps of what it reads, and returns the index of their last.
class Formula::Parser {
 public:
  Parser(std::string_view text, const Lookup& lookup) : rest_(text), lookup_(lookup) {}

  std::vector<Step> parse() {
    if (rest_.size() > longest_formula) throw FormulaError("a formula may have 1000 characters at most");
    expression(of_or);
    if (!rest_.empty()) fail("an operator");
    return steps_;
  }

 private:
  std::size_t expression(int weakest) {
    std::size_t left = operand();
    std::optional<std::size_t> compared;  // the b of a < b, which a < b < c compares again
    while (const Operator* found = take_operator(weakest)) {
      const std::size_t right = expression(found->precedence + (found->precedence == of_power ? 0 : 1));
      const bool is_inequality = found->symbol[0] == '<' || found->symbol[0] == '>';
      if (is_inequality && compared) {
        left = add({both, left, add({found->operation, *compared, right})});
      } else {
        left = add({found->operation, left, right});
      }
      compared = is_inequality ? std::optional(right) : std::nullopt;
    }
    return left;
  }

  std::size_t operand() {
    if (take("+")) return expression(of_power);
    if (take("-")) return apply([](double a, double /*unused*/) { return -a; }, expression(of_power));  // -(x^2)
    if (take("(")) return closed_by(")");
    if (!rest_.empty() && is_quote_mark(rest_.front())) return quoted();
    if (!rest_.empty() && is_letter(rest_.front())) return named();
    double number = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), number);
    if (error != std::errc()) fail("a number, a name or '('");
    rest_.remove_prefix(end - rest_.data());
    return add({.constant = number});
  }

  std::size_t quoted() {
    const std::size_t end = rest_.find(rest_.front(), 1);
    if (end == std::string_view::npos) throw FormulaError("the quotation that starts " + quote(rest_) + " has no end");
    const std::string name(rest_.substr(1, end - 1));
    rest_.remove_prefix(end + 1);
    return variable(name);
  }

  std::size_t named() {
    const std::string name(rest_.begin(),
                           std::ranges::find_if_not(rest_, [](char c) { return is_name_part(c) || c == '.'; }));
    rest_.remove_prefix(name.size());
    skip_spaces();
    if (name == "not" && !rest_.empty() && (is_name_part(rest_[0]) || is_quote_mark(rest_[0]) || rest_[0] == '(')) {
      return apply(if_known<std::equal_to<>>, expression(of_comparison));
    }
    if (!take("(")) return variable(name);
    const auto* const function = std::ranges::find(functions, name, &NamedFunction::name);
    if (function == functions.end()) {
      throw FormulaError("the functions are min, max, abs, sqrt, exp, log and isnan, not " + name);
    }
    if (function->arguments == 1) return apply(function->operation, closed_by(")"));
    const std::size_t first = closed_by(","), second = closed_by(")");
    return add({function->operation, first, second});
  }

  std::size_t variable(const std::string& name) {
    return add({.variable = static_cast<std::ptrdiff_t>(lookup_(name))});
  }

  /// The second operand is 0.
  std::size_t apply(Operation operation, std::size_t to) { return add({operation, to, add({})}); }

  std::size_t closed_by(const std::string& symbol) {
    const std::size_t inner = expression(of_or);
    if (!take(symbol)) fail("'" + symbol + "'");
    return inner;
  }

  const Operator* take_operator(int weakest) {
    for (const Operator& candidate : operators) {
      if (candidate.precedence >= weakest && take(candidate.symbol)) return &candidate;
    }
    return nullptr;
  }

  void skip_spaces() { rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\n"), rest_.size())); }

  bool take(std::string_view symbol) {
    skip_spaces();
    if (!rest_.starts_with(symbol)) return false;
    if (is_letter(symbol[0]) && rest_.size() > symbol.size() && is_name_part(rest_[symbol.size()])) return false;
    rest_.remove_prefix(symbol.size());
    return true;
  }

  std::size_t add(const Step& step) {
    steps_.push_back(step);
    return steps_.size() - 1;
  }

  [[noreturn]] void fail(const std::string& expected) const {
    throw FormulaError("expected " + expected + (rest_.empty() ? " at its end" : " before " + quote(rest_)));
  }

  std::string_view rest_;
  const Lookup& lookup_;
  std::vector<Step> steps_;
};

Formula::Formula(std::string_view text, const Lookup& lookup) : steps_(Parser(text, lookup).parse()) {}

bool Formula::reads(std::size_t variable) const {
  return std::ranges::count(steps_, static_cast<std::ptrdiff_t>(variable), &Step::variable) > 0;
}

double Formula::operator()(std::span<const double> values) const {
  boost::container::small_vector<double, 32> results;
  for (const Step& step : steps_) {
    results.push_back(step.operation != nullptr ? step.operation(results[step.left], results[step.right])
                      : step.variable < 0       ? step.constant
                                                : values[step.variable]);
  }
  return results.back();
}

bool is_variable_name(std::string_view name) {
  return !name.empty() && is_letter(name.front()) && std::ranges::all_of(name, is_name_part);
}

}  // namespace pulsemill
