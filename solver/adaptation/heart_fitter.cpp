#include "solver/adaptation/heart_fitter.hpp"

#include <algorithm>
#include <memory>
#include <numbers>

#include "solver/model/failure.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::solver {
namespace {

// First guesses. Times are shares of the elastance's duration.
constexpr double end_systolic_ratio = 1.1;  // E_max·(V − V₀) at the end of systole, over the mean pressure
constexpr double valve_opens_at = 0.2;
constexpr double duration_per_ejection = 1.3;
constexpr double least_ejected_share = 0.05;  // of EDV − V₀

constexpr double least_correction = 0.6, most_correction = 1.6;  // of a fitted number, per cycle
constexpr double fit_tolerance = 0.003 * units::mmhg, guess_tolerance = 0.03 * units::mmhg;

}  // namespace

std::span<const VentricleIntegrator::Harmonic> HeartFitter::load_of(const Network& network, const Inflow& inflow) {
  constexpr int blocks = 2;
  build_mesh(network, settings_, mesh_);
  balance_.start(network, inflow, blocks, blocks, settings_.tolerance);
  balance_.raise_cutoff(blocks);
  return balance_.heart_load();
}

void HeartFitter::take_flow(Inflow& inflow) {
  VentricleIntegrator::require_ejection(balance_.integrator().beat());
  inflow.flow = [beat = std::make_shared<HeartBeat>(balance_.integrator().beat())](double time) {
    return beat->at(time).flow;
  };
}

void HeartFitter::fit(const Network& network, const HeartTargets& targets, Elastance& elastance, Inflow& inflow) {
  Ventricle& ventricle = inflow.heart.value();
  const double flow = mean_flow(inflow), stroke = flow * inflow.period, unstressed = ventricle.unstressed_volume;
  const double full = stroke / targets.ejection_fraction - unstressed;  // EDV − V₀
  if (!(stroke > 0 && full > stroke)) {
    throw SubjectFailure("no ventricle has this stroke volume and ejection fraction above its unstressed volume");
  }
  elastance.least = ventricle.atrial_pressure / full;
  elastance.most = end_systolic_ratio * estimate_mean_pressure(network, flow, port_means(inflow)) / (full - stroke);
  elastance.duration = duration_per_ejection * targets.ejection_time;
  ventricle.elastance = elastance;
  const Elastance first = elastance;
  const double period = inflow.period;
  inflow.flow = [delay = valve_opens_at * first.duration, period, wave = inflow.flow](double time) {
    return wave(time < delay ? time - delay + period : time - delay);
  };

  const VentricleIntegrator::Tuning tuning{
      .prepare =
          [&](const VentricleIntegrator::Logarithms& logarithms, std::span<double> table, HeartState& start) {
            elastance.most = first.most * std::exp(logarithms[0]);
            elastance.least = first.least * std::exp(logarithms[1]);
            elastance.duration = first.duration * std::exp(logarithms[2]);
            const double step = period / table.size(), overlap = 2 * elastance.duration - period;
            for (std::size_t n = 0; n < table.size(); ++n) {
              table[n] = n * step < overlap ? overlapped_elastance(elastance, elastance, period, n * step)
                                            : elastance(n * step);
            }
            start.before[HeartState::volume] += full + unstressed - start.now[HeartState::volume];
            start.now[HeartState::volume] = full + unstressed;
          },
      .improve =
          [&](const HeartBeat& beat, const HeartState& end, VentricleIntegrator::Logarithms& logarithms) {
            const auto [opens, shuts] = ejection_of(beat);
            // E_max follows the end-systolic volume, E_min the end-diastolic one, and the duration the ejection time.
            const std::array factors{(full - beat.mean_flow() * period) / (full - stroke),
                                     (end.now[HeartState::volume] - unstressed) / full,
                                     targets.ejection_time / std::max(shuts - opens, 1e-9)};
            for (std::size_t i = 0; i < factors.size(); ++i)
              logarithms[i] += std::log(std::clamp(factors[i], least_correction, most_correction));
          }};
  const auto load = load_of(network, inflow);
  if (!balance_.integrator().settle(load, fit_tolerance, &tuning)) {
    throw SubjectFailure(
        "no ventricle was found that ejects this stroke volume in this time",
        "the beat may leave it too little time to fill, or the valves may be too narrow or too large for it");
  }
  ventricle.elastance = elastance;
  take_flow(inflow);
}

void HeartFitter::improve_guess(const Network& network, Inflow& inflow) {
  const auto load = load_of(network, inflow);
  if (balance_.integrator().settle(load, guess_tolerance)) take_flow(inflow);
}

std::function<double(double)> guess_flow(const Network& network, const Ventricle& ventricle, const Elastance& elastance,
                                         double period) {
  // E_max·(EDV − V₀ − SV) = end_systolic_ratio·P, where the mean pressure P is linear in SV.
  const double full = ventricle.atrial_pressure / elastance.least, rest = estimate_mean_pressure(network, 0);
  const double per_volume = (estimate_mean_pressure(network, full / period) - rest) / full;
  const double ejected =
      (elastance.most * full - end_systolic_ratio * rest) / (elastance.most + end_systolic_ratio * per_volume);
  const double start = valve_opens_at * elastance.duration, length = ejection_share * elastance.duration;
  const double peak = std::max(least_ejected_share * full, ejected) * std::numbers::pi / (2 * length);
  return [=](double time) {
    return time > start && time < start + length ? peak * std::sin(std::numbers::pi * (time - start) / length) : 0;
  };
}

}  // namespace pulsemill::solver
