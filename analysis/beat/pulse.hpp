#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "analysis/beat/summary.hpp"

namespace pulsemill::analysis {

/// The 5-point Savitzky–Golay derivative of a periodic signal of 4 or more samples, per s:
/// y′[n] = fs·(2y[n+2] + y[n+1] − y[n−1] − 2y[n−2])/10. `slope` is as long as `y` and apart from it.
void differentiate(std::span<const double> y, double sample_rate, std::span<double> slope);

/// The 9-point Savitzky–Golay derivative of 9 or more samples, per sample: Σ j·y[n+j]/60 over j = −4…4.
/// It does not wrap: the four samples at each end repeat their neighbour.
void differentiate_broadly(std::span<const double> y, std::span<double> slope);

/// The fiducial points of a beat (Charlton et al. 2019), as sample numbers from 1. 0 is a point that was not found.
struct Points {
  int ms = 0;                      ///< the maximum slope
  int s = 0;                       ///< the systolic peak
  int a = 0, b = 0, c = 0, d = 0;  ///< the systolic waves of the second derivative
  int e = 0, f = 0;                ///< its early diastolic waves; e is the dicrotic notch
  int dia = 0;                     ///< the diastolic peak
  int p1in = 0, p2in = 0;          ///< the inflections of early and late systole
  int p1pk = 0, p2pk = 0;          ///< the peaks of early and late systole
};

/// Samples numbered from 1, as the rules for fiducial points count them. Sample 0 is NaN, and so is all read from it.
class Trace {
 public:
  double operator[](int n) const { return values_[n]; }
  [[nodiscard]] int size() const { return static_cast<int>(values_.size()) - 1; }
  [[nodiscard]] std::span<const double> samples() const { return std::span(values_).subspan(1); }

  /// Returns the samples, to be filled in.
  std::span<double> resize(std::size_t size) {
    values_.resize(size + 1);
    return std::span(values_).subspan(1);
  }

 private:
  std::vector<double> values_{not_found};
};

/// One beat, its derivatives and its fiducial points. Keep one for many beats: it reuses its memory.
struct Pulse {
  double sample_rate = 1;
  int time_scale = 1;        ///< how many times shorter the rules' times are than for a human beat
  std::size_t rotation = 0;  ///< the sample of the beat, from 0, at which x starts
  Trace x;                   ///< the beat from its minimum, and that minimum again
  Trace x1, x2, x3, x4;      ///< its derivatives
  Points points;             ///< all found, or none

  /// Of a fiducial point, s after the minimum.
  [[nodiscard]] double time(int point) const { return point > 0 ? (point - 1) / sample_rate : not_found; }

  /// Of a fiducial point that was found: its sample in the beat as that was given, from 0.
  [[nodiscard]] std::size_t beat_sample(int point) const { return (rotation + point - 1) % (x.size() - 1); }

  /// Of a fiducial point, above the minimum.
  [[nodiscard]] double height(int point) const { return point > 0 ? x[point] - x[1] : not_found; }
};

/// Finds the fiducial points of a beat of pressure, or of the square of a PPG. Nothing is filtered.
/// If it starts at its foot and its ejection lasts so many samples, the notch is not taken for its minimum, and it has
/// no points if its steepest rise is the rebound from there.
void analyse_pulse(std::span<const double> beat, double sample_rate, Pulse& pulse, int time_scale = 1,
                   double ejection = 0);

}  // namespace pulsemill::analysis
