#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/plan/plan.hpp"
#include "analysis/signals/response.hpp"
#include "solver/model/quantity.hpp"

namespace pulsemill::simulation {

/// A setting that each subject draws evenly between two ends, which may be the same.
struct DrawRange {
  double least = 0;
  double most = 0;
};

/// What a real instrument makes of a signal. First it may pass that signal, or the one that it is made from, through a
/// Response. Then, with x the result, m its mean and r its range:
///
///   y = m + (x − m)·(1 + depth·sin(2π·breathing_rate·t + φ)) + r·(wander·w(t) + noise·n), rounded to steps of r/2^bits
///
/// n is white and normal. w has an RMS of 1, spread evenly over the frequencies up to `wander_frequency`.
struct Sensor {
  analysis::Signal signal = analysis::Signal::ppg;
  std::uint64_t seed = 0;
  DrawRange noise, wander, depth;
  DrawRange wander_frequency{0.2, 0.2}, breathing_rate{0.25, 0.25};  ///< Hz
  int bits = 0;                                                      ///< 0 for no rounding

  std::optional<analysis::Signal> source;  ///< if it is not `signal` itself
  DrawRange lag, high_pass, low_pass;      ///< of its Response; each individual draws them evenly in the logarithm

  [[nodiscard]] bool filters() const { return source || lag.most > 0 || high_pass.most > 0 || low_pass.most > 0; }

  /// What an individual's x is, if it `filters`.
  [[nodiscard]] analysis::FilteredSignal filtered(std::uint64_t individual) const;

  /// The variable of the copy, and those of the settings that a subject draws.
  [[nodiscard]] solver::Quantity quantity() const;
  [[nodiscard]] std::vector<solver::Quantity> settings() const;
  [[nodiscard]] std::vector<double> settings_of(std::uint64_t subject, std::uint64_t individual) const;

  /// Turns one site's signal into its copy. The draws depend on the seed, the subject, the signal and the site's name.
  void degrade(std::span<float> samples, double rate, std::uint64_t subject, const std::string& site) const;
};

}  // namespace pulsemill::simulation
