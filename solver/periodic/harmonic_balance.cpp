#include "solver/periodic/harmonic_balance.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "solver/discretisation/validity.hpp"
#include "solver/model/failure.hpp"

namespace pulsemill::solver {

void HarmonicBalance::start(const Network& network, const Inflow& inflow, int blocks, double tolerance) {
  tolerance_ = tolerance;
  is_shifted_ = false;
  sample_inflow(inflow, blocks);
  steady_.solve(network, mesh_, inflow_[0].re[0]);
  spectra_.omega = 2 * std::numbers::pi / inflow.period;
  spectra_.base = steady_.pressure;
  spectra_.blocks = 0;
  if (std::ssize(systems_) < blocks) {
    systems_.resize(blocks);
    spectra_.block.resize(blocks);
  }
  for (int b = 0; b < blocks; ++b) {
    systems_[b].resize(mesh_);
    spectra_.block[b].points.resize(mesh_.points.size());
    spectra_.block[b].traces.resize(mesh_.traces);
    spectra_.block[b].throat_flows.resize(mesh_.throats.size());
  }
  throats_.resize(mesh_, steady_, blocks);
  extremes_.resize(mesh_.points.size());
  changes_.resize(mesh_.points.size());
  scratch_.resize(2 * lanes * blocks);
}

void HarmonicBalance::sample_inflow(const Inflow& inflow, int blocks) {
  // Finely, since the corners of an inflow have harmonics far above those kept.
  Fourier& fourier = plans_.of_length(fast_length(std::max(1024, 6 * lanes * blocks)));
  for (int n = 0; n < fourier.length(); ++n) fourier.samples()[n] = inflow.flow(inflow.period * n / fourier.length());
  fourier.to_spectrum();
  inflow_.resize(blocks);
  for (int b = 0; b < blocks; ++b) inflow_[b] = real_harmonics(fourier, b);
  if (!std::isfinite(inflow_[0].re[0])) throw SubjectFailure("the inflow is not a finite number throughout the beat");
}

/// ε|σ|, with ε rising to 0.2 at harmonic 32.
Doubles HarmonicBalance::shift_of(int block) const {
  const Doubles k = harmonic_numbers<Doubles>(block);
  return is_shifted_ ? 0.2 * spectra_.omega * k * (block * lanes < 32 ? k / 32 : Doubles{} + 1) : Doubles{};
}

/// The outlet is driven by the static pressure Ĥ − E, and drains to P_out.
Block HarmonicBalance::back_pressure(int terminal, int block) const {
  const Terminal& at = mesh_.terminals[terminal];
  return extrapolate<Block>(mesh_, at, [&](int i) { return widen(spectra_.block[block].points[i].kinetic); }) +
         Spectra::mean_only(block) * at.outlet.outflow_pressure;
}

PULSEMILL_VECTORISED void HarmonicBalance::factor(int block) {
  const Doubles frequency = spectra_.omega * harmonic_numbers<Doubles>(block), one = Doubles{} + 1;
  const Block shifted_sigma{shift_of(block), frequency};

  systems_[block].factor(
      [&](int i) {
        const Point& point = mesh_.points[i];
        const double s = steady_.s[i], per_area = 1 / (s * s);
        const Block g = reciprocal(Block{point.beta * one, 2 * point.gamma * frequency});
        return PerEquation<Block>{2 * s * (shifted_sigma * g), (mesh_.density * per_area) * shifted_sigma +
                                                                   operator_friction(point) * per_area * per_area};
      },
      [&](int i) {
        const Outlet& outlet = mesh_.terminals[i].outlet;
        return outlet.r2 * reciprocal(Block{one, outlet.r2 * outlet.compliance * frequency}) + outlet.r1;
      },
      [&](int i) {
        return Block{steady_.throat_resistance[i] * one, mesh_.throats[i].loss.inertial * frequency};
      });
  throats_.measure_response(block, systems_[block]);
}

PULSEMILL_VECTORISED void HarmonicBalance::solve(int block, bool is_first) {
  LinearNetwork<Block>& system = systems_[block];
  BlockSpectra& spectra = spectra_.block[block];
  PointSpectra* const points = spectra.points.data();
  Block* const traces = spectra.traces.data();
  const Doubles mean_only = Spectra::mean_only(block);
  const auto push = [&](int i) {  // at first, that of the steady flow
    const double steady_push =
        mesh_.throats[i].loss.turbulent * steady_.throat_flow[i] * std::abs(steady_.throat_flow[i]);
    return is_first ? Block{} + mean_only * steady_push : widen(throats_.push(i, block));
  };

  std::fill_n(traces, mesh_.traces, Block{});
  traces[mesh_.inlet_trace] = widen(inflow_[block]);
  for (int i = 0; i < std::ssize(mesh_.throats); ++i) system.inject_push(i, push(i), traces);
  for (int i = 0; i < std::ssize(mesh_.terminals); ++i) {
    const Block drain = Block{} + mean_only * mesh_.terminals[i].outlet.outflow_pressure;
    system.inject_back_pressure(i, is_first ? drain : back_pressure(i, block), traces);
  }

  if (is_first) {
    system.solve_without_sources(traces, [&](int i, const Block& h, const Block& q) {
      points[i].pressure = narrow(h + mean_only * -spectra_.base[i]);
      points[i].flow = narrow(q);
    });
  } else {
    if (is_shifted_) {
      const Floats shift = narrow({shift_of(block)}).re,
                   frequency = float(spectra_.omega) * harmonic_numbers<Floats>(block);
      for (int i = 0; i < std::ssize(mesh_.points); ++i) {
        const float s = steady_.s[i], beta = mesh_.points[i].beta, gamma = mesh_.points[i].gamma;
        const FloatBlock g = reciprocal(FloatBlock{Floats{} + beta, 2 * gamma * frequency});
        points[i].f1 += (2 * s * shift) * (g * (points[i].pressure + points[i].kinetic));
        points[i].f2 += (float(mesh_.density) / (s * s) * shift) * points[i].flow;
      }
    }
    const Floats weight = 2 - narrow({mean_only}).re;  // Parseval
    system.solve(
        [&](int i) {
          return PerEquation<Block>{widen(points[i].f1), widen(points[i].f2)};
        },
        traces,
        [&](int i, const Block& h, const Block& q) {
          const FloatBlock pressure = narrow(h + mean_only * -spectra_.base[i]) - points[i].kinetic;
          changes_[i].re += weight * norm(pressure - points[i].pressure);
          points[i].pressure = pressure;
          points[i].flow = narrow(q);
        });
  }
  for (int i = 0; i < std::ssize(mesh_.throats); ++i)
    spectra.throat_flows[i] = narrow(system.throat_flow(i, push(i), traces));
}

void HarmonicBalance::extend(int blocks) {
  for (int b = spectra_.blocks; b < blocks; ++b) {
    factor(b);
    solve(b, true);
  }
  spectra_.blocks = blocks;
  fourier_ = &plans_.of_length(2 * lanes * blocks);
}

void HarmonicBalance::shift() {
  is_shifted_ = true;
  for (int b = 0; b < spectra_.blocks; ++b) factor(b);
}

double HarmonicBalance::sweep() {
  update_remainder(mesh_, *fourier_, scratch_, spectra_, extremes_);
  throats_.update_pushes(spectra_, *fourier_);
  std::fill(changes_.begin(), changes_.end(), FloatBlock{});
  for (int b = 0; b < spectra_.blocks; ++b) solve(b, false);
  throats_.settle(spectra_, *fourier_, tolerance_ / 10);
  float worst = 0;
  for (const FloatBlock& change : changes_) {
    const float squared = sum_of_lanes(change.re);
    if (!std::isfinite(squared)) return INFINITY;
    worst = std::max(worst, squared);
  }
  return std::sqrt(worst);
}

void HarmonicBalance::require_valid(const Network& network) const {
  for (int i = 0; i < std::ssize(extremes_); ++i) {
    require_valid_state(network, mesh_, i, extremes_[i].least_s, extremes_[i].most_mach_squared);
  }
}

double HarmonicBalance::mass_balance() const {
  double outflow = 0;
  for (int i = 0; i < std::ssize(mesh_.terminals); ++i) {
    const Terminal& terminal = mesh_.terminals[i];
    const double drive = spectra_.block[0].traces[terminal.trace].re[0] - back_pressure(i, 0).re[0];
    outflow += drive / (terminal.outlet.r1 + terminal.outlet.r2);
  }
  const double inflow = inflow_[0].re[0];
  const double scale = std::max(std::abs(inflow), 1e-3 * std::sqrt(sum_of_lanes(norm(inflow_[0]))));  // it may be 0
  return scale > 0 ? (outflow - inflow) / scale : 0;
}

}  // namespace pulsemill::solver
