#include "app/commands/central.hpp"

#include <algorithm>
#include <iostream>

#include "app/central/output.hpp"
#include "app/exit_status.hpp"
#include "app/log.hpp"
#include "base/files/output.hpp"
#include "base/text/words.hpp"
#include "measurements/central/central.hpp"

namespace pulsemill::app {
namespace {

/// "subject '3', recording '1': ", or nothing for the only one.
std::string prefix(const measurements::central::CentralResults& results,
                   const measurements::central::RecordingResult& recording) {
  if (results.recordings.size() == 1) return {};
  std::vector<std::string> parts;
  for (std::size_t k = 0; k < recording.keys.size(); ++k) {
    parts.push_back(results.key_names[k] + " " + quote(recording.keys[k]));
  }
  return join(parts) + ": ";
}

}  // namespace

int central(const measurements::central::CentralOptions& options) {
  if (!options.output.empty()) {
    refuse_to_replace(options.waves, options.output);
    if (!options.geometry.empty()) refuse_to_replace(options.geometry, options.output);
    require_replaceable(options.output, options.overwrite);
  }
  measurements::central::CentralJob job(options);
  for (const std::string& warning : job.warnings()) log_warning(warning);
  const measurements::central::CentralResults results = job.run();

  const std::vector<measurements::central::RecordingResult>& recordings = results.recordings;
  const auto like_first = [&](const measurements::central::RecordingResult& other) {
    return other.failure == recordings.front().failure;
  };
  if (!recordings.front().failure.empty() && std::ranges::all_of(recordings, like_first)) {
    throw std::invalid_argument(recordings.front().failure);
  }
  std::size_t failed = 0;
  for (const measurements::central::RecordingResult& recording : recordings) {
    for (const std::string& note : recording.notes) log_warning(prefix(results, recording) + note);
    if (recording.failure.empty()) continue;
    log_error(prefix(results, recording) + recording.failure);
    ++failed;
  }
  if (failed == recordings.size()) throw std::invalid_argument("every recording of " + options.waves + " failed");

  if (!options.output.empty()) write_output(options.output, central_csv(results), options.overwrite);
  std::cout << (options.json ? central_json(results) : central_text(results));
  if (failed == 0) return exit_status::done;
  log_warning(count_text(failed) + " of " + count_text(recordings.size(), "recording") + " failed");
  return exit_status::some_failed;
}

}  // namespace pulsemill::app
