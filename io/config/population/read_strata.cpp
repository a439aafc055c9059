#include "io/config/population/read_strata.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "analysis/indices/pulse_indices.hpp"
#include "base/text/words.hpp"

namespace pulsemill::io {
namespace {

using population::CorrelatedAxes;

/// One number stands for all ages, and one list for both sexes.
std::vector<double> read_knots(const ConfigNode& node, const CorrelatedAxes& correlated, Range range) {
  if (!node) node.expected("a number, or one for each of design.correlated.ages");
  const std::vector<ConfigNode> items = node.items();
  const bool has_sexes = std::ranges::any_of(items, &ConfigNode::is_list);
  if (has_sexes && !correlated.by_sex) node.fail("a list for each sex needs `by: female` in design.correlated");
  if (has_sexes && items.size() != 2) node.expected("two lists, for men and then for women");

  const std::size_t ages = correlated.ages.size();
  std::vector<double> knots;
  for (std::size_t sex = 0; knots.size() < correlated.knots(); ++sex) {
    const ConfigNode& given = has_sexes ? items[sex] : node;
    std::vector<double> values = given.numbers(range);
    if (values.size() == 1) values.resize(ages, values.front());
    if (values.size() != ages) given.expected("one number, or one for each of design.correlated.ages");
    knots.insert(knots.end(), values.begin(), values.end());
  }
  return knots;
}

population::Triangle read_factor(const ConfigNode& section, const std::vector<std::string>& names) {
  section.allow_keys(names);
  population::Triangle correlations;
  for (const std::string& name : names) {
    const std::size_t before = correlations.size();
    std::vector<double> row = section[name].numbers(Range::between(-1, 1));
    if (section[name] && row.size() != before) {
      section[name].expected("one number for each of the " + std::to_string(before) +
                             " design factors before it (to make one constant, keep it and give it log_sd: 0)");
    }
    row.resize(before);
    correlations.push_back(std::move(row));
  }
  population::Triangle factor = population::cholesky_factor(correlations);
  if (factor.size() < names.size()) {
    section[names[factor.size()]].fail(
        "the correlation matrix is not positive definite, so no population has these correlations together with those "
        "above; bring some nearer to 0");
  }
  return factor;
}

}  // namespace

population::Stratum read_age_and_sex(const ConfigNode& item, Range ages) {
  const std::vector<double> ends = item["age"].numbers(ages);
  if (ends.empty() || ends.size() > 2 || ends.front() > ends.back()) item["age"].expected("[youngest, oldest]");
  return {ends.front(), ends.back(), item["female"].number(Range::between(0, 1))};
}

std::vector<population::Stratum> read_strata(const ConfigNode& list, Range ages) {
  std::vector<population::Stratum> strata;
  if (list && (!list.is_list() || list.items().empty())) {
    list.expected("a list of strata, such as [{age: [25, 75], female: 0.5, share: 1}]");
  }
  for (const ConfigNode& item : list.items()) {
    item.allow_keys({"age", "female", "share"});
    strata.push_back(read_age_and_sex(item, ages));
    strata.back().share = item["share"].number(Range::positive_up_to(1e15));
  }
  return strata;
}

std::vector<population::Stratum> of_one_sex(std::vector<population::Stratum> strata, const ConfigNode& axis) {
  const std::vector<double> levels = axis.is_map() ? std::vector<double>{} : axis.numbers();
  if (levels != std::vector{0.0} && levels != std::vector{1.0}) {
    axis.fail("design.strata gives the share of women; to keep one sex, give 1 for women or 0 for men");
  }
  const double female = levels.front();
  for (population::Stratum& stratum : strata) {
    stratum.share *= female == 1 ? stratum.female : 1 - stratum.female;
    stratum.female = female;
  }
  std::erase_if(strata, [](const population::Stratum& stratum) { return stratum.share == 0; });
  if (strata.empty()) axis.fail("no stratum has people of this sex");
  return strata;
}

CorrelatedAxes read_correlated(const ConfigNode& section) {
  CorrelatedAxes correlated{.ages = {0}};
  if (!section) return correlated;
  section.allow_keys({"ages", "by", "axes", "correlations"});
  if (section["ages"]) correlated.ages = section["ages"].numbers();
  if (correlated.ages.empty() ||
      std::ranges::adjacent_find(correlated.ages, std::greater_equal()) != correlated.ages.end()) {
    section["ages"].expected("ages that rise");
  }
  correlated.by_sex = section["by"] && section["by"].choice({"female"}) == 0;
  for (const auto& [name, node] : section["axes"].entries()) {
    node.allow_keys({"median", "log_sd"});
    CorrelatedAxes::Axis& axis = correlated.axes.emplace_back();
    axis.name = name;
    axis.log_median =
        read_knots(node["median"], correlated, name == "height_m" ? analysis::body_heights : Range::positive());
    for (double& median : axis.log_median) median = std::log(median);
    axis.log_sd = read_knots(node["log_sd"], correlated, Range::between(0, 2));
  }
  if (correlated.axes.empty())
    section["axes"].expected("some design factors, such as {height_m: {median: 1.7, log_sd: 0.04}}");
  correlated.factor = read_factor(section["correlations"], section["axes"].keys());
  return correlated;
}

}  // namespace pulsemill::io
