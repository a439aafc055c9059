#pragma once

#include <functional>
#include <optional>
#include <vector>

namespace pulsemill::population {

/// A normal distribution ends this many SD from its mean unless told otherwise, so that every design is bounded.
inline constexpr double normal_reach = 4;

/// Φ(z).
double normal_share_below(double z);

/// The standard normal variate below which the share u lies, for 0 < u < 1.
double normal_quantile(double u);

struct Bounds {
  std::optional<double> min, max;
};

/// The makers throw InputError if their arguments leave no value to draw.
struct Distribution {
  std::function<double(double)> quantile;  ///< of u in [0, 1]
  std::vector<double> stated;              ///< the values that its author named: bounds, a centre, levels
  bool discrete = false;                   ///< if so, it takes the stated values alone

  /// The stated values, and with `tails` also some from end to end.
  [[nodiscard]] std::vector<double> probed(bool tails) const;

  static Distribution levels(const std::vector<double>& values);
  static Distribution uniform(double min, double max);
  static Distribution log_uniform(double min, double max);
  static Distribution triangular(double min, double mode, double max);

  /// The mean and SD are those of the value itself, before it is cut at the bounds.
  static Distribution normal(double mean, double sd, const Bounds& bounds = {});
  static Distribution log_normal(double mean, double sd, const Bounds& bounds = {});
};

}  // namespace pulsemill::population
