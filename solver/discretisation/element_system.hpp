#pragma once

#include <array>

#include "solver/discretisation/basis.hpp"
#include "solver/numerics/lanes.hpp"

namespace pulsemill::solver {

/// A pair of values: one for the mass equation and one for the momentum equation.
template <class T>
struct PerEquation {
  T mass{}, momentum{};
};

/// The hybridised DG equations of one element with n points, for the total pressure H and the flow Q:
///
///   Y H + B Q + τ l (l·H − Ĥ₀) + τ r (r·H − Ĥ₁) = F₁       mass
///   Z Q − BᵀH − l Ĥ₀ + r Ĥ₁                     = F₂       momentum
///
/// B is the basis's gradient, l and r are its end values, and Y, Z, F₁ and F₂ include the weight of each point.
/// Putting Q from the second into the first leaves S = Y + τ (l lᵀ + r rᵀ) + B Z⁻¹ Bᵀ, which is kept as LDLᵀ.
/// T is a real number, or a block of harmonics.
template <class T, int n>
class ElementSystem {
 public:
  using Values = std::array<T, n>;
  using Ends = std::array<T, 2>;

  static constexpr int points = n;

  /// How many T the factors take: Z⁻¹, then the lower triangle by rows, with D⁻¹ on its diagonal.
  static constexpr int storage = n + n * (n + 1) / 2;

  ElementSystem(T* factors, double tau) : factors_(factors), tau_(tau) {}

  void factor(const Values& y, const Values& z) const {
    for (int i = 0; i < n; ++i) z_inverse(i) = reciprocal(z[i]);
#pragma GCC unroll 4
    for (int i = 0; i < n; ++i) {
      Values row;  // of L·D
#pragma GCC unroll 4
      for (int j = 0; j <= i; ++j) {
        T s = (b[i][0] * b[j][0]) * z_inverse(0) + tau_ * (l[i] * l[j] + r[i] * r[j]);
        for (int k = 1; k < n; ++k) s += (b[i][k] * b[j][k]) * z_inverse(k);
        for (int k = 0; k < j; ++k) s -= row[k] * lower(j, k);
        row[j] = s;
        lower(i, j) = j < i ? s * lower(j, j) : reciprocal(s + y[i]);
      }
    }
  }

  /// On entry `h` holds F₁ and `q` holds F₂, each with the traces' terms from `add_traces`. On exit, H and Q.
  void solve(Values& h, Values& q) const {
    for (int i = 0; i < n; ++i) q[i] = z_inverse(i) * q[i];
#pragma GCC unroll 4
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j < n; ++j) h[i] -= b[i][j] * q[j];
      for (int j = 0; j < i; ++j) h[i] -= lower(i, j) * h[j];
    }
#pragma GCC unroll 4
    for (int i = n - 1; i >= 0; --i) {
      h[i] = lower(i, i) * h[i];
      for (int j = i + 1; j < n; ++j) h[i] -= lower(j, i) * h[j];
    }
#pragma GCC unroll 4
    for (int i = 0; i < n; ++i) {
      T slope = b[0][i] * h[0];
      for (int j = 1; j < n; ++j) slope += b[j][i] * h[j];
      q[i] += z_inverse(i) * slope;
    }
  }

  /// Moves the terms in Ĥ₀ and Ĥ₁ to the right sides.
  void add_traces(const Ends& traces, Values& f1, Values& f2) const {
    for (int i = 0; i < n; ++i) {
      f1[i] += tau_ * (l[i] * traces[0] + r[i] * traces[1]);
      f2[i] += l[i] * traces[0] - r[i] * traces[1];
    }
  }

  /// Q·n + τH at each end. The upwind flow out of the element is this less τĤ.
  [[nodiscard]] Ends outgoing(const Values& h, const Values& q) const {
    Ends ends{l[0] * (tau_ * h[0] - q[0]), r[0] * (tau_ * h[0] + q[0])};
    for (int i = 1; i < n; ++i) {
      ends[0] += l[i] * (tau_ * h[i] - q[i]);
      ends[1] += r[i] * (tau_ * h[i] + q[i]);
    }
    return ends;
  }

  /// The element, seen from outside, is a link between its traces and a shunt at each.
  struct Circuit {
    T link;
    Ends shunts;
  };

  /// Raise one trace to 1 and hold the other at 0. The flow out of the low end is the link; what the wall takes in,
  /// Σ Y·H, is the shunt at the high end.
  [[nodiscard]] Circuit circuit(const Values& y) const {
    Circuit found;
#pragma GCC unroll 2
    for (int side = 0; side < 2; ++side) {
      Values h, q;
      for (int i = 0; i < n; ++i) {
        h[i] = T{} + tau_ * (side == 0 ? l[i] : r[i]);
        q[i] = T{} + (side == 0 ? l[i] : -r[i]);
      }
      solve(h, q);
      found.shunts[side] = y[0] * h[0];
      for (int i = 1; i < n; ++i) found.shunts[side] += y[i] * h[i];
      if (side == 1) found.link = outgoing(h, q)[0];
    }
    return found;
  }

 private:
  static constexpr auto b = basis_of(n).gradient;
  static constexpr auto l = basis_of(n).left, r = basis_of(n).right;

  [[nodiscard]] T& z_inverse(int i) const { return factors_[i]; }
  [[nodiscard]] T& lower(int i, int j) const { return factors_[n + i * (i + 1) / 2 + j]; }

  T* factors_;
  double tau_;
};

}  // namespace pulsemill::solver
