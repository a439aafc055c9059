#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "base/text/messages.hpp"
#include "measurements/central/assessment.hpp"
#include "measurements/central/methods/estimator.hpp"
#include "measurements/central/patient/geometry_file.hpp"
#include "measurements/central/patient/wave_file.hpp"

/// The words of --model and --methods. Each parser throws std::invalid_argument for one that is wrong.

namespace pulsemill::measurements::central {

Model parse_model(const std::string& name);

/// At most one for each parameter.
std::vector<const Method*> parse_methods(const std::vector<std::string>& names);

/// Whether it can do without a pressure wave.
bool works_from_cuff(const Method& method);

/// The methods with their summaries, for --help.
std::string method_list();

struct CentralOptions {
  std::string waves;
  std::string model;
  std::string output;  ///< empty for none
  std::optional<std::string> cuff;
  std::string geometry;
  std::vector<std::string> methods;
  std::optional<double> wave_speed;     ///< m/s
  std::optional<double> path_length;    ///< m
  std::optional<double> root_radius;    ///< mm
  std::optional<double> time_constant;  ///< s
  bool json = false;
  bool overwrite = false;
};

/// What became of one recording.
struct RecordingResult {
  std::vector<std::string> keys;
  std::string failure;  ///< if not empty, there is nothing else
  std::vector<std::string> notes;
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
};

/// The files and choices of one `central` command.
class CentralJob {
 public:
  /// Throws std::invalid_argument for what would spoil every recording.
  explicit CentralJob(const CentralOptions& options);

  /// A recording that is bad, or has no physical estimate, fails alone.
  CentralResults run();

  [[nodiscard]] const Warnings& warnings() const { return warnings_; }

 private:
  void warn_of_shared_measurements();
  [[nodiscard]] Patient patient_of(const WaveRecording& waves, const std::string& subject) const;
  void estimate(std::size_t recording, RecordingResult& result);

  CentralOptions options_;
  Model model_;
  std::optional<Levels> cuff_;
  WaveFile waves_;
  std::optional<GeometryFile> geometry_;
  bool pressure_wave_;
  Selection selection_;
  Estimator estimator_;
  Warnings warnings_;
};

}  // namespace pulsemill::measurements::central
