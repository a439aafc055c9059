#pragma once

#include <optional>

#include "solver/discretisation/basis.hpp"
#include "solver/discretisation/mesh.hpp"

namespace pulsemill::solver {

/// Reads the solution at one location.
///
/// Traces and fluxes are more accurate than an element's polynomials at its ends. So a value is the polynomial plus
/// the two Radau polynomials, each scaled by the jump at its end. Within a stenosis it is the value just beyond it.
class Probe {
 public:
  /// Throws InvalidInput if the location is not on the mesh.
  Probe(const Mesh& mesh, Location where);

  /// The polynomial through `at_point(i)`.
  template <class T>
  [[nodiscard]] T interpolate(const auto& at_point) const {
    return dot<T>(inside_, at_point);
  }

  /// H, from its values at the points and the traces that the two ends of `element()` see.
  template <class T>
  [[nodiscard]] T total_pressure(const auto& h, const std::array<T, 2>& traces) const {
    return interpolate<T>(h) + radau_[0] * jump(0, h, traces) + radau_[1] * jump(1, h, traces);
  }

  /// Q. Its jump at an end is Q̂ − Q = ±τ(Ĥ − H).
  template <class T>
  [[nodiscard]] T flow(const auto& q, const auto& h, const std::array<T, 2>& traces) const {
    return interpolate<T>(q) + element_->tau * (radau_[0] * jump(0, h, traces) - radau_[1] * jump(1, h, traces));
  }

  /// The share of the viscous pressure that the Nektar1D-compatible wall coupling adds to the reported pressure.
  [[nodiscard]] double step() const { return step_; }

  /// ρg·d, which the reported pressure has on top of the mesh's, Pa.
  [[nodiscard]] double head() const { return head_; }

  [[nodiscard]] const Element& element() const { return *element_; }
  [[nodiscard]] const Point& wall() const { return wall_; }

  /// The area of the throat if the location is within a stenosis, otherwise 0.
  [[nodiscard]] double throat_area() const { return throat_area_; }

  /// The throat whose flow this is, if the element is a mere sliver beside one. Its own flow is the difference of two
  /// nearly equal pressures over almost no impedance, which single precision cannot give.
  [[nodiscard]] std::optional<std::size_t> sliver_of() const { return sliver_of_; }

  /// 1 or −1 if the flow here is the inflow or its negative, otherwise 0.
  [[nodiscard]] int inflow_sign() const { return inflow_sign_; }

 private:
  template <class T>
  [[nodiscard]] T dot(const Basis::Row& weights, const auto& at_point) const {
    T sum{};
    for (int i = 0; i < element_->points; ++i) sum += weights[i] * at_point(element_->first_point + i);
    return sum;
  }

  template <class T>
  [[nodiscard]] T jump(int side, const auto& h, const std::array<T, 2>& traces) const {
    const Basis& basis = basis_of(element_->points);
    return traces[side] - dot<T>(side == 0 ? basis.left : basis.right, h);
  }

  const Element* element_;
  Basis::Row inside_;
  std::array<double, 2> radau_;
  Point wall_;
  double step_ = 0, head_ = 0;
  double throat_area_ = 0;
  std::optional<std::size_t> sliver_of_;
  int inflow_sign_ = 0;
};

}  // namespace pulsemill::solver
