#include "app/commands/central.hpp"

#include <algorithm>
#include <iostream>

#include "app/central/job.hpp"
#include "app/central/output.hpp"
#include "app/exit_status.hpp"
#include "app/log.hpp"
#include "app/wording.hpp"
#include "io/files/output.hpp"
#include "io/text/words.hpp"

namespace pulsemill::app {
namespace {

/// "subject '3', recording '1': ", or nothing for the only one.
std::string prefix(const CentralResults& results, const RecordingResult& recording) {
  if (results.recordings.size() == 1) return {};
  std::vector<std::string> parts;
  for (std::size_t k = 0; k < recording.keys.size(); ++k) {
    parts.push_back(results.key_names[k] + " " + io::quote(recording.keys[k]));
  }
  return io::join(parts) + ": ";
}

}  // namespace

int central(const CentralOptions& options) {
  if (!options.output.empty()) {
    io::refuse_to_replace(options.waves, options.output);
    if (!options.geometry.empty()) io::refuse_to_replace(options.geometry, options.output);
    io::require_replaceable(options.output, options.overwrite);
  }
  const CentralResults results = CentralJob(options).run();

  const std::vector<RecordingResult>& recordings = results.recordings;
  const auto like_first = [&](const RecordingResult& other) { return other.failure == recordings.front().failure; };
  if (!recordings.front().failure.empty() && std::ranges::all_of(recordings, like_first)) {
    throw std::invalid_argument(recordings.front().failure);
  }
  std::size_t failed = 0;
  for (const RecordingResult& recording : recordings) {
    for (const std::string& note : recording.notes) log_warning(prefix(results, recording) + note);
    if (recording.failure.empty()) continue;
    log_error(prefix(results, recording) + recording.failure);
    ++failed;
  }
  if (failed == recordings.size()) throw std::invalid_argument("every recording of " + options.waves + " failed");

  if (!options.output.empty()) io::write_output(options.output, central_csv(results), options.overwrite);
  std::cout << (options.json ? central_json(results) : central_text(results));
  if (failed == 0) return exit_status::done;
  log_warning(count_text(failed) + " of " + count_text(recordings.size(), "recording") + " failed");
  return exit_status::some_failed;
}

}  // namespace pulsemill::app
