/// @file
/// Piecewise cubic interpolation, for example of a tabulated inflow.

#pragma once

#include <vector>

#include "solver/model/failure.hpp"

namespace pulsemill::solver {

/// A piecewise cubic through points with rising x. Its end pieces continue beyond them.
/// The factory functions throw InvalidInput for fewer than two points or an x that does not rise.
class Curve {
 public:
  /// Straight lines between the points.
  static Curve linear(std::vector<double> x, const std::vector<double>& y);

  /// Never overshoots its points: Fritsch and Carlson's interpolant with three-point end slopes (PCHIP).
  static Curve monotone(std::vector<double> x, const std::vector<double>& y);

  /// The cubic spline with not-a-knot ends.
  static Curve spline(std::vector<double> x, const std::vector<double>& y);

  /// The value at `x`, in the units of y.
  double operator()(double x) const;

  /// The exact integral from the first point to the last.
  [[nodiscard]] double integral() const;

 private:
  struct Piece {
    double c0, c1, c2, c3;  // of the powers of the distance from its left point
  };

  Curve(std::vector<double> x, std::vector<Piece> pieces);
  static Curve hermite(std::vector<double> x, const std::vector<double>& y, const std::vector<double>& slopes);

  std::vector<double> x_;
  std::vector<Piece> pieces_;
  double pieces_per_x_;
};

}  // namespace pulsemill::solver
