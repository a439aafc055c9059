#include "solver/periodic/beat_finder.hpp"

#include <array>
#include <cmath>
#include <string>

#include "solver/model/failure.hpp"
#include "solver/periodic/problem_size.hpp"
#include "solver/periodic/settling.hpp"
#include "solver/periodic/snes_sweeps.hpp"

namespace pulsemill::solver {
namespace {

// The nonlinear terms are mostly slow. So a few harmonics give a rough beat cheaply, some more usually finish it, and
// the rest join the sweeps only if they carry enough pressure to matter. A rough stage ends when what is left of its
// change is about what the next one's new harmonics will bring.
struct RoughStage {
  double share;       ///< of the harmonics
  double tolerances;  ///< the change at which it ends
};
constexpr std::array rough_stages{RoughStage{1 / 12.0, 1000}, RoughStage{1 / 5.0, 50}};
constexpr double usual_share = 3 / 8.0;
constexpr int few_sweeps = 10;

// The pressure above the band that may stay linear, in tolerances. Where sweeps are few, the nonlinear terms would
// change it by about a twentieth.
constexpr double negligible_after_few = 20, negligible_after_many = 5;

constexpr double fast_fall = 3;          // of the change in a sweep; any slower, and mixing pays
constexpr double hopeless_change = 1e3;  // Pa; such a beat is no start for another try

/// The least band of at least this many harmonics that has a fast transform, in blocks.
int band_for(double harmonics) { return fast_length(2 * static_cast<int>(harmonics)) / (2 * lanes); }

/// Sweeps of each kind in turn, which keep count in `result`.
struct Sweeper {
  HarmonicBalance& balance;
  const Settings& settings;
  const std::function<void()>& between_steps;
  Diagnostics& result;
  bool may_shift = true;
  bool needs_snes = settings.petsc_options.find("-sweep_") != std::string::npos;

  bool find(int harmonics) {
    const double tolerance = settings.tolerance;
    if (result.method == Method::shifted_sweeps) balance.shift();
    for (const auto [share, tolerances] : rough_stages) {
      if (!converge(band_for(share * harmonics), tolerances * tolerance)) return false;
    }
    if (balance.mesh().stiffens) return converge(band_for(harmonics), tolerance);  // its terms reach every harmonic
    if (!converge(band_for(usual_share * harmonics), tolerance)) return false;
    if (balance.band() == band_for(harmonics)) return true;
    const double negligible = result.sweeps <= few_sweeps ? negligible_after_few : negligible_after_many;
    return balance.solve_above_band() <= negligible * tolerance || converge(band_for(harmonics), tolerance);
  }

  /// Returns whether the band converges: plainly, or else shifted; and under SNES if those sweeps get lost.
  bool converge(int band, double tolerance) {
    balance.widen_band(band);
    if (result.method == Method::plain_sweeps) {
      if (sweep({ConvergenceMonitor::plain, tolerance}).has_converged()) return true;
      if (!may_shift) return false;
      result.method = Method::shifted_sweeps;
      start_again_shifted(band);
    }
    if (!needs_snes) {
      const ConvergenceMonitor shifted = sweep({ConvergenceMonitor::shifted, tolerance});
      if (shifted.has_converged() || !shifted.has_stalled()) return shifted.has_converged();
      needs_snes = true;
      start_again_shifted(band);
    }
    return count(sweep_under_snes(balance, settings, tolerance, between_steps)) <= tolerance;
  }

  void start_again_shifted(int band) {
    if (!(result.residual < hopeless_change)) balance.empty_band();
    balance.shift();
    balance.widen_band(band);
  }

  /// Alone while the change falls fast, and from then on with mixing.
  ConvergenceMonitor sweep(ConvergenceMonitor monitor) {
    for (bool is_mixing = false;;) {
      const double before = monitor.progress().change;
      monitor.record(balance.sweep());
      if (between_steps) between_steps();
      if (monitor.has_converged() || monitor.has_stalled() || monitor.progress().sweeps >= settings.max_sweeps) break;
      if (is_mixing) {
        balance.mix();
      } else if (monitor.progress().change > before / fast_fall) {
        balance.start_mixing();
        is_mixing = true;
      }
    }
    count(monitor.progress());
    return monitor;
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
