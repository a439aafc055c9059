#include "app/measured/plot.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "app/measured/output.hpp"
#include "app/python.hpp"
#include "base/text/words.hpp"
#include "measurements/waves/beats/timing.hpp"

namespace pulsemill::app {
namespace {

/// The samples between two times, with a NaN in each gap. Of many, it keeps the highest and lowest of each group.
nlohmann::json trace_of(const measurements::MeasuredWave& wave, double start, double end) {
  constexpr std::size_t most_groups = 4000;
  const auto at = [&](double time) -> std::size_t {
    return std::ranges::lower_bound(wave.times, time) - wave.times.begin();
  };
  const std::size_t first = at(start), last = at(end), group = (last - first) / most_groups + 1;
  const double longest_step = std::max(0.05, 2.5 * group * measurements::usual_step(wave));
  std::vector<double> times, values;
  for (std::size_t n = first; n < last; n += group) {
    const auto [low, high] = std::minmax_element(&wave.values[n], &wave.values[n] + std::min(group, last - n));
    if (n > first && wave.times[n] - wave.times[n - group] > longest_step) {
      times.push_back(times.back());
      values.push_back(NAN);
    }
    for (const double* value : {std::min(low, high), std::max(low, high)}) {
      times.push_back(wave.times[value - wave.values.data()] - wave.times.front());
      values.push_back(*value);
    }
  }
  return {{"times", times}, {"values", values}};
}

}  // namespace

std::string picture_format(const std::filesystem::path& file) {
  const std::string ending = lower_case(file.extension().string());
  if (ending.empty()) return "png";
  if (ending == ".png" || ending == ".svg" || ending == ".pdf") return ending.substr(1);
  throw std::invalid_argument("--plot: expected a name that ends in .png, .svg or .pdf, found " + quote(file.string()));
}

std::string draw_recording(const measurements::MeasuredWave& wave, const measurements::MeasuredIndices& result,
                           const std::string& name, const std::string& format) {
  constexpr double beats_each_way = 5;
  const measurements::MeasuredBeat& middle = result.beats[result.beats.size() / 2];
  const measurements::MedianBeat& median = result.median_beat;
  const double origin = wave.times.front(), reach = beats_each_way * median.samples.size() / median.sample_rate;
  nlohmann::json plot{{"name", name},
                      {"summary", measured_summary(result, wave.is_ppg)},
                      {"is_ppg", wave.is_ppg},
                      {"whole", trace_of(wave, origin, INFINITY)},
                      {"part", trace_of(wave, middle.start - reach, middle.start + reach)},
                      {"left_out", nlohmann::json::array()},
                      {"median", median.samples},
                      {"median_rate", median.sample_rate},
                      {"points", nlohmann::json::array()}};
  for (const auto& beat : result.beats) plot["beats"].push_back({beat.start - origin, beat.duration});
  for (const auto& beat : result.left_out) {
    plot["left_out"].push_back({beat.start - origin, beat.duration, measurements::flaw_name(beat.flaw)});
  }
  for (const auto& [point, sample] : median.points) plot["points"].push_back({point, sample});
  const std::string input = plot.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  PythonResult drawn = run_python("recording_plot", {format}, input, "--plot");
  if (drawn.status != 0) throw std::runtime_error("could not draw the plot");
  return std::move(drawn.output);
}

}  // namespace pulsemill::app
