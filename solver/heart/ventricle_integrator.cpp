#include "solver/heart/ventricle_integrator.hpp"

#include <numeric>
#include <string>
#include <utility>

#include "solver/model/failure.hpp"
#include "solver/model/units.hpp"
#include "solver/numerics/anderson.hpp"

namespace pulsemill::solver {
namespace {

double dot(std::span<const double> a, std::span<const double> b) {
  return vectorised([&] { return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0); });
}

}  // namespace

void VentricleIntegrator::start(const Network& network, const Inflow& inflow, const LumpedLoad& lumped, int harmonics,
                                FourierPlans& plans) {
  constexpr int fewest_steps = 640;
  const Ventricle& ventricle = inflow.heart.value();
  fourier_ = &plans.of_length(fast_length(std::max(4 * harmonics, fewest_steps)));
  const int steps = fourier_->length();
  const double step = inflow.period / steps;
  lumped_ = lumped;
  stepper_ = {ventricle, network.blood.density, inlet_area(network), lumped.impedance, step};
  beat_.period = inflow.period;
  beat_.open_area = stepper_.open_area();
  beat_.instants.resize(steps);
  elastance_.resize(steps);
  present_.flow.resize(steps);
  for (int n = 0; n < steps; ++n) {
    elastance_[n] = overlapped_elastance(ventricle.elastance, ventricle.elastance, inflow.period, n * step);
    present_.flow[n] = inflow.flow(n * step);
  }
  present_.state =
      HeartState::at_rest(ventricle.unstressed_volume + ventricle.atrial_pressure / std::ranges::min(elastance_));
  present_.logarithms = {};
  for (int slot = 0; slot < depth; ++slot) {
    results_[slot].flow.resize(steps);
    changes_[slot].flow.resize(steps);
  }
}

void VentricleIntegrator::transform(std::span<const double> flow) {
  std::ranges::transform(flow, fourier_->samples(), [](double value) { return static_cast<float>(value); });
  fourier_->to_spectrum();
}

void VentricleIntegrator::integrate_cycle(std::span<const Harmonic> load, Unknowns& result) {
  vectorised([&] {
    // W_k = (Z_k − Z_c)·Q_k + B_k, with its mean in double precision
    const int steps = fourier_->length();
    const double mean_flow = std::reduce(present_.flow.begin(), present_.flow.end()) / steps;
    const double mean_load = ((load[0].impedance - lumped_.impedance) * mean_flow + load[0].back_pressure).real();
    transform(present_.flow);
    std::complex<float>* const spectrum = fourier_->spectrum();
    for (std::size_t k = 1; k < load.size(); ++k) {
      const std::complex<double> flow = std::complex<double>(spectrum[k]) / static_cast<double>(steps);
      spectrum[k] = 2.0 * ((load[k].impedance - lumped_.impedance) * flow + load[k].back_pressure);
    }
    spectrum[0] = 0;
    std::fill(spectrum + load.size(), spectrum + steps, 0);
    fourier_->to_samples();

    // w is what the new flow has added to the old one's in a Windkessel. It vanishes as they come to agree.
    const double step = beat_.period / steps, per_volume = step / lumped_.compliance;
    const double decay = std::exp(-per_volume / lumped_.resistance);
    double w = 0;
    HeartState state = present_.state;
    for (int taken = 1; taken <= steps; ++taken) {
      const int n = taken < steps ? taken : 0;
      beat_.instants[n] = stepper_.advance(state, elastance_[n], mean_load + fourier_->samples()[n].real() + w);
      result.flow[n] = beat_.instants[n].flow;
      w = w * decay + per_volume * (result.flow[n] - present_.flow[n]);
    }
    result.state = state;
    result.logarithms = present_.logarithms;
  });
}

void VentricleIntegrator::measure(const Unknowns& result, double mean_impedance, Change& change) const {
  vectorised([&] {
    // The pressures that count as much as a change of 1 m³ in the volume, and of 1 in a logarithm.
    constexpr double per_volume = units::mmhg / units::ml, per_logarithm = 30 * units::mmhg;
    const double steps = result.flow.size(), scale = lumped_.impedance / std::sqrt(steps);
    for (std::size_t n = 0; n < result.flow.size(); ++n) change.flow[n] = scale * (result.flow[n] - present_.flow[n]);
    change.others[0] = mean_impedance * std::reduce(change.flow.begin(), change.flow.end()) / (scale * steps);
    change.others[1] = per_volume * (result.state.now[HeartState::volume] - present_.state.now[HeartState::volume]);
    for (std::size_t i = 0; i < result.logarithms.size(); ++i) {
      change.others[2 + i] = per_logarithm * (result.logarithms[i] - present_.logarithms[i]);
    }
  });
}

void VentricleIntegrator::mix(int count) {
  vectorised([&] {
    const std::array<double, depth> weights = anderson_weights(products_, count);
    const auto blend = [&](const auto& part) {
      const std::span<double> to = part(present_);
      std::ranges::fill(to, 0);
      for (int slot = 0; slot < count; ++slot) {
        const std::span<const double> from = part(results_[slot]);
        for (std::size_t i = 0; i < to.size(); ++i) to[i] += weights[slot] * from[i];
      }
    };
    blend([](Unknowns & x) -> auto& { return x.flow; });
    blend([](Unknowns & x) -> auto& { return x.state.now; });
    blend([](Unknowns & x) -> auto& { return x.state.before; });
    blend([](Unknowns & x) -> auto& { return x.logarithms; });
    for (const auto opening : {HeartState::aortic_opening, HeartState::mitral_opening}) {
      present_.state.now[opening] = std::clamp(present_.state.now[opening], 0.0, 1.0);
    }
  });
}

bool VentricleIntegrator::settle(std::span<const Harmonic> load, double tolerance, const Tuning* tuning) {
  constexpr int most_cycles = 60;
  double last_size = INFINITY;
  for (int cycles = 0, kept = 0; cycles < most_cycles; ++cycles) {
    if (tuning != nullptr) tuning->prepare(present_.logarithms, elastance_, present_.state);
    int slot = kept % depth;
    integrate_cycle(load, results_[slot]);
    if (tuning != nullptr) tuning->improve(beat_, results_[slot].state, results_[slot].logarithms);
    measure(results_[slot], std::abs(load[0].impedance), changes_[slot]);
    const auto product = [&](int a, int b) {
      return dot(changes_[a].flow, changes_[b].flow) + dot(changes_[a].others, changes_[b].others);
    };
    const double size = std::sqrt(product(slot, slot));
    if (!std::isfinite(size)) return false;
    if (size <= tolerance) {
      present_ = results_[slot];
      transform(present_.flow);
      return true;
    }
    if (size > 2 * std::exchange(last_size, size)) {  // restart the mixing
      std::swap(results_[0], results_[slot]);
      std::swap(changes_[0], changes_[slot]);
      kept = slot = 0;
    }
    const int count = std::min(++kept, depth);
    for (int other = 0; other < count; ++other) products_[slot][other] = products_[other][slot] = product(slot, other);
    mix(count);
  }
  return false;
}

void VentricleIntegrator::require_ejection(const HeartBeat& beat) {
  constexpr double least_share = 1e-2;  // of its volume, that a whole period of the peak flow would eject
  const HeartInstant& fastest = *std::ranges::max_element(beat.instants, {}, &HeartInstant::flow);
  if (fastest.flow * beat.period > least_share * fastest.volume && beat.mean_flow() > 0) return;
  const double peak = std::ranges::max(beat.instants, {}, &HeartInstant::pressure).pressure;
  throw SubjectFailure("the aortic valve never opens far enough to give a forward flow: the ventricle reaches " +
                           std::to_string(std::lround(peak / units::mmhg)) + " mmHg",
                       "raise its elastance, its filling or the valve's area, or lower the outflow pressure");
}

}  // namespace pulsemill::solver
