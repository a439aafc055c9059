#pragma once

#include <array>
#include <type_traits>

#include "solver/model/settings.hpp"

namespace pulsemill::solver {

inline constexpr int max_points = max_degree + 1;

/// The Lagrange polynomials φ_i through the Gauss–Legendre points of [−1, 1]. Their mass matrix is diagonal.
struct Basis {
  using Row = std::array<double, max_points>;

  int size = 0;
  Row position{}, weight{};
  Row left{}, right{};                     ///< φ_i(−1) and φ_i(1)
  Row scale{};                             ///< makes φ_i 1 at its own point
  std::array<Row, max_points> gradient{};  ///< [i][j] = ∫ φ_i φ_j′

  constexpr Basis(int points, Row positions, Row weights) : size(points), position(positions), weight(weights) {
    for (int i = 0; i < size; ++i) scale[i] = 1 / product(i, position[i], i);
    left = at(-1);
    right = at(1);
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) {
        if (j == i) continue;
        gradient[i][j] = weight[i] * scale[j] * product(j, position[i], i);
        gradient[i][i] -= gradient[i][j];
      }
    }
  }

  /// Every φ_i(ξ).
  [[nodiscard]] constexpr Row at(double xi) const {
    Row values{};
    for (int i = 0; i < size; ++i) values[i] = scale[i] * product(i, xi, i);
    return values;
  }

 private:
  /// Π(ξ − ξ_j) over the points j other than these two.
  [[nodiscard]] constexpr double product(int i, double xi, int omitted) const {
    double value = 1;
    for (int j = 0; j < size; ++j) {
      if (j != i && j != omitted) value *= xi - position[j];
    }
    return value;
  }
};

inline constexpr std::array<Basis, 3> gauss_bases{
    Basis(2, {-0.5773502691896258, 0.5773502691896258}, {1, 1}),
    Basis(3, {-0.7745966692414834, 0, 0.7745966692414834}, {5.0 / 9, 8.0 / 9, 5.0 / 9}),
    Basis(4, {-0.8611363115940526, -0.3399810435848563, 0.3399810435848563, 0.8611363115940526},
          {0.3478548451374538, 0.6521451548625461, 0.6521451548625461, 0.3478548451374538})};

/// For 2 to 4 points, that is degrees 1 to 3.
constexpr const Basis& basis_of(int points) { return gauss_bases[points - 2]; }

/// Calls `kernel` with the number of points as a compile-time constant, so that its loops unroll.
inline void with_constant(int points, const auto& kernel) {
  if (points == 4) {
    kernel(std::integral_constant<int, 4>{});
  } else if (points == 3) {
    kernel(std::integral_constant<int, 3>{});
  } else {
    kernel(std::integral_constant<int, 2>{});
  }
}

}  // namespace pulsemill::solver
