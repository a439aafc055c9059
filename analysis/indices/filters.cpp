#include "analysis/indices/filters.hpp"

#include <algorithm>
#include <cmath>
#include <string>

namespace pulsemill::analysis {
namespace {

double limit_at(const std::vector<double>& ages, const std::vector<double>& limits, double age) {
  if (ages.size() < 2 || age <= ages.front()) return limits.front();
  if (age >= ages.back()) return limits.back();
  const std::size_t i = std::ranges::upper_bound(ages, age) - ages.begin() - 1;
  if (limits[i] == limits[i + 1]) return limits[i];  // which may be infinite
  return std::lerp(limits[i], limits[i + 1], (age - ages[i]) / (ages[i + 1] - ages[i]));
}

}  // namespace

Verdict judge(const Rule& rule, double value, double age) {
  if (std::isnan(value) || (rule.ages.size() > 1 && std::isnan(age))) return Verdict::missing;
  if (value < limit_at(rule.ages, rule.min, age)) return Verdict::too_low;
  return value > limit_at(rule.ages, rule.max, age) ? Verdict::too_high : Verdict::within;
}

std::vector<solver::Quantity> describe(const Filter& filter) {
  std::string reasons = "first rule broken: 0 = none";
  for (std::size_t i = 0; i < filter.rules.size(); ++i) {
    reasons += "; " + std::to_string(i + 1) + " = " + filter.rules[i].name;
  }
  return {{filter.name, "1", "1 if the subject keeps every rule of this filter, otherwise 0"},
          {filter.name + "_reason", "1", reasons}};
}

}  // namespace pulsemill::analysis
