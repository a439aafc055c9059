#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "analysis/central/estimator.hpp"
#include "analysis/central/score.hpp"
#include "app/central/options.hpp"
#include "io/central/geometry_file.hpp"
#include "io/central/wave_file.hpp"

namespace pulsemill::app {

/// What became of one recording.
struct RecordingResult {
  std::vector<std::string> keys;
  std::string failure;  ///< if not empty, there is nothing else
  std::vector<std::string> notes;
  std::vector<const analysis::central::Method*> methods;
  double start_time = 0;                 ///< s
  analysis::central::Estimate estimate;  ///< on the clock of the file
  std::optional<analysis::central::PressureError> error;
};

struct CentralResults {
  analysis::central::Model model = analysis::central::Model::two_element;
  bool pressure_wave = false;
  std::vector<std::string> key_names;
  std::vector<RecordingResult> recordings;
  analysis::central::ErrorTally errors;
};

/// The files and choices of one `central` command.
class CentralJob {
 public:
  /// Throws std::invalid_argument for what would spoil every recording.
  explicit CentralJob(const CentralOptions& options);

  /// A recording that is bad, or has no physical estimate, fails alone.
  CentralResults run();

 private:
  void warn_of_shared_measurements() const;
  [[nodiscard]] analysis::central::Patient patient_of(const io::WaveRecording& waves, const std::string& subject) const;
  void estimate(std::size_t recording, RecordingResult& result);

  CentralOptions options_;
  analysis::central::Model model_;
  std::optional<analysis::central::Levels> cuff_;
  io::WaveFile waves_;
  std::optional<io::GeometryFile> geometry_;
  bool pressure_wave_;
  analysis::central::Selection selection_;
  analysis::central::Estimator estimator_;
};

}  // namespace pulsemill::app
