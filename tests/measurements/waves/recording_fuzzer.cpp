// The libFuzzer harness of the readers of recordings, which scripts/fuzz builds and runs.
// Any bytes must give a wave or be refused, in every format; and any wave must be analysed or refused.

#include <cstdint>
#include <cstdlib>
#include <sstream>

#include "measurements/waves/channels/calibration.hpp"
#include "measurements/waves/channels/choice.hpp"
#include "measurements/waves/formats/edf.hpp"
#include "measurements/waves/formats/recording_file.hpp"
#include "measurements/waves/formats/wfdb.hpp"

namespace {

using namespace pulsemill::measurements;

template <class Read>
void try_reading(const WaveOptions& options, const Read& read) {
  pulsemill::Warnings warnings;
  const TrackRequest request{"fuzz", options, warnings,
                             [&](const std::vector<Channel>& all) { return choose_channel(all, options, "fuzz"); }};
  try {
    MeasuredWave wave = wave_of(read(request), request);
    if (wave.times.size() != wave.values.size()) std::abort();
    if (analyse_measured(wave, {}).beats.empty()) std::abort();
  } catch (const pulsemill::InputError&) {
    return;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  WaveOptions options;
  if (size % 2 == 0) options.rate = 25;
  try_reading(options, [&](const TrackRequest& request) {
    std::istringstream stream(bytes);
    return is_edf(bytes.substr(0, 256)) ? read_edf(stream, request)
                                        : read_text_track(stream, request, size % 3 == 0 ? 256 : 1 << 12);
  });
  // The header comes before the first @, and every other file after it.
  const std::size_t split = std::min(bytes.find('@'), size);
  const auto open = [&](const std::string& name) {
    return std::make_unique<std::istringstream>(name == "r.hea" ? bytes.substr(0, split) : bytes.substr(split));
  };
  try_reading(options, [&](const TrackRequest& request) { return read_wfdb_record("r.hea", open, request); });
  return 0;
}
