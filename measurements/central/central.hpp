#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/table/table.hpp"
#include "base/text/messages.hpp"
#include "measurements/central/assessment.hpp"
#include "measurements/central/methods/estimator.hpp"
#include "measurements/central/patient/recorded_beat.hpp"

/// Central pressure from a table of people's own beats: the work of `central`, as a command and in Python.
namespace pulsemill::measurements::central {

inline constexpr std::string_view research_notice = "For research, not for diagnosis.";

/// The paper's names for the two scenarios are carotid+ and carotid−.
inline std::string scenario_name(bool pressure_wave) { return pressure_wave ? "wave" : "cuff"; }

struct CentralOptions {
  std::string model;                ///< one of `model_names`
  std::optional<std::string> cuff;  ///< "120/80" in mmHg, or "extremes"
  std::vector<std::string> methods;
  std::optional<double> wave_speed;     ///< m/s
  std::optional<double> path_length;    ///< m
  std::optional<double> root_radius;    ///< mm
  std::optional<double> time_constant;  ///< s
  RecordingChoice recording;
};

/// What became of one recording.
struct RecordingResult {
  std::vector<std::string> keys;
  std::string failure;  ///< if not empty, there is nothing else
  std::vector<const Method*> methods;
  double start_time = 0;  ///< s
  Estimate estimate;      ///< on the clock of the file
  std::optional<PressureError> error;
};

struct CentralResults {
  Model model = Model::two_element;
  bool pressure_wave = false;
  std::vector<std::string> key_names;
  std::vector<RecordingResult> recordings;
  ErrorTally errors;
  Warnings warnings;
  std::vector<std::string> failures;  ///< each names its recording
};

/// A recording that is bad, or has no physical estimate, fails alone. Throws InputError if that leaves none.
CentralResults estimate_central(const Table& waves, const std::optional<Table>& geometry,
                                const CentralOptions& options);

/// The same for a file: such a table, or a recording in any format that `analyse` reads.
CentralResults estimate_central(const std::filesystem::path& waves, const std::optional<Table>& geometry,
                                const CentralOptions& options);

/// At most one for each parameter. Throws InputError for a name that is wrong.
std::vector<const Method*> parse_methods(const std::vector<std::string>& names);

/// Whether it can do without a pressure wave.
bool works_from_cuff(const Method& method);

}  // namespace pulsemill::measurements::central
