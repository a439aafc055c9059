#include "solver/periodic/beat_finder.hpp"

#include <array>
#include <cmath>
#include <string>

#include "solver/model/failure.hpp"
#include "solver/periodic/problem_size.hpp"
#include "solver/periodic/settling.hpp"
#include "solver/periodic/snes_iteration.hpp"

namespace pulsemill::solver {
namespace {

// The nonlinear terms lie mostly in the low harmonics. So the nonlinear cutoff starts low, which gives a coarse beat
// cheaply, and is raised in stages. The highest harmonics are treated nonlinearly only if they carry enough pressure to
// matter. A coarse stage ends when its remaining change is about what the next stage's new harmonics will bring.
struct CoarseStage {
  double share;       ///< of the harmonics
  double tolerances;  ///< the change at which it ends
};
constexpr std::array coarse_stages{CoarseStage{1 / 12.0, 1000}, CoarseStage{1 / 5.0, 50}};
constexpr double usual_share = 3 / 8.0;
constexpr int few_iterations = 10;

// The pressure above the cutoff that may stay linear, in tolerances. Where few iterations were needed, the nonlinear
// terms would change it by about a twentieth.
constexpr double negligible_after_few = 20, negligible_after_many = 5;

constexpr double fast_fall = 3;          // of the change per iteration; any slower, and mixing pays
constexpr double hopeless_change = 1e3;  // Pa; such a beat is no start for another try

/// The lowest cutoff that covers this many harmonics and has a fast transform, in blocks.
int cutoff_for(double harmonics) { return fast_length(2 * static_cast<int>(harmonics)) / (2 * lanes); }

/// Runs the harmonic-balance iteration, undamped and then damped, and keeps count in `result`.
struct Iteration {
  HarmonicBalance& balance;
  const Settings& settings;
  const std::function<void()>& between_steps;
  Diagnostics& result;
  bool may_damp = true;
  bool needs_snes = settings.petsc_options.find("-sweep_") != std::string::npos;

  bool find(int harmonics) {
    const double tolerance = settings.tolerance;
    if (result.method == Method::shifted_sweeps) balance.damp();
    for (const auto [share, tolerances] : coarse_stages) {
      if (!converge(cutoff_for(share * harmonics), tolerances * tolerance)) return false;
    }
    if (balance.mesh().stiffens) return converge(cutoff_for(harmonics), tolerance);  // its terms reach every harmonic
    if (!converge(cutoff_for(usual_share * harmonics), tolerance)) return false;
    if (balance.cutoff() == cutoff_for(harmonics)) return true;
    const double negligible = result.sweeps <= few_iterations ? negligible_after_few : negligible_after_many;
    return balance.solve_above_cutoff() <= negligible * tolerance || converge(cutoff_for(harmonics), tolerance);
  }

  /// Returns whether it converges at this cutoff: undamped, or else damped; and under SNES if that stalls or diverges.
  bool converge(int cutoff, double tolerance) {
    balance.raise_cutoff(cutoff);
    if (result.method == Method::plain_sweeps) {
      if (iterate({ConvergenceMonitor::undamped, tolerance}).has_converged()) return true;
      if (!may_damp) return false;
      result.method = Method::shifted_sweeps;
      start_again_damped(cutoff);
    }
    if (!needs_snes) {
      const ConvergenceMonitor damped = iterate({ConvergenceMonitor::damped, tolerance});
      if (damped.has_converged() || !damped.has_stalled()) return damped.has_converged();
      needs_snes = true;
      start_again_damped(cutoff);
    }
    return count(iterate_under_snes(balance, settings, tolerance, between_steps)) <= tolerance;
  }

  void start_again_damped(int cutoff) {
    if (!(result.residual < hopeless_change)) balance.reset_cutoff();
    balance.damp();
    balance.raise_cutoff(cutoff);
  }

  /// Fixed-point iteration while the change falls fast, and from then on with Anderson mixing.
  ConvergenceMonitor iterate(ConvergenceMonitor monitor) {
    for (bool is_mixing = false;;) {
      const double before = monitor.progress().change;
      monitor.record(balance.iterate());
      if (between_steps) between_steps();
      if (monitor.has_converged() || monitor.has_stalled() || monitor.progress().iterations >= settings.max_sweeps)
        break;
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
    result.sweeps += progress.iterations;
    return result.residual = progress.change;
  }
};

/// Returns the number of harmonics.
int start_balance(const Network& network, const Inflow& inflow, const Settings& settings, HarmonicBalance& balance) {
  if (!(inflow.period * settings.sample_rate >= 2)) throw SubjectFailure("the period is shorter than two samples");
  const int harmonics = count_harmonics(balance.mesh(), inflow, settings);
  balance.start(network, inflow, (harmonics + lanes - 1) / lanes, cutoff_for(harmonics), settings.tolerance);
  return harmonics;
}

Diagnostics completed(Diagnostics result, HarmonicBalance& balance) {
  result.harmonics = lanes * balance.spectra().blocks;
  result.mass_balance = balance.mass_balance();
  result.roughness =
      balance.error_indicator(result.method == Method::time_steps ? balance.spectra().blocks : balance.cutoff());
  return result;
}

}  // namespace

Diagnostics find_beat(const Network& network, const Inflow& inflow, const Settings& settings, HarmonicBalance& balance,
                      const std::function<void()>& between_steps) {
  const int harmonics = start_balance(network, inflow, settings, balance);
  Diagnostics result{.method = settings.first_method};
  Iteration iteration{balance, settings, between_steps, result};
  if (result.method != Method::time_steps && iteration.find(harmonics)) {
    balance.require_valid(network);
  } else {
    result.method = Method::time_steps;
    iteration.count(settle_by_time_steps(network, balance.mesh(), inflow, settings, balance.spectra(), between_steps));
  }
  return completed(result, balance);
}

std::optional<Diagnostics> find_beat_undamped(const Network& network, const Inflow& inflow, const Settings& settings,
                                              HarmonicBalance& balance, const std::function<void()>& between_steps) {
  const int harmonics = start_balance(network, inflow, settings, balance);
  Diagnostics result;
  if (!Iteration{balance, settings, between_steps, result, /*may_damp=*/false}.find(harmonics)) return std::nullopt;
  balance.require_valid(network);
  return completed(result, balance);
}

}  // namespace pulsemill::solver
