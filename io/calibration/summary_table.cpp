#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include "base/text/words.hpp"
#include "io/calibration/cohort_table.hpp"

namespace pulsemill::io {
namespace {

using population::Stratum;
using simulation::calibration::Cohort, simulation::calibration::Moments, simulation::calibration::fewest_people,
    simulation::calibration::fewest_values;

constexpr double assumed_correlation = 0.5;  // of SBP and DBP within strata, as in NHANES 2009–2012
constexpr double least_part = 0.2;           // assumed: a band's figures say nothing of a smaller part of its years

class SummaryReader {
 public:
  SummaryReader(const Table& table, const Vocabulary& vocabulary, Warnings& warnings)
      : table_(table), vocabulary_(vocabulary), share_(table.find("share")), warnings_(warnings) {}

  CohortTable read(Range ages) {
    std::vector<std::string> ignored;
    Omissions omissions;
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      const std::string name = table_.text(row, table_.column("quantity"));
      const std::optional<Meaning> meaning = vocabulary_.find(name, table_.origin(row));
      // Whole years a to b are a − 0.5 to b + 0.5.
      const double from = number(row, "age_from", human_ages) - 0.5;
      const double to = number(row, "age_to", Range::between(from + 0.5, human_ages.high)) + 0.5;
      const double part = (std::min(to, ages.high + 0.5) - std::max(from, ages.low - 0.5)) / (to - from);
      if (!meaning) {
        if (std::ranges::count(ignored, name) == 0) ignored.push_back(name);
      } else if (table_.blank(row, table_.column("mean")) || table_.blank(row, table_.column("sd"))) {
        omissions.add("with no mean or no SD");
      } else if (to <= ages.low || from >= ages.high || part < least_part) {
        omissions.add_beyond(ages);
      } else {
        add(row, *meaning,
            {std::max(from, ages.low), std::min(to, ages.high), number(row, "female", Range::between(0, 1))}, part);
      }
    }
    omissions.tell(table_, warnings_);
    vocabulary_.tell_of_ignored(table_, ignored, "quantities", warnings_);
    if (cohort_.strata.empty()) table_.fail("no row has a quantity such as SBP_b, at an age" + ages.text());
    if (!cut_.empty()) {
      warnings_.push_back(
          table_.file() + ": the model's ages go" + ages.text() +
          ", so wider bands are cut. They keep their means and SDs, and this much of their share: " + join(cut_));
    }
    for (std::vector<Moments>& moments : cohort_.statistics.moments) moments.resize(cohort_.quantities.size());
    if (people() < fewest_people) {
      table_.fail(fmt::format("too few people: {:g} in all, and {} are the least", people(), fewest_people));
    }
    relate_pressures();
    return {cohort_, static_cast<std::size_t>(std::lround(people()))};
  }

 private:
  [[nodiscard]] double number(std::size_t row, const char* column, Range range) const {
    return table_.number(row, table_.column(column), range);
  }

  [[nodiscard]] double people() const {
    double sum = 0;
    for (const auto& moments : cohort_.statistics.moments) sum += std::ranges::max(moments, {}, &Moments::n).n;
    return sum;
  }

  std::size_t stratum_for(std::size_t row, Stratum wanted, double part) {
    using simulation::calibration::name_of;
    for (std::size_t s = 0; s < cohort_.strata.size(); ++s) {
      const auto& [youngest, oldest, female, share] = cohort_.strata[s];
      if (youngest == wanted.youngest && oldest == wanted.oldest && female == wanted.female) return s;
      if (youngest >= wanted.oldest || oldest <= wanted.youngest || std::abs(female - wanted.female) == 1) continue;
      table_.fail(row, "these " + name_of(wanted) + " overlap with the " + name_of(cohort_.strata[s]) +
                           " above; expected each person in one stratum, so leave out any totals");
    }
    if (part < 1) cut_.push_back(fmt::format("{} ({:.0f} %)", name_of(wanted), 100 * part));
    wanted.share = 0;
    cohort_.strata.push_back(wanted);
    cohort_.statistics.moments.emplace_back();
    return cohort_.strata.size() - 1;
  }

  /// `part` is how much of the row's band of age the stratum has.
  void add(std::size_t row, const Meaning& meaning, const Stratum& stratum, double part) {
    const std::string& name = meaning.measurable->quantity.name;
    const std::size_t s = stratum_for(row, stratum, part);
    const std::size_t k = cohort_.find(name).value_or(cohort_.quantities.size());
    if (k == cohort_.quantities.size()) cohort_.quantities.push_back(*meaning.measurable);
    std::vector<Moments>& moments = cohort_.statistics.moments[s];
    moments.resize(cohort_.quantities.size());
    if (moments[k].n > 0) table_.fail(row, name + " is given twice for these people");
    const double n = number(row, "n", Range::between(0, 1e15));
    if (n < fewest_values) table_.fail(row, fmt::format("too few people: a mean and an SD need {}", fewest_values));
    moments[k] = {n, meaning.read(table_, row, table_.column("mean")),
                  meaning.scale * number(row, "sd", Range::positive())};
    if (moments[k].sd > meaning.range.high - meaning.range.low) {
      table_.fail(row, table_.column("sd"),
                  "this is more than the whole range of " + name + "; is it in another unit?");
    }
    double& share = cohort_.strata[s].share;
    share = std::max(share, part * (share_ ? table_.number(row, *share_, Range::positive_up_to(1e15)) : n));
  }

  void relate_pressures() {
    const auto systolic = cohort_.find("SBP_b"), diastolic = cohort_.find("DBP_b");
    if (!systolic || !diastolic) return;
    for (const std::vector<Moments>& moments : cohort_.statistics.moments) {
      if (moments[*systolic].mean <= moments[*diastolic].mean)
        table_.fail("SBP_b is not above DBP_b; are they swapped?");
    }
    if (cohort_.find("PP_b")) return;
    cohort_.statistics.correlations.push_back({*systolic, *diastolic, people(), assumed_correlation});
    warnings_.push_back(fmt::format("{}: without PP_b, SBP_b and DBP_b are assumed to correlate at {} within strata",
                                    table_.file(), assumed_correlation));
  }

  const Table& table_;
  const Vocabulary& vocabulary_;
  std::optional<std::size_t> share_;
  Cohort cohort_;
  std::vector<std::string> cut_;  // strata whose bands go beyond the model's ages
  Warnings& warnings_;
};

}  // namespace

CohortTable read_summary_table(const Table& table, const Vocabulary& vocabulary, Range ages, Warnings& warnings) {
  return SummaryReader(table, vocabulary, warnings).read(ages);
}

}  // namespace pulsemill::io
