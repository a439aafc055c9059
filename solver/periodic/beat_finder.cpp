#include "solver/periodic/beat_finder.hpp"

#include <algorithm>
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
constexpr std::array coarse_stages{CoarseStage{1 / 12.0, 1000}, CoarseStage{1 / 5.0, 200}};
constexpr double usual_share = 3 / 8.0;

// A strain-stiffening wall steepens the waves, so its terms reach further.
constexpr CoarseStage stiffening_stage{1 / 2.0, 10};
constexpr double stiffening_share = 3 / 4.0;

constexpr int few_iterations = 10;

// The pressure above the cutoff that may stay linear, in tolerances. Where few iterations were needed, the nonlinear
// terms would change it by about a twentieth.
constexpr double negligible_after_few = 20, negligible_after_many = 5;

// As shares of a stage's tolerance: the effect below which an element keeps its nonlinear terms, in a coarse stage and
// in a last one; and the pressure below which it is inactive above the cutoff.
constexpr double coarse_effect = 1 / 25.0, last_effect = 1 / 4.0, inactive_pressure = 0.15;
constexpr double greatest_left_out = 10;  // tolerances, of dynamic pressure; beyond that, every element is iterated
constexpr double window_strictness = 4;   // a window's RMS hides its worst beat

constexpr double selective_fall = 1.5;   // as the next, for an iteration that leaves elements out and so costs less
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
  bool is_window = false;  ///< of a multi-beat simulation, which turns to time stepping rather than to SNES
  bool may_damp = true;
  bool has_mixed = false;  ///< slow convergence shows a feedback that leaving out elements would hide
  bool needs_snes = settings.petsc_options.find("-sweep_") != std::string::npos;

  bool find(int harmonics) {
    if (result.method == Method::shifted_sweeps) balance.damp();
    const auto converges = [&](CoarseStage stage) {
      const double tolerance = stage.tolerances * settings.tolerance;
      return converge(cutoff_for(stage.share * harmonics), tolerance, coarse_effect * tolerance);
    };
    const bool has_power_law = balance.mesh().has_power_law;
    if (!std::ranges::all_of(coarse_stages, converges) || (has_power_law && !converges(stiffening_stage))) return false;
    if (!finish_at(cutoff_for((has_power_law ? stiffening_share : usual_share) * harmonics))) return false;
    if (balance.cutoff() == cutoff_for(harmonics)) return true;
    const double negligible = result.sweeps <= few_iterations ? negligible_after_few : negligible_after_many;
    const double above = balance.solve_above_cutoff(inactive_pressure * settings.tolerance);
    return above <= negligible * settings.tolerance || finish_at(cutoff_for(harmonics));
  }

  bool finish_at(int cutoff) {
    if (!converge(cutoff, settings.tolerance, last_effect * settings.tolerance)) return false;
    if (!balance.is_selective()) return true;
    return balance.finish_selective_iteration() <= greatest_left_out * settings.tolerance ||
           converge(cutoff, settings.tolerance, 0);
  }

  /// Returns whether it converges at this cutoff: undamped, or else damped; and under SNES if that stalls or diverges.
  bool converge(int cutoff, double tolerance, double negligible_effect) {
    balance.raise_cutoff(cutoff, has_mixed ? 0 : negligible_effect / (is_window ? window_strictness : 1));
    if (result.method == Method::plain_sweeps) {
      if (iterate({ConvergenceMonitor::undamped, tolerance}).has_converged()) return true;
      if (!may_damp) return false;
      result.method = Method::shifted_sweeps;
      start_again_damped(cutoff);
    }
    if (!needs_snes || is_window) {
      const ConvergenceMonitor damped = iterate({ConvergenceMonitor::damped, tolerance});
      if (damped.has_converged() || !damped.has_stalled() || is_window) return damped.has_converged();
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
      if (balance.is_selective()) monitor.forget_best();
      if (between_steps) between_steps();
      if (monitor.has_converged() || monitor.has_stalled() || monitor.progress().iterations >= settings.max_sweeps)
        break;
      if (is_mixing) {
        balance.mix();
      } else if (monitor.progress().change > before / (balance.is_selective() ? selective_fall : fast_fall)) {
        balance.start_mixing();
        is_mixing = has_mixed = true;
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

/// Starts the balance, and iterates unless the settings ask for time stepping. Returns whether that converged. If the
/// rounding of single precision shows in the balance of mass, it starts again in double precision.
bool iterate_from_start(const Network& network, const Inflow& inflow, const Iteration& fresh) {
  constexpr double greatest_imbalance = 1e-6;
  const Settings& settings = fresh.settings;
  HarmonicBalance& balance = fresh.balance;
  if (!(inflow.period * settings.sample_rate >= 2)) throw SubjectFailure("the period is shorter than two samples");
  const int harmonics = count_harmonics(balance.mesh(), inflow, settings);
  const auto converges = [&, before = fresh.result](Precision precision) {
    fresh.result = before;
    balance.start(network, inflow, (harmonics + lanes - 1) / lanes, cutoff_for(harmonics), settings.tolerance,
                  precision);
    return before.method != Method::time_steps && Iteration(fresh).find(harmonics);
  };
  if (!converges(Precision::as_needed)) return false;
  return balance.has_double_block() || std::abs(balance.mass_balance()) < greatest_imbalance ||
         converges(Precision::double_lowest);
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
  Diagnostics result{.method = settings.first_method};
  Iteration iteration{balance, settings, between_steps, result};
  if (iterate_from_start(network, inflow, iteration)) {
    balance.require_valid(network);
  } else {
    result.method = Method::time_steps;
    iteration.count(settle_by_time_steps(network, balance.mesh(), inflow, settings, balance.spectra(), between_steps));
    balance.squeeze_coronaries();
  }
  return completed(result, balance);
}

std::optional<Diagnostics> find_window(const Network& network, const Inflow& inflow, const Settings& settings,
                                       bool may_damp, HarmonicBalance& balance,
                                       const std::function<void()>& between_steps) {
  Diagnostics result;
  if (!iterate_from_start(network, inflow, {balance, settings, between_steps, result, /*is_window=*/true, may_damp}))
    return std::nullopt;
  balance.require_valid(network);
  return completed(result, balance);
}

}  // namespace pulsemill::solver
