#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "solver/discretisation/basis.hpp"
#include "solver/discretisation/mesh.hpp"
#include "solver/discretisation/published_wall.hpp"
#include "solver/numerics/lanes.hpp"

namespace pulsemill::solver {

/// One block of harmonics at one point.
struct PointSpectra {
  FloatBlock pressure;  ///< P − P̄
  FloatBlock flow;      ///< Q
  FloatBlock kinetic;   ///< E = α·ρU²/2
};

/// The nonlinear terms there, times the point's weight. Halfway through an iteration, the two hold instead the H and Q
/// that they cause in their own element.
struct PointTerms {
  FloatBlock f1, f2;
};

/// One block of harmonics everywhere.
struct BlockSpectra {
  std::vector<PointSpectra> points;         ///< above the cutoff, read them through `at`
  std::vector<PointTerms> nonlinear_terms;  ///< only of a block that has been below the cutoff
  std::vector<FloatBlock> traces;           ///< Ĥ, less its mean
  std::vector<FloatBlock> throat_flows;     ///< Q

  /// For each point, or empty if none is: 1 where InactiveElements left it out. Clear it when writing all of `points`.
  std::vector<std::uint8_t> inactive_points;

  [[nodiscard]] bool is_inactive(int point) const { return !inactive_points.empty() && inactive_points[point] != 0; }

  /// An inactive point has no record, since writing and reading its zeros would only crowd the cache.
  [[nodiscard]] const PointSpectra& at(int point) const {
    static constexpr PointSpectra nothing;
    return is_inactive(point) ? nothing : points[point];
  }
};

/// A beat as Fourier series, x(t) = X₀ + 2·Re Σ X_k·exp(ikωt).
struct Spectra {
  double omega = 0;                 ///< 2π/period
  std::vector<double> base;         ///< P̄ at each point, Pa
  std::vector<double> mean_traces;  ///< Pa
  int blocks = 0;                   ///< `block` and its points may hold more, kept from an earlier subject
  std::vector<BlockSpectra> block;
  HeartBeat heart;  ///< without instants if there is no ventricle

  /// H = P̄ + (P − P̄) + E
  [[nodiscard]] Block total_pressure(int b, int point) const {
    const PointSpectra& at = block[b].at(point);
    return widen(at.pressure) + widen(at.kinetic) + mean_only(b) * base[point];
  }

  [[nodiscard]] Block trace(int b, int i) const { return widen(block[b].traces[i]) + mean_only(b) * mean_traces[i]; }

  /// σ = ikω
  [[nodiscard]] FloatBlock sigma(int b) const {
    return {Floats{}, static_cast<float>(omega) * harmonic_numbers<Floats>(b)};
  }

  [[nodiscard]] FloatBlock kinetic_at_end(int b, const Element& element, int side) const {
    return extrapolate<FloatBlock>(element, side, [&](int i) { return block[b].at(i).kinetic; });
  }

  /// What the two ends of an element see of their traces, less the means.
  [[nodiscard]] std::array<FloatBlock, 2> seen_traces(int b, const Element& element) const {
    const auto seen = [&](int side) {
      const FloatBlock trace = seen_trace(element, side, sigma(b), block[b].traces[element.traces[side]]);
      return element.is_static[side] ? trace + kinetic_at_end(b, element, side) : trace;
    };
    return {seen(0), seen(1)};
  }

  /// Those less the element's own H at its ends: 0 where the mesh resolves the wave.
  [[nodiscard]] std::array<FloatBlock, 2> jumps(int b, const Element& element) const {
    const Basis& basis = basis_of(element.points);
    std::array<FloatBlock, 2> ends = seen_traces(b, element);
    for (int i = 0; i < element.points; ++i) {
      const PointSpectra& point = block[b].at(element.first_point + i);
      ends[0] -= basis.left[i] * (point.pressure + point.kinetic);
      ends[1] -= basis.right[i] * (point.pressure + point.kinetic);
    }
    return ends;
  }

  /// 1 in the lane of harmonic 0, and 0 in all others.
  static Doubles mean_only(int b) { return Doubles{b == 0 ? 1.0 : 0.0}; }
};

}  // namespace pulsemill::solver
