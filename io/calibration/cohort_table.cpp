#include "io/calibration/cohort_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text/words.hpp"

namespace pulsemill::io {

void Omissions::tell(const Table& table, Warnings& warnings) const {
  for (const auto& [reason, count] : counts_) {
    warnings.push_back(fmt::format("{}: left out {} {}", table.file(), count_text(count, "row"), reason));
  }
}

CohortTable read_cohort(const Table& table, const Vocabulary& vocabulary, const ConfigNode& settings, Range ages,
                        Warnings& warnings) {
  std::ranges::copy(table.warnings(), std::back_inserter(warnings));
  CohortTable read = table.find("quantity") ? read_summary_table(table, vocabulary, ages, warnings)
                                            : read_people_table(table, vocabulary, settings, ages, warnings);
  if (read.cohort.find("SBP_b") && read.cohort.find("DBP_b") && read.cohort.find("MBP_b")) {
    warnings.push_back(
        "at the same SBP_b and DBP_b, the model's MBP_b is about 5 mmHg above a cuff's, so the three "
        "strain the inputs; consider leaving out MBP_b");
  }
  return read;
}

}  // namespace pulsemill::io
