#include "simulation/sensor.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <utility>

#include "population/design/random.hpp"

namespace pulsemill::simulation {
namespace {

using population::Random;

constexpr double full_turn = 2 * std::numbers::pi;

struct Setting {
  DrawRange Sensor::*range;
  const char *name, *units, *meaning;
};
constexpr std::array sensor_settings{
    Setting{&Sensor::noise, "noise", "1", "SD of the noise, as a share of the range"},
    Setting{&Sensor::wander, "wander", "1", "RMS of the baseline's wander, as a share of the range"},
    Setting{&Sensor::wander_frequency, "wander_hz", "Hz", "highest frequency of the wander"},
    Setting{&Sensor::depth, "breathing", "1", "share by which breathing raises and lowers the amplitude"},
    Setting{&Sensor::breathing_rate, "breathing_hz", "Hz", "rate of breathing"}};

/// These are stored only if they are on.
constexpr std::array response_settings{
    Setting{&Sensor::lag, "lag_s", "s", "time constant of the tissue"},
    Setting{&Sensor::high_pass, "high_pass_hz", "Hz", "corner of the device's high-pass filter"},
    Setting{&Sensor::low_pass, "low_pass_hz", "Hz", "corner of the device's low-pass filter"}};

double drawn_once(const Sensor& sensor, const Setting& setting, std::uint64_t individual) {
  const auto [least, most] = sensor.*setting.range;
  if (least == most) return least;
  return least * std::pow(most / least, Random(sensor.seed).branch(individual).branch(setting.name).uniform());
}

/// A subject breathes alike in all its sensors that have one seed, so these draws leave the signal out.
double drawn(const Sensor& sensor, DrawRange Sensor::*range, std::uint64_t subject) {
  const Setting& setting = *std::ranges::find(sensor_settings, range, &Setting::range);
  const auto [least, most] = sensor.*range;
  return least + (most - least) * Random(sensor.seed).branch(subject).branch(setting.name).uniform();
}

/// sin(2π·(frequency·t + phase)), one sample after another.
class Tone {
 public:
  Tone(double frequency, double phase, double rate)
      : value_(std::polar(1.0, full_turn * phase)), step_(std::polar(1.0, full_turn * frequency / rate)) {}
  double next() { return std::exchange(value_, value_ * step_).imag(); }

 private:
  std::complex<double> value_, step_;
};

/// Box and Muller (1958).
double standard_normal(const Random& random) {
  return std::sqrt(-2 * std::log(random.branch(0).uniform())) * std::cos(full_turn * random.branch(1).uniform());
}

}  // namespace

analysis::FilteredSignal Sensor::filtered(std::uint64_t individual) const {
  const auto value = [&](std::size_t k) { return drawn_once(*this, response_settings[k], individual); };
  return {source.value_or(signal), {value(0), value(1), value(2)}, signal == analysis::Signal::ppg};
}

solver::Quantity Sensor::quantity() const {
  const solver::Quantity clean = analysis::describe(signal);
  return {clean.name + "_sensor", clean.units, clean.name + " as a sensor gives it"};
}

std::vector<solver::Quantity> Sensor::settings() const {
  std::vector<solver::Quantity> quantities;
  const auto add = [&](const Setting& setting) {
    quantities.push_back({quantity().name + "_" + setting.name, setting.units, setting.meaning});
  };
  std::ranges::for_each(sensor_settings, add);
  for (const Setting& setting : response_settings) {
    if ((this->*setting.range).most > 0) add(setting);
  }
  return quantities;
}

std::vector<double> Sensor::settings_of(std::uint64_t subject, std::uint64_t individual) const {
  std::vector<double> values;
  values.reserve(sensor_settings.size());
  for (const Setting& setting : sensor_settings) values.push_back(drawn(*this, setting.range, subject));
  for (const Setting& setting : response_settings) {
    if ((this->*setting.range).most > 0) values.push_back(drawn_once(*this, setting, individual));
  }
  return values;
}

void Sensor::degrade(std::span<float> samples, double rate, std::uint64_t subject, const std::string& site) const {
  constexpr int tones = 16;
  const auto setting = [&](DrawRange Sensor::*range) { return drawn(*this, range, subject); };
  const Random body = Random(seed).branch(subject), own = body.branch(analysis::describe(signal).name).branch(site);
  Tone breath(setting(&Sensor::breathing_rate), body.branch("phase").uniform(), rate);
  std::vector<Tone> drifts;
  for (int i = 0; i < tones; ++i) {
    const Random draw = own.branch("wander").branch(i);
    drifts.emplace_back(setting(&Sensor::wander_frequency) * (i + draw.branch(0).uniform()) / tones,
                        draw.branch(1).uniform(), rate);
  }

  const auto [low, high] = std::ranges::minmax(samples);
  const double range = static_cast<double>(high) - low;
  const double mean = std::accumulate(samples.begin(), samples.end(), 0.0) / samples.size();
  const double swell = setting(&Sensor::depth), hiss = range * setting(&Sensor::noise);
  const double drift = range * setting(&Sensor::wander) * std::sqrt(2.0 / tones);
  const double step = bits > 0 ? std::ldexp(range, -bits) : 0;
  const Random white = own.branch("noise");
  for (std::size_t n = 0; n < samples.size(); ++n) {
    double y = samples[n] + (samples[n] - mean) * swell * breath.next() + hiss * standard_normal(white.branch(n));
    for (Tone& tone : drifts) y += drift * tone.next();
    samples[n] = static_cast<float>(step > 0 ? step * std::round(y / step) : y);
  }
}

}  // namespace pulsemill::simulation
