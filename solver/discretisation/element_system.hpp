#pragma once

#include <array>
#include <cstdint>

#include "solver/discretisation/basis.hpp"
#include "solver/numerics/lanes.hpp"

namespace pulsemill::solver {

/// The coefficients of the equations below at one point, each times the point's weight.
template <class T>
struct Coefficients {
  T y, z, c;
};

/// The hybridised DG equations of one element with n points, for the total pressure H and the flow Q:
///
///   Y H + B Q + τ l (l·H − Ĥ₀) + τ r (r·H − Ĥ₁) = F₁       mass
///   Z Q − BᵀH + C H − l Ĥ₀ + r Ĥ₁               = F₂       momentum
///
/// B is the basis's gradient, l and r are its end values, and Y, Z, C, F₁ and F₂ include the weight of each point.
/// Static condensation: putting Q from the second into the first leaves S = Y + τ (l lᵀ + r rᵀ) + B Z⁻¹ (Bᵀ − C), which
/// is kept as L·D·U. C comes from the Nektar1D-compatible wall coupling, and is 0 unless the element is `coupled`. With
/// C = 0, S is symmetric, and U = Lᵀ is not stored.
///
/// The solution is that with Ĥ₀ = Ĥ₁ = 0, plus the element's *responses*: Ĥ₀ times that to a level of 1 at both ends,
/// and Ĥ₁ − Ĥ₀ times that to a step from 0 to 1. Responses to Ĥ₀ and Ĥ₁ alone would cancel in a short element's flow.
/// T is a real number, or a block of harmonics.
template <class T, int n, bool coupled>
class ElementSystem {
 public:
  using Values = std::array<T, n>;
  using Ends = std::array<T, 2>;

  static constexpr int points = n;

  /// How many T it keeps. The factors are Z⁻¹, then L by rows with D⁻¹ on its diagonal; then C and U by columns.
  static constexpr int triangle = n * (n + 1) / 2, factors = n + (coupled ? 2 : 1) * triangle, responses = 4 * n;

  ElementSystem(T* its_factors, T* its_responses, double tau)
      : factors_(its_factors), responses_(its_responses), tau_(tau) {}

  /// The condensed element is a two-port: a series admittance (link) from each trace to the other, and a shunt at each.
  struct Circuit {
    Ends links, shunts;
  };

  /// `at(i)` gives the Coefficients of its ith point.
  Circuit factor(const auto& at) const {
    Values y;
#pragma GCC unroll 4
    for (int i = 0; i < n; ++i) {
      const Coefficients<T> point = at(i);
      y[i] = point.y;
      z_inverse(i) = reciprocal(point.z);
      if constexpr (coupled) coupling(i) = point.c;
    }
    decompose(y);
    return respond(y);
  }

  /// With both traces at 0. On entry `h` holds F₁ and `q` holds F₂; on exit, H and Q.
  void solve(Values& h, Values& q) const {
#pragma GCC unroll 4
    for (int i = 0; i < n; ++i) q[i] = z_inverse(i) * q[i];
    substitute(h, q);
  }

  /// Adds what the traces bring to H and Q at point i.
  void add_responses(const Ends& traces, int i, T& h, T& q) const {
    const T step = traces[1] - traces[0];
    add_product(h, response(i, level_h), traces[0]);
    add_product(q, response(i, level_q), traces[0]);
    add_product(h, response(i, step_h), step);
    add_product(q, response(i, step_q), step);
  }

  /// Q·n + τH at one end. The upwind flow out of the element is this less τĤ.
  [[nodiscard]] T outgoing(int side, const Values& h, const Values& q) const {
    const T flow = at_end(side, q), upwind = tau_ * at_end(side, h);
    return side == 0 ? upwind - flow : upwind + flow;
  }

 private:
  enum Response : std::uint8_t { level_h, level_q, step_h, step_q };

  static constexpr auto b = basis_of(n).gradient;
  static constexpr auto l = basis_of(n).left, r = basis_of(n).right;

  static T at_end(int side, const Values& x) {
    T sum = (side == 0 ? l[0] : r[0]) * x[0];
#pragma GCC unroll 4
    for (int i = 1; i < n; ++i) sum += (side == 0 ? l[i] : r[i]) * x[i];
    return sum;
  }

  /// S = L·D·U, by Doolittle's rule.
  void decompose(const Values& y) const {
    Values drift;  // Z⁻¹C
#pragma GCC unroll 4
    for (int i = 0; i < n; ++i) {
      if constexpr (coupled) drift[i] = z_inverse(i) * coupling(i);
      Values row;  // of S, and then of L·D
#pragma GCC unroll 4
      for (int j = 0; j <= i; ++j) {
        row[j] = (b[i][0] * b[j][0]) * z_inverse(0) + tau_ * (l[i] * l[j] + r[i] * r[j]);
#pragma GCC unroll 4
        for (int k = 1; k < n; ++k) row[j] += (b[i][k] * b[j][k]) * z_inverse(k);
      }
      if constexpr (coupled) {
        Values column;  // of S, and then of D·U
#pragma GCC unroll 4
        for (int j = 0; j < i; ++j) {
          column[j] = row[j] - b[j][i] * drift[i];
          for (int k = 0; k < j; ++k) subtract_product(column[j], lower(j, k), column[k]);
          upper(j, i) = column[j] * lower(j, j);
        }
      }
#pragma GCC unroll 4
      for (int j = 0; j <= i; ++j) {
        if constexpr (coupled) row[j] -= b[i][j] * drift[j];
        for (int k = 0; k < j; ++k) subtract_product(row[j], row[k], upper(k, j));
        lower(i, j) = j < i ? row[j] * lower(j, j) : reciprocal(row[j] + y[i]);
      }
    }
  }

  /// From F₁ and Z⁻¹F₂: H = S⁻¹(F₁ − B Z⁻¹F₂), and then Q = Z⁻¹F₂ + Z⁻¹(Bᵀ − C) H.
  void substitute(Values& h, Values& q) const {
#pragma GCC unroll 4
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j < n; ++j) h[i] -= b[i][j] * q[j];
      for (int j = 0; j < i; ++j) subtract_product(h[i], lower(i, j), h[j]);
    }
#pragma GCC unroll 4
    for (int i = n - 1; i >= 0; --i) {
      h[i] = lower(i, i) * h[i];
      for (int j = i + 1; j < n; ++j) subtract_product(h[i], upper(i, j), h[j]);
    }
#pragma GCC unroll 4
    for (int i = 0; i < n; ++i) {
      T slope = b[0][i] * h[0];
      for (int j = 1; j < n; ++j) slope += b[j][i] * h[j];
      if constexpr (coupled) subtract_product(slope, coupling(i), h[i]);
      add_product(q[i], z_inverse(i), slope);
    }
  }

  /// Σ Y·H: what the wall takes in.
  static T intake(const Values& y, const Values& h) {
    T sum = y[0] * h[0];
#pragma GCC unroll 4
    for (int i = 1; i < n; ++i) add_product(sum, y[i], h[i]);
    return sum;
  }

  /// With one trace at 1 and the other at 0, the flow out of the low end is the link from the high one, and the wall's
  /// intake is the shunt there. That is the step for trace 1, and the level less the step for trace 0.
  [[nodiscard]] Circuit respond(const Values& y) const {
    Values h, q;
#pragma GCC unroll 4
    for (int i = 0; i < n; ++i) {
      h[i] = T{} + tau_ * r[i];
      q[i] = -r[i] * z_inverse(i);
    }
    substitute(h, q);
    const T link = outgoing(0, h, q), shunt = intake(y, h);
#pragma GCC unroll 4
    for (int i = 0; i < n; ++i) {
      response(i, step_h) = h[i];
      response(i, step_q) = q[i];
      h[i] = -y[i];  // H = 1 and Q = 0 would suit the level, but for these sources
      q[i] = T{};
      if constexpr (coupled) subtract_product(q[i], z_inverse(i), coupling(i));
    }
    substitute(h, q);
    const T link_from_0 = coupled ? link + (shunt + outgoing(1, h, q)) : link;
#pragma GCC unroll 4
    for (int i = 0; i < n; ++i) {
      response(i, level_h) = h[i] = h[i] + 1;
      response(i, level_q) = q[i];
    }
    return {.links = {link_from_0, link}, .shunts = {intake(y, h) - shunt, shunt}};
  }

  [[nodiscard]] T& z_inverse(int i) const { return factors_[i]; }
  [[nodiscard]] T& lower(int i, int j) const { return factors_[n + i * (i + 1) / 2 + j]; }
  [[nodiscard]] T& upper(int i, int j) const { return (&lower(j, i))[coupled ? triangle : 0]; }
  [[nodiscard]] T& coupling(int i) const { return upper(i, i); }
  [[nodiscard]] T& response(int i, Response which) const { return responses_[4 * i + which]; }

  T *factors_, *responses_;
  double tau_;
};

}  // namespace pulsemill::solver
