#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <string>

#include "base/text/words.hpp"
#include "io/calibration/cohort_table.hpp"

namespace pulsemill::io {
namespace {

using simulation::calibration::Cohort, simulation::calibration::Person, simulation::calibration::fewest_people,
    simulation::calibration::fewest_values;

constexpr double notable_age_gap = 4;  // assumed, years

class PeopleReader {
 public:
  PeopleReader(const Table& table, const Vocabulary& vocabulary, Warnings& warnings)
      : table_(table),
        age_(table.find_any({"age", "age_years", "age_year", "age_y"}).value_or(table.columns())),
        sex_(table.find_any({"female", "sex", "gender", "sex_m_f"}).value_or(table.columns())),
        weight_(table.find("survey_weight")),
        warnings_(warnings) {
    if (age_ == table.columns() || sex_ == table.columns()) {
      table.fail(
          "expected people, with the columns age and female; or a summary, with the columns age_from, age_to, "
          "female, n, quantity, mean and sd. Found " +
          some_of(table.header(), 12));
    }
    std::vector<std::string> ignored;
    for (std::size_t column = 0; column < table.columns(); ++column) {
      if (column == age_ || column == sex_ || column == weight_) continue;
      const std::string& name = table.header()[column];
      if (const auto meaning = vocabulary.find(name, {table.file()})) {
        const solver::Quantity& quantity = meaning->measurable->quantity;
        if (cohort_.find(quantity.name)) table.fail("two columns give " + quantity.name + "; keep one");
        columns_.emplace_back(column, *meaning);
        cohort_.quantities.push_back(*meaning->measurable);
      } else if (!name.empty()) {
        ignored.push_back(name);
      }
    }
    if (columns_.empty()) {
      table.fail("no column names a quantity, such as SBP_b, DBP_b, HR, height_m or PWV_cf; found " +
                 some_of(table.header(), 12));
    }
    vocabulary.tell_of_ignored(table, ignored, "columns", warnings);
  }

  CohortTable read(const ConfigNode& settings, Range ages, const std::optional<Meaning>& pulse_pressure) {
    std::vector<Person> people = read_people(ages);
    if (people.size() < fewest_people) {
      table_.fail(fmt::format("too few people: {} can be used, and {} are the least", people.size(), fewest_people));
    }
    tell_of_blanks(people);
    if (systolic() && diastolic() && pulse_pressure && !cohort_.find("PP_b")) {
      for (Person& person : people) person.values.push_back(person.values[*systolic()] - person.values[*diastolic()]);
      cohort_.quantities.push_back(*pulse_pressure->measurable);
    }
    cohort_.strata = strata_of(people, borders(settings, people.size(), ages));
    cohort_.statistics = statistics_of(people, cohort_.strata);
    for (std::size_t k = 0; k < cohort_.quantities.size(); ++k) check_coverage(k);
    tell_of_uneven_ages(people);
    return {cohort_, people.size()};
  }

 private:
  [[nodiscard]] std::optional<std::size_t> systolic() const { return cohort_.find("SBP_b"); }
  [[nodiscard]] std::optional<std::size_t> diastolic() const { return cohort_.find("DBP_b"); }

  [[nodiscard]] bool is_female(std::size_t row) const {
    const std::string word = lower_case(table_.text(row, sex_));
    const auto is_among = [&](std::initializer_list<const char*> words) { return std::ranges::count(words, word) > 0; };
    if (is_among({"f", "female", "woman"})) return true;
    if (is_among({"m", "male", "man"})) return false;
    if (fold_name(table_.header()[sex_]) != "female") {
      table_.fail(row, sex_,
                  "expected female or male, found " + quote(word) +
                      "; leave an unknown sex blank. For numbers, name the column `female`, with 1 for a woman and 0 "
                      "for a man");
    }
    if (is_among({"true", "yes", "false", "no"})) return is_among({"true", "yes"});
    return table_.integer(row, sex_, Range::between(0, 1)) == 1;
  }

  std::vector<Person> read_people(Range ages) {
    std::vector<Person> people;
    Omissions omissions;
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      if (table_.blank(row, age_) || table_.blank(row, sex_)) {
        omissions.add("with no age or no sex");
      } else if (weight_ &&
                 (table_.blank(row, *weight_) || table_.number(row, *weight_, Range::between(0, 1e15)) == 0)) {
        omissions.add("with no survey weight");
      } else if (!ages.contains(table_.number(row, age_, human_ages))) {
        omissions.add_beyond(ages);
      } else if (Person person = read_person(row);
                 std::ranges::all_of(person.values, [](double x) { return std::isnan(x); })) {
        omissions.add("with no measurement");
      } else {
        people.push_back(std::move(person));
      }
    }
    omissions.tell(table_, warnings_);
    return people;
  }

  [[nodiscard]] Person read_person(std::size_t row) const {
    Person person{table_.number(row, age_), is_female(row), weight_ ? table_.number(row, *weight_) : 1};
    for (const auto& [column, meaning] : columns_) {
      person.values.push_back(table_.blank(row, column) ? NAN : meaning.read(table_, row, column));
    }
    if (systolic() && diastolic() && person.values[*systolic()] <= person.values[*diastolic()]) {
      table_.fail(row, "the systolic pressure is not above the diastolic; are they swapped?");
    }
    return person;
  }

  void tell_of_blanks(const std::vector<Person>& people) {
    std::vector<std::string> counts;
    for (std::size_t k = 0; k < columns_.size(); ++k) {
      const auto blanks = std::ranges::count_if(people, [&](const Person& one) { return std::isnan(one.values[k]); });
      if (blanks > 0) counts.push_back(count_text(blanks) + " of " + cohort_.quantities[k].quantity.name);
    }
    if (counts.empty()) return;
    warnings_.push_back(table_.file() + ": values are missing (" + join(counts) + "); the rest of their rows is used");
  }

  void check_coverage(std::size_t k) {
    const std::string& name = cohort_.quantities[k].quantity.name;
    std::vector<std::string> lacking;
    for (std::size_t s = 0; s < cohort_.strata.size(); ++s) {
      if (cohort_.statistics.moments[s][k].n == 0)
        lacking.push_back(simulation::calibration::name_of(cohort_.strata[s]));
    }
    const std::string fault = fmt::format("{} has under {} values, or all alike, in ", name, fewest_values);
    if (lacking.size() == cohort_.strata.size()) table_.fail("too few people: " + fault + "every stratum; remove it");
    if (!lacking.empty())
      warnings_.push_back(table_.file() + ": " + fault + join(lacking) + ", and is not matched there");
  }

  /// The virtual people's ages are uniform within a stratum.
  void tell_of_uneven_ages(std::vector<Person> people) {
    for (Person& person : people) person.values = {person.age};
    const auto ages = statistics_of(people, cohort_.strata).moments;
    for (std::size_t s = 0; s < ages.size(); ++s) {
      const population::Stratum& stratum = cohort_.strata[s];
      const double mean = ages[s].front().mean, middle = std::midpoint(stratum.youngest, stratum.oldest);
      if (!(std::abs(mean - middle) > notable_age_gap)) continue;
      warnings_.push_back(
          fmt::format("{}: the {} are {:.0f} years old on average, but the virtual ones spread evenly and average "
                      "{:.0f}; leave out the few at the far end, or set calibrate.age_bands",
                      table_.file(), simulation::calibration::name_of(stratum), mean, middle));
    }
  }

  static std::vector<double> borders(const ConfigNode& settings, std::size_t people, Range ages) {
    const ConfigNode small = settings["small_cohort"];
    small.allow_keys({"below", "age_bands"});
    const bool is_small = settings["age_bands"].is_built_in() && people < small["below"].number();
    std::vector<double> all = (is_small ? small : settings)["age_bands"].numbers(human_ages);
    std::erase_if(all, [&](double age) { return age <= ages.low || age >= ages.high; });
    all.insert(all.end(), {ages.low, ages.high});
    std::ranges::sort(all);
    return all;
  }

  const Table& table_;
  std::size_t age_, sex_;
  std::optional<std::size_t> weight_;
  std::vector<std::pair<std::size_t, Meaning>> columns_;
  Cohort cohort_;
  Warnings& warnings_;
};

}  // namespace

CohortTable read_people_table(const Table& table, const Vocabulary& vocabulary, const ConfigNode& settings, Range ages,
                              Warnings& warnings) {
  return PeopleReader(table, vocabulary, warnings).read(settings, ages, vocabulary.find("PP_b", {}));
}

}  // namespace pulsemill::io
