#include "solver/periodic/beat_finder.hpp"

#include <cmath>
#include <string>

#include "solver/model/failure.hpp"
#include "solver/periodic/problem_size.hpp"
#include "solver/periodic/settling.hpp"
#include "solver/periodic/shifted_sweeps.hpp"

namespace pulsemill::solver {
namespace {

/// The least band of at least this many harmonics that has a fast transform, in blocks.
int band_for(int harmonics) { return fast_length(2 * harmonics) / (2 * lanes); }

/// Sweeps for as long as that pays: alone while each cuts the change to a third, and from then on with mixing.
Progress sweep_plainly(HarmonicBalance& balance, double tolerance, int max_sweeps, const std::function<void()>& after) {
  constexpr int patience = 8;  // sweeps in which to halve the change
  Progress progress{0, INFINITY}, best = progress;
  bool is_mixing = false;
  while (true) {
    const double before = progress.change;
    progress = {progress.sweeps + 1, balance.sweep()};
    if (after) after();
    if (progress.change < best.change / 2) best = progress;
    const bool is_lost = !(progress.change < 10 * best.change) || progress.sweeps >= best.sweeps + patience;
    if (progress.change <= tolerance || progress.sweeps >= max_sweeps || is_lost) return progress;
    if (is_mixing) {
      balance.mix();
    } else if (progress.change > before / 3) {
      balance.start_mixing();
      is_mixing = true;
    }
  }
}

/// Sweeps of either kind, which keep count in `result`.
struct Sweeper {
  HarmonicBalance& balance;
  const Settings& settings;
  const std::function<void()>& between_steps;
  Diagnostics& result;
  bool may_shift = true;

  /// Returns whether the band converges.
  bool converge(int band, double tolerance) {
    balance.widen_band(band);
    if (result.method == Method::plain_sweeps) {
      if (count(sweep_plainly(balance, tolerance, settings.max_sweeps, between_steps)) <= tolerance) return true;
      if (!may_shift) return false;
      result.method = Method::shifted_sweeps;
      constexpr double hopeless = 1e3;  // Pa
      if (!(result.residual < hopeless)) balance.empty_band();
      balance.shift();
      balance.widen_band(band);
    }
    return count(mix_sweeps(balance, settings, tolerance, between_steps)) <= tolerance;
  }

  /// The nonlinear terms are mostly slow. So a few harmonics give a rough beat cheaply, the lowest three eighths
  /// usually finish it, and the rest join the sweeps only if they carry enough pressure to matter.
  bool find(int harmonics) {
    const double tolerance = settings.tolerance;
    if (result.method == Method::shifted_sweeps) balance.shift();
    if (!converge(band_for(harmonics / 12), 100 * tolerance)) return false;
    if (balance.mesh().stiffens) return converge(band_for(harmonics), tolerance);  // its terms reach every harmonic
    if (!converge(band_for(harmonics * 3 / 8), tolerance)) return false;
    if (balance.band() == band_for(harmonics)) return true;

    // Where sweeps converge quickly, the nonlinear terms change the top harmonics by about a twentieth.
    constexpr int quickly = 10;
    const double negligible = (result.sweeps <= quickly ? 20 : 5) * tolerance;
    return balance.solve_above_band() <= negligible || converge(band_for(harmonics), tolerance);
  }

  double count(const Progress& progress) {
    result.sweeps += progress.sweeps;
    return result.residual = progress.change;
  }
};

/// Returns the number of harmonics.
int start_balance(const Network& network, const Inflow& inflow, const Settings& settings, HarmonicBalance& balance) {
  if (!(inflow.period * settings.sample_rate >= 2)) throw SubjectFailure("the period is shorter than two samples");
  const int harmonics = count_harmonics(balance.mesh(), inflow, settings);
  balance.start(network, inflow, (harmonics + lanes - 1) / lanes, band_for(harmonics), settings.tolerance);
  return harmonics;
}

Diagnostics completed(Diagnostics result, HarmonicBalance& balance) {
  result.harmonics = lanes * balance.spectra().blocks;
  result.mass_balance = balance.mass_balance();
  result.roughness = balance.roughness(result.method == Method::time_steps ? balance.spectra().blocks : balance.band());
  return result;
}

}  // namespace

Diagnostics find_beat(const Network& network, const Inflow& inflow, const Settings& settings, HarmonicBalance& balance,
                      const std::function<void()>& between_steps) {
  const int harmonics = start_balance(network, inflow, settings, balance);
  Diagnostics result{.method = settings.first_method};
  Sweeper sweeper{balance, settings, between_steps, result};
  if (result.method != Method::time_steps && sweeper.find(harmonics)) {
    balance.require_valid(network);
  } else {
    result.method = Method::time_steps;
    sweeper.count(settle_by_time_steps(network, balance.mesh(), inflow, settings, balance.spectra(), between_steps));
  }
  return completed(result, balance);
}

std::optional<Diagnostics> find_beat_plainly(const Network& network, const Inflow& inflow, const Settings& settings,
                                             HarmonicBalance& balance, const std::function<void()>& between_steps) {
  const int harmonics = start_balance(network, inflow, settings, balance);
  Diagnostics result;
  if (!Sweeper{balance, settings, between_steps, result, /*may_shift=*/false}.find(harmonics)) return std::nullopt;
  balance.require_valid(network);
  return completed(result, balance);
}

}  // namespace pulsemill::solver
