#include "population/design/formula.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "base/text/messages.hpp"

namespace pulsemill::population {
namespace {

constexpr std::size_t max_length = 1000;  // it also bounds the depth of recursion
constexpr int sign_precedence = 4;        // -x^2 is -(x^2)

struct Operator {
  std::string_view symbol;
  int precedence;
  double (*operation)(double, double);
};

constexpr std::array<Operator, 10> operators{{
    {"<=", 1, [](double a, double b) { return a <= b ? 1.0 : 0.0; }},
    {">=", 1, [](double a, double b) { return a >= b ? 1.0 : 0.0; }},
    {"==", 1, [](double a, double b) { return a == b ? 1.0 : 0.0; }},
    {"<", 1, [](double a, double b) { return a < b ? 1.0 : 0.0; }},
    {">", 1, [](double a, double b) { return a > b ? 1.0 : 0.0; }},
    {"+", 2, [](double a, double b) { return a + b; }},
    {"-", 2, [](double a, double b) { return a - b; }},
    {"*", 3, [](double a, double b) { return a * b; }},
    {"/", 3, [](double a, double b) { return a / b; }},
    {"^", sign_precedence, [](double a, double b) { return std::pow(a, b); }},
}};

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool is_name_part(char c) { return is_letter(c) || (c >= '0' && c <= '9') || c == '_'; }

}  // namespace

/// Precedence climbing. Each function adds the steps of what it reads, and returns the index of their last.
class Formula::Parser {
 public:
  Parser(std::string_view text, const Lookup& lookup) : rest_(text), lookup_(lookup) {}

  std::vector<Step> parse() {
    if (rest_.size() > max_length) throw InputError("a formula may have 1000 characters at most");
    expression(0);
    if (!rest_.empty()) fail("an operator");
    return steps_;
  }

 private:
  std::size_t expression(int weakest) {
    std::size_t left = operand();
    while (const Operator* found = take_operator(weakest)) {
      const std::size_t right = expression(found->symbol == "^" ? found->precedence : found->precedence + 1);
      left = add({found->operation, left, right});
    }
    return left;
  }

  std::size_t operand() {
    if (take("+")) return expression(sign_precedence);
    if (take("-")) {
      const std::size_t inner = expression(sign_precedence);
      return add({[](double a, double /*unused*/) { return -a; }, inner, add({})});
    }
    if (take("(")) return closed_by(")");
    if (!rest_.empty() && is_letter(rest_.front())) return named();
    double number = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), number);
    if (error != std::errc()) fail("a number, a name or '('");
    rest_.remove_prefix(end - rest_.data());
    return add({.constant = number});
  }

  std::size_t named() {
    const std::string name(rest_.begin(), std::ranges::find_if_not(rest_, is_name_part));
    rest_.remove_prefix(name.size());
    if (!take("(")) return add({.variable = static_cast<std::ptrdiff_t>(lookup_(name))});
    if (name != "min" && name != "max") throw InputError("the functions are min and max, not " + name);
    const std::size_t first = closed_by(","), second = closed_by(")");
    if (name == "min") return add({[](double a, double b) { return std::min(a, b); }, first, second});
    return add({[](double a, double b) { return std::max(a, b); }, first, second});
  }

  std::size_t closed_by(const std::string& symbol) {
    const std::size_t inner = expression(0);
    if (!take(symbol)) fail("'" + symbol + "'");
    return inner;
  }

  const Operator* take_operator(int weakest) {
    for (const Operator& candidate : operators) {
      if (candidate.precedence >= weakest && take(candidate.symbol)) return &candidate;
    }
    return nullptr;
  }

  bool take(std::string_view symbol) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\n"), rest_.size()));
    if (!rest_.starts_with(symbol)) return false;
    rest_.remove_prefix(symbol.size());
    return true;
  }

  std::size_t add(const Step& step) {
    steps_.push_back(step);
    return steps_.size() - 1;
  }

  [[noreturn]] void fail(const std::string& expected) const {
    throw InputError("expected " + expected + (rest_.empty() ? " at its end" : " before '" + std::string(rest_) + "'"));
  }

  std::string_view rest_;
  const Lookup& lookup_;
  std::vector<Step> steps_;
};

Formula::Formula(std::string_view text, const Lookup& lookup) : steps_(Parser(text, lookup).parse()) {}

bool Formula::reads(std::size_t variable) const {
  return std::ranges::count(steps_, static_cast<std::ptrdiff_t>(variable), &Step::variable) > 0;
}

double Formula::evaluate(std::size_t index, std::span<const double> values) const {
  const Step& step = steps_[index];
  if (step.operation != nullptr) return step.operation(evaluate(step.left, values), evaluate(step.right, values));
  return step.variable < 0 ? step.constant : values[step.variable];
}

bool is_variable_name(std::string_view name) {
  return !name.empty() && is_letter(name.front()) && std::ranges::all_of(name, is_name_part);
}

}  // namespace pulsemill::population
