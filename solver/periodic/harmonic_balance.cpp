#include "solver/periodic/harmonic_balance.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include "solver/discretisation/validity.hpp"
#include "solver/model/failure.hpp"

namespace pulsemill::solver {

void HarmonicBalance::start(const Network& network, const Inflow& inflow, int blocks, int highest_cutoff,
                            double tolerance, Precision precision) {
  tolerance_ = tolerance;
  is_damped_ = false;
  state_.spectra.blocks = blocks;
  state_.spectra.omega = 2 * std::numbers::pi / inflow.period;
  require_waves(mesh_, inflow);
  sample_wave(inflow.flow, inflow.period, highest_cutoff, state_.inflow);
  state_.port_waves.resize(mesh_.ports.size());
  std::vector<double> port_means;
  for (std::size_t i = 0; i < mesh_.ports.size(); ++i) {
    sample_wave(inflow.port_waves[i], inflow.period, highest_cutoff, state_.port_waves[i]);
    port_means.push_back(state_.port_waves[i][0].re[0]);
  }
  state_.intramyocardial.resize(mesh_.coronaries.size());
  for (std::size_t i = 0; i < mesh_.coronaries.size(); ++i) {
    state_.intramyocardial[i].assign(highest_cutoff, {});  // a ventricle's comes with its first beat
    if (const auto wave = mesh_.coronaries[i].myocardium.wave) {
      sample_wave(inflow.port_waves[*wave], inflow.period, highest_cutoff, state_.intramyocardial[i]);
    }
  }
  state_.steady.solve(network, mesh_, state_.inflow[0].re[0], port_means);
  state_.spectra.base = state_.steady.pressure;
  for (std::size_t i = 0; mesh_.has_power_law && i < mesh_.points.size(); ++i)
    mesh_.points[i].refer_to(state_.spectra.base[i]);
  state_.linear.clear();
  for (std::size_t i = 0; i < mesh_.points.size(); ++i) {
    state_.linear.emplace_back(mesh_.points[i], state_.steady.s[i], mesh_.density);
  }
  cutoff_.start(precision == Precision::double_lowest || needs_double_precision());
  nonlinear_.start(mesh_, state_.steady);
  schedule_.start(mesh_, state_);
  has_heart_ = inflow.heart.has_value();
  last_change_ = 1000;
  state_.spectra.heart.instants.clear();
  if (has_heart_) integrator_.start(network, inflow, lumped_load(mesh_, state_.spectra.base), lanes * blocks, plans_);
  if (std::ssize(state_.spectra.block) < highest_cutoff) state_.spectra.block.resize(highest_cutoff);
  for (int b = 0; b < highest_cutoff; ++b) {
    BlockSpectra& block = state_.spectra.block[b];
    block.points.resize(std::max(block.points.size(), mesh_.points.size()));
    block.traces.resize(mesh_.traces);
    block.throat_flows.resize(mesh_.throats.size());
  }
  state_.spectra.mean_traces.resize(mesh_.traces);
  state_.throats.resize(mesh_, state_.steady, highest_cutoff);
  state_.outlets.start(highest_cutoff);
  state_.squares.resize(mesh_.points.size());
  state_.flow_squares.resize(mesh_.points.size());
  state_.trace_squares.resize(mesh_.traces);
}

/// An element's flow is the difference of its traces over its Z. Rounding them to single precision therefore makes a
/// wave of ε·|Ĥ|/(|Z|·τ), which is large if the element is short and wide. Only the lowest harmonics are at risk.
bool HarmonicBalance::needs_double_precision() const {
  constexpr double rounding = std::numeric_limits<float>::epsilon() / 2;
  constexpr double mean_shift = 100;                // Pa; assumed, as large for what the nonlinear terms add to a mean
  constexpr double pulse = 4000;                    // Pa; likewise, for the first harmonic
  if (!mesh_.ports.empty()) return true;            // their flows rest on small differences of pressure
  if (!mesh_.static_elements.empty()) return true;  // their ends see steps of dynamic pressure
  return std::ranges::any_of(mesh_.elements, [&](const Element& element) {
    const auto [resistance, inertance] = series_impedance(element, state_.linear);
    const double mean = std::abs(state_.steady.pressure[element.first_point] - state_.steady.datum) + mean_shift;
    const double flow = rounding * (mean / resistance + pulse / (resistance + state_.spectra.omega * inertance));
    return flow > element.tau * tolerance_ / 4;
  });
}

void HarmonicBalance::sample_wave(const std::function<double(double)>& wave, double period, int blocks,
                                  std::vector<FloatBlock>& harmonics) {
  // Finely, since the corners of an inflow have harmonics far above those kept.
  Fourier& fourier = plans_.of_length(fast_length(std::max(1024, 4 * lanes * blocks)));
  const double step = period / fourier.length();
  for (int n = 0; n < fourier.length(); ++n) fourier.samples()[n] = wave(n * step);
  fourier.to_spectrum();
  harmonics.resize(blocks);
  for (int b = 0; b < blocks; ++b) harmonics[b] = real_harmonics(fourier, b);
  if (!std::isfinite(harmonics[0].re[0])) throw SubjectFailure("the inflow is not a finite number throughout the beat");
}

void HarmonicBalance::factor(auto& equations, int first_block) {
  equations.factor(first_block, is_damped_);
  if (has_heart_) equations.measure_inlet();
}

void HarmonicBalance::raise_cutoff(int blocks, double negligible) {
  // The terms of the new harmonics come from their own pressure, and from that just below them.
  const bool rises = blocks > cutoff();
  std::ranges::fill(state_.trace_squares, Squares{});
  for (int b = cutoff() - std::max(1, cutoff() / 4); b >= 0 && b < cutoff(); ++b) {
    for (int i = 0; i < mesh_.traces; ++i) state_.trace_squares[i].sum += 2 * norm(state_.spectra.block[b].traces[i]);
  }
  cutoff_.widen(blocks, [&](auto& equations, int first_block) {
    equations.resize(mesh_, state_);
    factor(equations, first_block);
    equations.solve_linear_traces();
  });
  if (rises) schedule_.record_new_harmonics();
  negligible_ = negligible;
  const bool has_fixed_trace =
      std::ranges::any_of(mesh_.ports, [](const MeshPort& port) { return port.terminal >= 0; });
  const bool has_hidden_terms = !mesh_.static_elements.empty() || state_.outlets.size() > 0;
  if (negligible == 0 || is_damped_ || has_fixed_trace || has_hidden_terms) solve_all_elements();

  for (BlockSpectra& block : std::span(state_.spectra.block).first(cutoff())) {
    block.inactive_points.clear();
    block.nonlinear_terms.resize(std::max(block.nonlinear_terms.size(), mesh_.points.size()));
  }
  state_.spectra.blocks = std::max(state_.spectra.blocks, cutoff());
  nonlinear_.set_cutoff(plans_.for_lanes(2 * lanes * cutoff()), state_.spectra);
  if (!mesh_.throats.empty()) fourier_ = &plans_.of_length(2 * lanes * cutoff());
}

void HarmonicBalance::reset_cutoff() {
  cutoff_.clear();
  schedule_.make_all_due();
}

void HarmonicBalance::solve_all_elements() {
  negligible_ = 0;
  schedule_.make_all_due();
  cutoff_.for_each([](auto& equations) { equations.solve_elements(equations.elements()); });
}

double HarmonicBalance::finish_selective_iteration() {
  std::ranges::fill(state_.flow_squares, Squares{});
  solve_all_elements();
  double worst = 0;  // of (ρU·ΔU)²
  for (std::size_t i = 0; i < mesh_.points.size(); ++i) {
    const double s = state_.steady.s[i], area = s * s;
    const double twice_kinetic = 2 * nonlinear_.extremes(i).most_kinetic;
    worst = std::max(worst, mesh_.density * twice_kinetic * sum_of_lanes(state_.flow_squares[i].sum) / (area * area));
  }
  return std::sqrt(worst);
}

void HarmonicBalance::damp() {
  solve_all_elements();
  is_damped_ = true;
  cutoff_.for_each([&](auto& equations) { factor(equations, equations.first_block()); });
}

void HarmonicBalance::start_mixing() {
  solve_all_elements();
  mixer_.start(mesh_, state_.spectra, cutoff());
}

double HarmonicBalance::iterate() {
  const bool has_throats = !mesh_.throats.empty(), solves_all = !is_selective();
  const std::span<const int> elements = schedule_.choose(lanes * cutoff() * state_.spectra.omega, negligible_);
  if (elements.empty() && !has_throats && !has_heart_) return schedule_.greatest_effect_left();
  cutoff_.for_each([&](auto& equations) { equations.solve_elements(elements); });
  nonlinear_.update(elements, state_.spectra);
  if (has_throats) state_.throats.update_pushes(state_.spectra, *fourier_);
  if (state_.outlets.size() > 0) state_.outlets.update(mesh_, state_.spectra, cutoff(), plans_);

  std::ranges::fill(state_.squares, Squares{});
  std::ranges::fill(state_.trace_squares, Squares{});
  const auto finish = [&](auto& equations) {
    equations.store_traces();
    if (solves_all) equations.solve_elements(elements);
  };
  cutoff_.for_each([&](auto& equations) {
    equations.solve_traces(elements, is_selective());
    if (!has_heart_) finish(equations);  // while the block is in the cache
  });
  if (has_heart_) {
    if (!beat_heart()) return INFINITY;
    cutoff_.for_each(finish);
  }
  if (has_throats) state_.throats.settle(state_.spectra, *fourier_, tolerance_ / 10);
  state_.outlets.keep_jumps(mesh_, state_.spectra, cutoff());
  return last_change_ = solves_all ? worst_rms() : schedule_.record_iteration(nonlinear_);
}

std::span<const VentricleIntegrator::Harmonic> HarmonicBalance::heart_load() {
  load_.resize(static_cast<std::size_t>(cutoff()) * lanes);
  cutoff_.for_each([&]<class T>(const BlockEquations<T>& equations) {
    for (int lane = 0, k = equations.first_block() * lanes; lane < T::width; ++lane, ++k) {
      const auto harmonic = [](const auto& x, int n) { return std::complex<double>(x.re[n], x.im[n]); };
      const std::complex<double> impedance = harmonic(equations.inlet_impedance(), lane);
      const std::complex<double> flow = harmonic(state_.inflow[k / lanes], k % lanes);
      load_[k] = {impedance, harmonic(equations.inlet_pressure(), lane) - impedance * flow};
    }
  });
  load_[0].back_pressure += state_.steady.datum;
  return load_;
}

/// The second half of an iteration. The heart is solved within it, and so is no unknown of the fixed point.
bool HarmonicBalance::beat_heart() {
  if (!integrator_.settle(heart_load(), std::max(0.3 * tolerance_, 0.01 * std::min(last_change_, 1000.0))))
    return false;
  state_.spectra.heart = integrator_.beat();
  more_inflow_.resize(state_.inflow.size());
  for (int b = 0; b < std::ssize(state_.inflow); ++b) {
    const FloatBlock flow = integrator_.flow_harmonics(b);
    more_inflow_[b] = flow - std::exchange(state_.inflow[b], flow);
  }
  cutoff_.for_each([&](auto& equations) { equations.add_inflow(more_inflow_); });
  squeeze_coronaries();
  return true;
}

void HarmonicBalance::squeeze_coronaries() {
  const HeartBeat& beat = state_.spectra.heart;
  std::vector<FloatBlock> ventricle;
  for (std::size_t i = 0; i < mesh_.coronaries.size(); ++i) {
    const Myocardium& myocardium = mesh_.coronaries[i].myocardium;
    if (myocardium.wave) continue;
    if (ventricle.empty()) {
      sample_wave([&](double time) { return beat.at(time).pressure; }, beat.period, std::ssize(state_.inflow),
                  ventricle);
    }
    for (std::size_t b = 0; b < ventricle.size(); ++b) {
      state_.intramyocardial[i][b] = myocardium.ventricle_share * ventricle[b];
    }
  }
}

double HarmonicBalance::solve_above_cutoff(double negligible) {
  solve_all_elements();
  const PointSpectra* const last = state_.spectra.block[cutoff() - 1].points.data();
  for (std::size_t i = 0; i < state_.squares.size(); ++i) state_.squares[i].sum = 2 * norm(last[i].pressure);
  inactive_.start(mesh_, state_.spectra, cutoff(), negligible);
  cutoff_.for_each_above(state_.spectra.blocks, [&]<class T>(BlockEquations<T>& equations, int first_block) {
    equations.resize(mesh_, state_);
    do {
      equations.factor(first_block, /*is_damped=*/false, inactive_.elements());
      equations.solve_linear_traces();
    } while (!inactive_.holds(first_block, T::blocks));
    equations.solve_elements(equations.elements());
    inactive_.advance(first_block, T::blocks);
  });
  return worst_rms();
}

double HarmonicBalance::worst_rms() const {
  float worst = 0;
  for (const Squares& squares : state_.squares) {
    const float sum = sum_of_lanes(squares.sum);
    if (!std::isfinite(sum)) return INFINITY;
    worst = std::max(worst, sum);
  }
  return std::sqrt(worst);
}

void HarmonicBalance::require_valid(const Network& network) const {
  if (has_heart_) VentricleIntegrator::require_ejection(state_.spectra.heart);
  for (int i = 0; i < std::ssize(mesh_.points); ++i) {
    const Extremes extremes = nonlinear_.extremes(i);
    require_valid_state(network, mesh_, i, extremes.least_s, extremes.most_mach_squared);
  }
}

double HarmonicBalance::least_elastic_pressure() const {
  double least = INFINITY;
  for (std::size_t i = 0; i < mesh_.points.size(); ++i) {
    least = std::min(least, mesh_.points[i].pressure_at(nonlinear_.extremes(i).least_s) + mesh_.head(i));
  }
  return least;
}

double HarmonicBalance::error_indicator(int blocks) const {
  return vectorised([&] {
    const Spectra& spectra = state_.spectra;
    float worst = 0;
    for (const Element& element : mesh_.elements) {
      Floats square = 2 * norm(spectra.block[spectra.blocks - 1].at(element.first_point).pressure);
      for (int b = 1; b < blocks; ++b) {  // the lowest harmonics are always resolved
        const auto [start, end] = spectra.jumps(b, element);
        square += 2 * (norm(start) + norm(end));
      }
      worst = std::max(worst, sum_of_lanes(square));
    }
    return spectra.blocks > 1 ? std::sqrt(worst) : 0;
  });
}

double HarmonicBalance::mass_balance() const {
  const Spectra& spectra = state_.spectra;
  const auto& means = spectra.block[0].points;
  double outflow = 0, inflow = has_heart_ ? spectra.heart.mean_flow() : state_.inflow[0].re[0];
  for (const Terminal& terminal : mesh_.terminals) {
    const double leaving = flow_out(
        mesh_, terminal, [&](int i) { return means[i].flow.re[0]; },
        [&](int i) { return spectra.base[i] + means[i].pressure.re[0] + means[i].kinetic.re[0]; },
        spectra.mean_traces[terminal.trace]);
    if (leaving < 0 && !mesh_.ports.empty()) {
      inflow -= leaving;
    } else {
      outflow += leaving;
    }
  }
  for (std::size_t i = 0; i < mesh_.ports.size(); ++i) {
    if (mesh_.ports[i].terminal < 0) inflow += state_.port_waves[i][0].re[0];
  }
  const double scale =
      std::max(std::abs(inflow), 1e-3 * std::sqrt(sum_of_lanes(norm(state_.inflow[0]))));  // it may be 0
  return scale > 0 ? (outflow - inflow) / scale : 0;
}

}  // namespace pulsemill::solver
