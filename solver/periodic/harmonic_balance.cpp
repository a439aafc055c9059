#include "solver/periodic/harmonic_balance.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "solver/discretisation/validity.hpp"
#include "solver/model/failure.hpp"

namespace pulsemill::solver {

void HarmonicBalance::start(const Network& network, const Inflow& inflow, int blocks, int widest_band,
                            double tolerance) {
  tolerance_ = tolerance;
  is_shifted_ = false;
  band_ = 0;
  state_.spectra.blocks = blocks;
  state_.spectra.omega = 2 * std::numbers::pi / inflow.period;
  sample_inflow(inflow, widest_band);
  state_.steady.solve(network, mesh_, state_.inflow[0].re[0]);
  state_.spectra.base = state_.steady.pressure;
  if (std::ssize(state_.spectra.block) < widest_band) {
    higher_.resize(widest_band - 1);
    state_.spectra.block.resize(widest_band);
  }
  for (int b = 0; b < widest_band; ++b) {
    BlockSpectra& block = state_.spectra.block[b];
    block.points.resize(std::max(block.points.size(), mesh_.points.size()));
    block.traces.resize(mesh_.traces);
    block.throat_flows.resize(mesh_.throats.size());
  }
  state_.spectra.mean_traces.resize(mesh_.traces);
  state_.throats.resize(mesh_, state_.steady, widest_band);
  extremes_.resize(mesh_.points.size());
  state_.squares.resize(mesh_.points.size());
  scratch_.resize(2 * lanes * widest_band);
}

void HarmonicBalance::sample_inflow(const Inflow& inflow, int blocks) {
  // Finely, since the corners of an inflow have harmonics far above those kept.
  Fourier& fourier = plans_.of_length(fast_length(std::max(1024, 4 * lanes * blocks)));
  const double step = inflow.period / fourier.length();
  for (int n = 0; n < fourier.length(); ++n) fourier.samples()[n] = inflow.flow(n * step);
  fourier.to_spectrum();
  state_.inflow.resize(blocks);
  for (int b = 0; b < blocks; ++b) state_.inflow[b] = real_harmonics(fourier, b);
  if (!std::isfinite(state_.inflow[0].re[0]))
    throw SubjectFailure("the inflow is not a finite number throughout the beat");
}

void HarmonicBalance::with_equations(int block, const auto& use) {
  if (block == 0) {
    use(lowest_);
  } else {
    use(higher_[block - 1]);
  }
}

void HarmonicBalance::widen_band(int blocks) {
  for (; band_ < blocks; ++band_) {
    with_equations(band_, [&](auto& equations) {
      equations.resize(mesh_, state_);
      equations.factor(band_, is_shifted_);
      equations.solve_linear();
    });
  }
  state_.spectra.blocks = std::max(state_.spectra.blocks, band_);
  fourier_ = &plans_.of_length(2 * lanes * band_);
}

void HarmonicBalance::shift() {
  is_shifted_ = true;
  for (int b = 0; b < band_; ++b) with_equations(b, [&](auto& equations) { equations.factor(b, true); });
}

double HarmonicBalance::sweep() {
  update_remainder(mesh_, *fourier_, scratch_, state_.spectra, extremes_);
  state_.throats.update_pushes(state_.spectra, *fourier_);
  std::fill(state_.squares.begin(), state_.squares.end(), FloatBlock{});
  for (int b = 0; b < band_; ++b) with_equations(b, [](auto& equations) { equations.solve_with_remainder(); });
  state_.throats.settle(state_.spectra, *fourier_, tolerance_ / 10);
  return worst_rms();
}

double HarmonicBalance::solve_above_band() {
  for (std::size_t i = 0; i < state_.squares.size(); ++i)
    state_.squares[i].re = 2 * norm(state_.spectra.block[band_ - 1].points[i].pressure);
  for (int b = band_; b < state_.spectra.blocks; ++b) {
    BlockEquations<FloatBlock>& equations = higher_[band_ - 1];  // one serves them all, and stays in the cache
    if (b == band_) equations.resize(mesh_, state_);
    equations.factor(b, false);
    equations.solve_linear();
  }
  return worst_rms();
}

double HarmonicBalance::worst_rms() const {
  float worst = 0;
  for (const FloatBlock& square : state_.squares) {
    const float sum = sum_of_lanes(square.re);
    if (!std::isfinite(sum)) return INFINITY;
    worst = std::max(worst, sum);
  }
  return std::sqrt(worst);
}

void HarmonicBalance::require_valid(const Network& network) const {
  for (int i = 0; i < std::ssize(extremes_); ++i) {
    float least = INFINITY, most = 0;
    for (int lane = 0; lane < lanes; ++lane) {
      least = std::min<float>(least, extremes_[i].least_s[lane]);
      most = std::max<float>(most, extremes_[i].most_mach_squared[lane]);
    }
    require_valid_state(network, mesh_, i, least, most);
  }
}

double HarmonicBalance::least_elastic_pressure() const {
  double least = INFINITY;
  for (std::size_t i = 0; i < extremes_.size(); ++i) {
    const Point& point = mesh_.points[i];
    for (int lane = 0; lane < lanes; ++lane) {
      least = std::min(least, point.p_d + point.beta * (extremes_[i].least_s[lane] - point.s_d));
    }
  }
  return least;
}

PULSEMILL_VECTORISED double HarmonicBalance::roughness(int blocks) const {
  const Spectra& spectra = state_.spectra;
  float worst = 0;
  for (const Element& element : mesh_.elements) {
    const Basis& basis = basis_of(element.points);

    Floats square = 2 * norm(spectra.block[spectra.blocks - 1].points[element.first_point].pressure);
    for (int b = 1; b < blocks; ++b) {  // the lowest harmonics are always resolved
      const PointSpectra* const points = &spectra.block[b].points[element.first_point];
      auto [start, end] = spectra.seen_traces(b, element);
      for (int i = 0; i < element.points; ++i) {
        start -= basis.left[i] * (points[i].pressure + points[i].kinetic);
        end -= basis.right[i] * (points[i].pressure + points[i].kinetic);
      }
      square += 2 * (norm(start) + norm(end));
    }
    worst = std::max(worst, sum_of_lanes(square));
  }
  return spectra.blocks > 1 ? std::sqrt(worst) : 0;
}

double HarmonicBalance::mass_balance() const {
  const Spectra& spectra = state_.spectra;
  const auto& means = spectra.block[0].points;
  double outflow = 0;
  for (const Terminal& terminal : mesh_.terminals) {
    outflow += flow_out(
        mesh_, terminal, [&](int i) { return means[i].flow.re[0]; },
        [&](int i) { return spectra.base[i] + means[i].pressure.re[0] + means[i].kinetic.re[0]; },
        spectra.mean_traces[terminal.trace]);
  }
  const double inflow = state_.inflow[0].re[0];
  const double scale =
      std::max(std::abs(inflow), 1e-3 * std::sqrt(sum_of_lanes(norm(state_.inflow[0]))));  // it may be 0
  return scale > 0 ? (outflow - inflow) / scale : 0;
}

}  // namespace pulsemill::solver
