#include "solver/periodic/beat_finder.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/model/failure.hpp"
#include "solver/periodic/shifted_sweeps.hpp"
#include "solver/transient/settling.hpp"

namespace pulsemill::solver {
namespace {

int blocks_for(int harmonics) { return fast_length(2 * harmonics) / (2 * lanes); }

int count_blocks(const Mesh& mesh, const Inflow& inflow, const Settings& settings) {
  if (!(inflow.period * settings.sample_rate >= 2)) throw SubjectFailure("the period is shorter than two samples");
  const double harmonics = settings.harmonics > 0 ? settings.harmonics : settings.max_frequency * inflow.period;
  if (!(harmonics <= max_harmonics)) {
    throw SubjectFailure("the beat needs over " + std::to_string(max_harmonics) +
                         " harmonics; check that its times are in seconds, or lower the highest frequency");
  }
  constexpr double max_values = 5e7;  // about 5 GB
  if (harmonics * mesh.points.size() > max_values) {
    throw SubjectFailure("the mesh and its harmonics need too much memory; allow longer elements or fewer harmonics");
  }
  return blocks_for(static_cast<int>(std::ceil(harmonics)));
}

/// Sweeps for as long as that pays: alone while each cuts the change to a third, and from then on with mixing.
Progress sweep_plainly(HarmonicBalance& balance, double tolerance, int max_sweeps) {
  constexpr int patience = 8;  // sweeps in which to halve the change
  Progress progress{0, INFINITY}, best = progress;
  bool is_mixing = false;
  while (true) {
    const double before = progress.change;
    progress = {progress.sweeps + 1, balance.sweep()};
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

}  // namespace

Diagnostics find_beat(const Network& network, const Inflow& inflow, const Settings& settings, HarmonicBalance& balance,
                      const std::function<void()>& while_slow) {
  const int blocks = count_blocks(balance.mesh(), inflow, settings);
  balance.start(network, inflow, blocks, settings.tolerance);
  Diagnostics result{.method = settings.first_method, .harmonics = blocks * lanes};
  const auto succeeds = [&](const Progress& progress, double limit) {
    result.sweeps += progress.sweeps;
    result.residual = progress.change;
    return progress.change <= limit;
  };

  const auto converge = [&](int band, double tolerance) {
    balance.widen_band(band);
    if (result.method == Method::plain_sweeps) {
      if (succeeds(sweep_plainly(balance, tolerance, settings.max_sweeps), tolerance)) return true;
      result.method = Method::shifted_sweeps;
      constexpr double hopeless = 1e3;  // Pa
      if (!(result.residual < hopeless)) balance.empty_band();
      balance.shift();
      balance.widen_band(band);
    }
    return succeeds(mix_sweeps(balance, settings, tolerance, while_slow), tolerance);
  };

  // The nonlinear terms are mostly slow. So a tenth of the harmonics gives a rough beat cheaply, two fifths usually
  // finish it, and the rest join the sweeps only if they carry enough pressure to matter.
  const double tolerance = settings.tolerance;
  const int rough = blocks_for(lanes * blocks / 10), usual = blocks_for(lanes * blocks * 2 / 5);
  if (result.method == Method::shifted_sweeps) balance.shift();
  const auto rest_is_linear = [&] {
    // Where sweeps converge quickly, the nonlinear terms change the top harmonics by about a twentieth.
    constexpr int quickly = 10;
    return balance.solve_above_band() <= (result.sweeps <= quickly ? 20 : 5) * tolerance || usual == blocks;
  };
  const bool has_converged = result.method != Method::time_steps && converge(rough, 100 * tolerance) &&
                             converge(usual, tolerance) && (rest_is_linear() || converge(blocks, tolerance));
  if (has_converged) {
    balance.require_valid(network);
  } else {
    result.method = Method::time_steps;
    succeeds(settle_by_time_steps(network, balance.mesh(), inflow, settings, balance.spectra(), while_slow), 0);
  }
  result.mass_balance = balance.mass_balance();
  return result;
}

}  // namespace pulsemill::solver
