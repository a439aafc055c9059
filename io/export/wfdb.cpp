#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "base/threads.hpp"
#include "io/export/formats.hpp"
#include "io/export/output_file.hpp"
#include "io/export/source.hpp"

namespace pulsemill::io::exporting {
namespace {

namespace fs = std::filesystem;

constexpr double largest = 32767;
constexpr std::int16_t invalid = -32768;

/// stored = gain × value + baseline.
struct Scale {
  double gain = 1;
  long baseline = 0;
};

/// Fills 16 bits with the wave. A nearly flat one gets less gain, so that its baseline fits in 32.
Scale scale_for(std::span<const float> wave) {
  float low = std::numeric_limits<float>::infinity(), high = -low;
  for (const float value : wave) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  const double middle = (static_cast<double>(high) + low) / 2;
  const double range = std::max(static_cast<double>(high) - low, 1e-4 * std::abs(middle));
  if (!(range > 0) || !std::isfinite(range)) return {};
  const double gain = 2 * largest / range;
  return {gain, -std::lround(gain * middle)};
}

/// python-plot-pwdb takes a signal's trailing zeros for padding, and the inflow is exactly 0 in diastole. So a last
/// sample that would read as 0 takes the next level, which is 1/65,534 of the range away.
double off_zero(double level, long baseline) {
  if (std::lrint(level) != baseline) return level;
  return level < baseline || baseline == largest ? baseline - 1 : baseline + 1;
}

/// The last line of a header, if the subject has an age.
std::string age_and_sex(SubjectBlock& block, std::size_t row) {
  const double age = block.value("age", row);
  if (std::isnan(age)) return {};
  return "#<age>: " + format_number(age, 5) + " <sex>: " + (block.value("female", row) > 0 ? "female\n" : "male\n");
}

void write_record(const Source& source, const std::vector<Channel>& channels, const Waves& waves, std::size_t row,
                  const std::string& comment, const fs::path& stem) {
  const std::string name = stem.filename();
  const std::size_t samples = waves.samples(row);
  std::string header = name + ' ' + std::to_string(channels.size()) + ' ' +
                       format_number(source.config.plan.sample_rate) + ' ' + std::to_string(samples) + '\n';
  std::vector<std::int16_t> frames(samples * channels.size());
  for (std::size_t i = 0; i < channels.size(); ++i) {
    const auto& [site, signal] = channels[i];
    const std::span<const float> wave = waves.at(site, signal, row);
    const auto [gain, baseline] = scale_for(wave);
    const bool is_zero = std::ranges::all_of(wave, [](float value) { return value == 0; });
    long sum = 0;
    for (std::size_t n = 0; n < samples; ++n) {
      double level = std::clamp(gain * wave[n] + baseline, -largest, largest);
      if (n + 1 == samples && !is_zero) level = off_zero(level, baseline);
      sum += frames[n * channels.size() + i] =
          std::isnan(level) ? invalid : static_cast<std::int16_t>(std::lrint(level));
    }
    // The comma and the space after the name are in the published records, and scripts expect them.
    header += name + ".dat 16 " + format_number(gain) + '(' + std::to_string(baseline) + ")/" + signal.wfdb_units +
              " 0 0 0 " + std::to_string(static_cast<std::int16_t>(sum)) + " 0 " + site.name + '_' + signal.code +
              ", \n";
  }
  write_whole(stem.string() + ".hea", header + comment);
  write_whole(stem.string() + ".dat", bytes_of(std::span(frames)));
}

void write_records(const Source& source, const std::vector<Channel>& channels, const fs::path& folder) {
  if (channels.empty()) return;
  OutputFile records(folder / "RECORDS");
  Waves::for_each_block(source, source.signals, [&](SubjectBlock& block, const Waves& waves) {
    std::vector<std::string> names, comments;
    for (std::size_t row = 0; row < block.size(); ++row) {
      names.push_back("pwdb" + padded(block.subject(row)));
      comments.push_back(age_and_sex(block, row));
      records.write(names.back() + "\r\n");
    }
    in_parallel(source.threads, waves.rows(), [&](std::size_t row) {
      write_record(source, channels, waves, row, comments[row], folder / names[row]);
    });
    source.advance(waves.rows() * channels.size());
  });
  records.close();
  write_whole(folder / "DBS", "pwdb\tPulse waves simulated by pulsemill");
}

}  // namespace

void write_wfdb(const Source& source, const fs::path& folder) {
  write_records(source, source.main.channels, folder / "PWs" / "wfdb");
  write_records(source, source.extra.channels, folder / "PWs" / "wfdb_extra");
}

}  // namespace pulsemill::io::exporting
