#pragma once

#include <cstddef>
#include <map>
#include <string>

#include "io/calibration/vocabulary.hpp"
#include "simulation/calibration/calibration.hpp"

/// The two forms of a cohort's table. `ages` are those that the model covers. The readers count all that they leave out
/// in the warnings, and throw InputError.
namespace pulsemill::io {

struct CohortTable {
  simulation::calibration::Cohort cohort;
  std::size_t people = 0;  ///< who were used
};

/// A row for each person. `settings` is the `calibrate` section.
CohortTable read_people_table(const Table& table, const Vocabulary& vocabulary, const ConfigNode& settings, Range ages,
                              Warnings& warnings);

/// A row for the mean and SD of each quantity in each stratum.
CohortTable read_summary_table(const Table& table, const Vocabulary& vocabulary, Range ages, Warnings& warnings);

/// Whichever of the two the table is.
CohortTable read_cohort(const Table& table, const Vocabulary& vocabulary, const ConfigNode& settings, Range ages,
                        Warnings& warnings);

inline constexpr Range human_ages = Range::between(0, 125);

/// Counts the rows that are left out, by their reason.
class Omissions {
 public:
  void add(const std::string& reason) { ++counts_[reason]; }
  void add_beyond(Range ages) { add("with an age that the model lacks, as it goes" + ages.text()); }
  void tell(const Table& table, Warnings& warnings) const;

 private:
  std::map<std::string, std::size_t> counts_;
};

}  // namespace pulsemill::io
