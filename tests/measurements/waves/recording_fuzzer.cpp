// The libFuzzer harness of the readers of recordings, which scripts/fuzz builds and runs.
// Any bytes must give a wave or be refused, as a table and as a WFDB record; and any wave must be analysed or refused.

#include <cstdint>
#include <cstdlib>
#include <sstream>

#include "measurements/waves/formats/wave_table.hpp"
#include "measurements/waves/formats/wfdb.hpp"

namespace {

using pulsemill::measurements::MeasuredWave;

template <class Read>
void try_reading(const Read& read) {
  try {
    MeasuredWave wave = read();
    if (wave.times.size() != wave.values.size()) std::abort();
    if (analyse_measured(wave, {}).beats.empty()) std::abort();
  } catch (const pulsemill::InputError&) {
    return;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  pulsemill::measurements::WaveOptions options;
  if (size % 2 == 0) options.rate = 25;
  pulsemill::Warnings warnings;
  try_reading([&] {
    std::istringstream table(bytes);
    return read_wave_table(table, "fuzz", options, warnings, size % 3 == 0 ? 256 : 1 << 12);
  });
  // The header comes before the first @, and every other file after it.
  const std::size_t split = std::min(bytes.find('@'), size);
  const auto open = [&](const std::string& name) {
    return std::make_unique<std::istringstream>(name == "r.hea" ? bytes.substr(0, split) : bytes.substr(split));
  };
  try_reading([&] { return read_wfdb_record("r.hea", open, "fuzz", options, warnings); });
  return 0;
}
