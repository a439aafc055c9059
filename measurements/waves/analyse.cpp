#include "measurements/waves/analyse.hpp"

#include <cerrno>
#include <cstring>
#include <fstream>
#include <map>

#include "base/files/input.hpp"
#include "base/text/messages.hpp"
#include "base/text/number.hpp"
#include "base/text/words.hpp"
#include "measurements/waves/formats/wave_table.hpp"
#include "measurements/waves/formats/wfdb.hpp"

namespace pulsemill::measurements {
namespace {

namespace fs = std::filesystem;

std::unique_ptr<std::istream> open_for_reading(const fs::path& path) {
  Inputs::note(path);
  std::error_code absent;
  auto stream = std::make_unique<std::ifstream>(path, std::ios::binary);
  const int error = fs::is_directory(path, absent) ? EISDIR : errno;
  if (!*stream || fs::is_directory(path, absent)) {
    throw InputError({path.string()}, std::string("cannot read the file: ") + std::strerror(error));
  }
  return stream;
}

std::optional<fs::path> wfdb_header_of(const fs::path& path) {
  std::error_code absent;
  const std::string ending = lower_case(path.extension().string());
  if (ending == ".hea") return path;
  const bool is_signal_file = ending == ".dat" || ending == ".mat";
  const fs::path header = is_signal_file ? fs::path(path).replace_extension(".hea") : fs::path(path) += ".hea";
  const bool may_be_record = is_signal_file || !fs::exists(path, absent);
  return may_be_record && fs::exists(header, absent) ? std::optional(header) : std::nullopt;
}

/// "3 with a gap, 1 cut flat at 110 mmHg".
std::string count_flaws(const std::vector<MeasuredBeat>& beats, const MeasuredIndices& result, bool is_ppg) {
  std::map<Flaw, std::size_t> counts;
  for (const MeasuredBeat& beat : beats) ++counts[beat.flaw];
  const std::string flat = "cut flat at " + format_number(result.repairs.clip_level, 5) + (is_ppg ? "" : " mmHg");
  const std::map<Flaw, std::string> words{{Flaw::gap, "with a gap"},
                                          {Flaw::clipped_peak, "clipped, that is " + flat},
                                          {Flaw::clipped_trough, "clipped at the trough"},
                                          {Flaw::clipped, "clipped at the trough and " + flat},
                                          {Flaw::shape, "shaped unlike the beats nearby"}};
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [flaw, count] : counts) parts.push_back(count_text(count) + " " + words.at(flaw));
  return join(parts, "; ");
}

}  // namespace

MeasuredWave read_measured_wave(const fs::path& path, const WaveHints& hints, Warnings& warnings) {
  const std::optional<fs::path> header = wfdb_header_of(path);
  if (!header) return read_wave_table(*open_for_reading(path), path.string(), hints, warnings);
  const auto open = [&](const std::string& name) { return open_for_reading(header->parent_path() / name); };
  return read_wfdb_record(header->filename(), open, header->string(), hints, warnings);
}

bool is_recording_there(const fs::path& path) {
  std::error_code absent;
  const fs::path file = wfdb_header_of(path).value_or(path);
  return fs::exists(file, absent) && !fs::is_directory(file, absent);
}

const char* flaw_name(Flaw flaw) { return flaw == Flaw::gap ? "gap" : flaw == Flaw::shape ? "shape" : "clipped"; }

std::vector<std::string> measured_warnings(const MeasuredIndices& result, bool is_ppg, bool polarity_given) {
  constexpr double little = 0.5;
  const Repairs& repairs = result.repairs;
  Warnings warnings;
  if (repairs.times_evened) {
    warnings.emplace_back("the times come in bunches, as if stamped on arrival, so the samples were spaced evenly");
  }
  if (repairs.missing_samples > 0)
    warnings.push_back("missing from the wave: " + count_text(repairs.missing_samples, "sample"));
  if (repairs.gaps > 0) warnings.push_back("the wave has " + count_text(repairs.gaps, "gap"));
  if (repairs.turned_over && !polarity_given) {
    warnings.emplace_back(
        "the PPG looks upside down, as it falls faster than it rises, so it was turned over; to settle that by hand, "
        "give --polarity upright or --polarity inverted");
  }
  if (!result.left_out.empty()) {
    warnings.push_back("left out " + count_text(result.left_out.size()) + " of " +
                       count_text(result.left_out.size() + result.beats.size(), "beat") + ": " +
                       count_flaws(result.left_out, result, is_ppg));
  }
  if (result.beats.front().flaw != Flaw::none) {
    warnings.push_back("every beat has a flaw (" + count_flaws(result.beats, result, is_ppg) +
                       "), so the indices that it would spoil are not given");
  } else if (const std::size_t missing = result.beats.size() - result.beats_with_points; missing > 0) {
    warnings.push_back("the points were not found in " + count_text(missing) + " of " +
                       count_text(result.beats.size(), "beat"));
  }
  if (result.share_used < little && result.beats.size() + result.left_out.size() > 2) {
    warnings.emplace_back("less than half of the recording could be used; look at it with --plot");
  }
  return warnings;
}

}  // namespace pulsemill::measurements
