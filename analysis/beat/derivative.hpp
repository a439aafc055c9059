#pragma once

#include <span>

namespace pulsemill::analysis {

/// The 5-point Savitzky–Golay derivative of a periodic signal of 4 or more samples, per s:
/// y′[n] = fs·(2y[n+2] + y[n+1] − y[n−1] − 2y[n−2])/10. `slope` is as long as `y` and apart from it.
void differentiate(std::span<const double> y, double sample_rate, std::span<double> slope);

/// The 9-point Savitzky–Golay derivative of 9 or more samples, per sample: Σ j·y[n+j]/60 over j = −4…4.
/// It does not wrap: the four samples at each end repeat their neighbour.
void differentiate_broadly(std::span<const double> y, std::span<double> slope);

}  // namespace pulsemill::analysis
