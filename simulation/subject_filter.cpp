#include "simulation/subject_filter.hpp"

#include <algorithm>
#include <cmath>

namespace pulsemill::simulation {

SubjectFilter::SubjectFilter(std::string_view formula, const Results& results) : results_(results) {
  const std::vector<Column> known = columns_of(results.layout);
  formula_ = Formula(formula, [&](const std::string& name) -> std::size_t {
    if (name == "subject") return 0;
    columns_.push_back(find_column(known, results.layout, name));
    return columns_.size();
  });
}

SubjectFilter::Outcome SubjectFilter::apply() const {
  constexpr std::uint64_t rows_at_once = 1 << 14;
  Outcome outcome;
  std::vector<Interval> passed;
  std::vector<double> point(1 + columns_.size());
  for (std::uint64_t first = 0; first < results_.status.size(); first += rows_at_once) {
    const Interval rows{first, std::min(rows_at_once, results_.status.size() - first)};
    std::vector<std::vector<double>> values;
    values.reserve(columns_.size());
    for (const Column& column : columns_) values.push_back(results_.numbers(column.variable->quantity.name, rows));
    for (std::size_t row = 0; row < rows.count; ++row) {
      if (results_.status[first + row] != Status::done) continue;
      const std::uint64_t subject = results_.subjects.at(first + row);
      point[0] = static_cast<double>(subject);
      for (std::size_t i = 0; i < columns_.size(); ++i) point[i + 1] = columns_[i].at(values[i], row);
      if (const double verdict = formula_(point); std::isnan(verdict)) {
        ++outcome.unknown;
      } else if (verdict != 0) {
        append(passed, {subject, 1});
      }
    }
  }
  outcome.passed = SubjectList(std::move(passed));
  return outcome;
}

}  // namespace pulsemill::simulation
