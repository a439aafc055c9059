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
///   Z Q − BᵀH + C H − l Ĥ₀ + r Ĥ₁               = F₂       momentum
///
/// B is the basis's gradient, l and r are its end values, and Y, Z, C, F₁ and F₂ include the weight of each point.
/// Putting Q from the second into the first leaves S = Y + τ (l lᵀ + r rᵀ) + B Z⁻¹ (Bᵀ − C), which is kept as L·D·U.
/// C, the published wall's, is 0 unless the element is `coupled`; S is then symmetric, and U = Lᵀ is not stored.
/// T is a real number, or a block of harmonics.
template <class T, int n, bool coupled>
class ElementSystem {
 public:
  using Values = std::array<T, n>;
  using Ends = std::array<T, 2>;

  static constexpr int points = n;
  static constexpr bool is_coupled = coupled;

  /// How many T the factors take: Z⁻¹, then L by rows with D⁻¹ on its diagonal; then C and U by columns.
  static constexpr int triangle = n * (n + 1) / 2, storage = n + (coupled ? 2 : 1) * triangle;

  ElementSystem(T* factors, double tau) : factors_(factors), tau_(tau) {}

  void factor(const Values& y, const Values& z, const Values& c) const {
    Values drift;  // Z⁻¹C
    for (int i = 0; i < n; ++i) {
      z_inverse(i) = reciprocal(z[i]);
      if constexpr (coupled) drift[i] = z_inverse(i) * (coupling(i) = c[i]);
    }
#pragma GCC unroll 4
    for (int i = 0; i < n; ++i) {
      Values row;  // of S, and then of L·D
#pragma GCC unroll 4
      for (int j = 0; j <= i; ++j) {
        row[j] = (b[i][0] * b[j][0]) * z_inverse(0) + tau_ * (l[i] * l[j] + r[i] * r[j]);
        for (int k = 1; k < n; ++k) row[j] += (b[i][k] * b[j][k]) * z_inverse(k);
      }
      if constexpr (coupled) {
        Values column = row;  // of S, and then of D·U
        for (int j = 0; j < i; ++j) {
          column[j] -= b[j][i] * drift[i];
          for (int k = 0; k < j; ++k) column[j] -= lower(j, k) * column[k];
          upper(j, i) = column[j] * lower(j, j);
        }
      }
#pragma GCC unroll 4
      for (int j = 0; j <= i; ++j) {
        if constexpr (coupled) row[j] -= b[i][j] * drift[j];
        for (int k = 0; k < j; ++k) row[j] -= row[k] * upper(k, j);
        lower(i, j) = j < i ? row[j] * lower(j, j) : reciprocal(row[j] + y[i]);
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
      for (int j = i + 1; j < n; ++j) h[i] -= upper(i, j) * h[j];
    }
#pragma GCC unroll 4
    for (int i = 0; i < n; ++i) {
      T slope = b[0][i] * h[0];
      for (int j = 1; j < n; ++j) slope += b[j][i] * h[j];
      if constexpr (coupled) slope -= coupling(i) * h[i];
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

  /// The element, seen from outside, is a link from each trace to the other, and a shunt at each.
  struct Circuit {
    Ends links, shunts;
  };

  /// Raise one trace to 1 and hold the other at 0. The flow out of the low end is the link from the high one; what the
  /// wall takes in, Σ Y·H, is the shunt there.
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
      if (coupled || side == 1) found.links[side] = outgoing(h, q)[1 - side];
    }
    if constexpr (!coupled) found.links[0] = found.links[1];
    return found;
  }

 private:
  static constexpr auto b = basis_of(n).gradient;
  static constexpr auto l = basis_of(n).left, r = basis_of(n).right;

  [[nodiscard]] T& z_inverse(int i) const { return factors_[i]; }
  [[nodiscard]] T& lower(int i, int j) const { return factors_[n + i * (i + 1) / 2 + j]; }
  [[nodiscard]] T& upper(int i, int j) const { return (&lower(j, i))[coupled ? triangle : 0]; }
  [[nodiscard]] T& coupling(int i) const { return upper(i, i); }

  T* factors_;
  double tau_;
};

}  // namespace pulsemill::solver
