#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "measurements/central/assessment.hpp"
#include "measurements/central/central.hpp"

/// What `central` and `assess` print and write.
namespace pulsemill::app {

std::string central_text(const measurements::central::CentralResults& results);
std::string central_json(const measurements::central::CentralResults& results);

/// The estimated waves, one row for each sample.
std::string central_csv(const measurements::central::CentralResults& results);

struct AssessResults {
  std::uint64_t excluded = 0;
  measurements::central::AssessmentTally tally;
};

std::string assess_text(const AssessResults& results);
std::string assess_json(const AssessResults& results);

/// One row for each subject that was assessed.
std::string assess_csv_header();
std::string assess_csv_row(std::uint64_t subject, const measurements::central::Assessment& assessment);

}  // namespace pulsemill::app
