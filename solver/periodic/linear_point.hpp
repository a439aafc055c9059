#pragma once

#include <utility>

#include "solver/discretisation/element_system.hpp"
#include "solver/periodic/steady_flow.hpp"

namespace pulsemill::solver {

/// The linear equations at a point, about the steady flow. With the creep time τ = 2γ/β:
///
///   Y = σ·(2s̄/β)/(1 + στ)        Z = σρ/Ā + K′/Ā²        C = g·θ, the published wall's, with θ = στ/(1 + στ)
class LinearPoint {
 public:
  LinearPoint(const Point& point, double s, double density)
      : creep_(static_cast<float>(point.creep_time())),
        compliance_(static_cast<float>(point.weight * 2 * s / point.beta)),
        inertance_(static_cast<float>(point.weight * density / (s * s))),
        resistance_(static_cast<float>(point.weight * operator_friction(point) / (s * s * s * s))),
        coupling_(static_cast<float>(point.weight * point.coupling)) {}

  /// For σ = i·frequency. `rate` stands for the first σ of Y and of Z, which a shift changes.
  template <class T>
  [[nodiscard]] Coefficients<T> at(const decltype(T::re)& frequency, const T& rate) const {
    const auto lag = creep_ * frequency, yielding = 1 / (1 + lag * lag);  // 1/(1 + στ) = yielding·(1 − i·lag)
    const auto coupling = coupling_ * lag * yielding;
    return {.y = (compliance_ * yielding) * (rate - lag * times_i(rate)),
            .z = inertance_ * rate + resistance_,
            .c = {coupling * lag, coupling}};
  }

  /// What Y and Z gain for each 1/s more of `rate`.
  [[nodiscard]] std::pair<FloatBlock, float> per_rate(const Floats& frequency) const {
    return {at(frequency, FloatBlock{} + 1).y, inertance_};
  }

 private:
  float creep_;                                           // s
  float compliance_, inertance_, resistance_, coupling_;  // each times the point's weight
};

}  // namespace pulsemill::solver
