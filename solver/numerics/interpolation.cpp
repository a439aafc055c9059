#include "solver/numerics/interpolation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/model/failure.hpp"

namespace pulsemill::solver {
namespace {

/// The width h and the slope d of each interval.
struct Chords {
  std::vector<double> h, d;

  Chords(const std::vector<double>& x, const std::vector<double>& y) {
    if (x.size() < 2 || x.size() != y.size()) throw InvalidInput("a curve needs two or more (x, y) points");
    for (std::size_t i = 0; i + 1 < x.size(); ++i) {
      if (!(x[i + 1] > x[i])) throw InvalidInput("the x values of a curve must rise");
      h.push_back(x[i + 1] - x[i]);
      d.push_back((y[i + 1] - y[i]) / h.back());
    }
  }
};

/// The slope at the end of the parabola through three points; chord 0 is the outer one.
double parabola_end_slope(double h0, double h1, double d0, double d1) {
  return ((2 * h0 + h1) * d0 - h0 * d1) / (h0 + h1);
}

double monotone_end_slope(double h0, double h1, double d0, double d1) {
  const double slope = parabola_end_slope(h0, h1, d0, d1);
  if (slope * d0 <= 0) return 0;
  return d0 * d1 <= 0 && std::abs(slope) > 3 * std::abs(d0) ? 3 * d0 : slope;
}

/// The right side of the not-a-knot condition h1·m0 + (h0 + h1)·m1.
double not_a_knot(double h0, double h1, double d0, double d1) {
  return ((3 * h0 + 2 * h1) * h1 * d0 + h0 * h0 * d1) / (h0 + h1);
}

}  // namespace

Curve::Curve(std::vector<double> x, std::vector<Piece> pieces)
    : x_(std::move(x)), pieces_(std::move(pieces)), pieces_per_x_(pieces_.size() / (x_.back() - x_.front())) {}

Curve Curve::hermite(std::vector<double> x, const std::vector<double>& y, const std::vector<double>& slopes) {
  std::vector<Piece> pieces;
  for (std::size_t i = 0; i + 1 < x.size(); ++i) {
    const double h = x[i + 1] - x[i], d = (y[i + 1] - y[i]) / h, left = slopes[i], right = slopes[i + 1];
    pieces.push_back({y[i], left, (3 * d - 2 * left - right) / h, (left + right - 2 * d) / (h * h)});
  }
  return {std::move(x), std::move(pieces)};
}

Curve Curve::linear(std::vector<double> x, const std::vector<double>& y) {
  const auto [h, d] = Chords(x, y);
  std::vector<Piece> pieces;
  for (std::size_t i = 0; i < d.size(); ++i) pieces.push_back({y[i], d[i], 0, 0});
  return {std::move(x), std::move(pieces)};
}

Curve Curve::monotone(std::vector<double> x, const std::vector<double>& y) {
  const auto [h, d] = Chords(x, y);
  const std::size_t n = d.size();
  if (n == 1) return linear(std::move(x), y);
  std::vector<double> slopes(n + 1);
  for (std::size_t i = 1; i < n; ++i) {
    const double before = 2 * h[i] + h[i - 1], after = h[i] + 2 * h[i - 1];
    if (d[i - 1] * d[i] > 0) slopes[i] = (before + after) / (before / d[i - 1] + after / d[i]);
  }
  slopes[0] = monotone_end_slope(h[0], h[1], d[0], d[1]);
  slopes[n] = monotone_end_slope(h[n - 1], h[n - 2], d[n - 1], d[n - 2]);
  return hermite(std::move(x), y, slopes);
}

Curve Curve::spline(std::vector<double> x, const std::vector<double>& y) {
  const auto [h, d] = Chords(x, y);
  const std::size_t n = d.size();
  if (n == 1) return linear(std::move(x), y);
  if (n == 2) {
    return hermite(std::move(x), y,
                   {parabola_end_slope(h[0], h[1], d[0], d[1]), (h[1] * d[0] + h[0] * d[1]) / (h[0] + h[1]),
                    parabola_end_slope(h[1], h[0], d[1], d[0])});
  }
  // A continuous second derivative gives a tridiagonal system for the slopes m.
  std::vector<double> lower(n + 1), diagonal(n + 1), upper(n + 1), m(n + 1);
  diagonal[0] = h[1];
  upper[0] = h[0] + h[1];
  m[0] = not_a_knot(h[0], h[1], d[0], d[1]);
  for (std::size_t i = 1; i < n; ++i) {
    lower[i] = h[i];
    diagonal[i] = 2 * (h[i - 1] + h[i]);
    upper[i] = h[i - 1];
    m[i] = 3 * (h[i] * d[i - 1] + h[i - 1] * d[i]);
  }
  lower[n] = h[n - 1] + h[n - 2];
  diagonal[n] = h[n - 2];
  m[n] = not_a_knot(h[n - 1], h[n - 2], d[n - 1], d[n - 2]);
  for (std::size_t i = 1; i <= n; ++i) {
    const double factor = lower[i] / diagonal[i - 1];
    diagonal[i] -= factor * upper[i - 1];
    m[i] -= factor * m[i - 1];
  }
  m[n] /= diagonal[n];
  for (std::size_t i = n; i-- > 0;) m[i] = (m[i] - upper[i] * m[i + 1]) / diagonal[i];
  return hermite(std::move(x), y, m);
}

double Curve::operator()(double x) const {
  // Evenly spaced points need no search.
  const double guess = std::min((x - x_.front()) * pieces_per_x_, pieces_.size() - 1.0);
  std::size_t i = guess > 0 ? static_cast<std::size_t>(guess) : 0;
  if (x < x_[i] || x >= x_[i + 1]) i = std::upper_bound(x_.begin() + 1, x_.end() - 1, x) - x_.begin() - 1;
  const auto& [c0, c1, c2, c3] = pieces_[i];
  const double t = x - x_[i];
  return c0 + t * (c1 + t * (c2 + t * c3));
}

double Curve::integral() const {
  double sum = 0;
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    const auto& [c0, c1, c2, c3] = pieces_[i];
    const double h = x_[i + 1] - x_[i];
    sum += h * (c0 + h * (c1 / 2 + h * (c2 / 3 + h * c3 / 4)));
  }
  return sum;
}

}  // namespace pulsemill::solver
