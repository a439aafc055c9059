#include "analysis/beat/pulse.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdlib>

#include "analysis/beat/cutting.hpp"
#include "solver/numerics/instruction_set.hpp"

namespace pulsemill::analysis {
namespace {

constexpr int none = 0;
constexpr std::size_t fewest_samples = 16;

/// The local maxima (Sign = 1) or minima (Sign = −1) of a trace between two samples, which are both left out.
/// A flat pair counts at its first sample.
template <int Sign>
class Extrema {
 public:
  Extrema(const Trace& y, int after, int before)
      : y_(y), first_(std::max(after + 1, 2)), last_(std::min(before, y.size()) - 1) {}

  [[nodiscard]] int first() const { return next(first_ - 1); }

  [[nodiscard]] int next(int after) const {
    for (int n = after + 1; n <= last_; ++n) {
      if (is_extremum(n)) return n;
    }
    return none;
  }

  [[nodiscard]] int last() const {
    for (int n = last_; n >= first_; --n) {
      if (is_extremum(n)) return n;
    }
    return none;
  }

  /// The highest maximum or lowest minimum, if it goes further than the trace does at `rival`; otherwise `rival`.
  [[nodiscard]] int strongest(int rival = none) const {
    double record = rival == none ? -INFINITY : Sign * y_[rival];
    for (int n = first_; n <= last_; ++n) {
      if (!(Sign * y_[n] > record && is_extremum(n))) continue;
      rival = n;
      record = Sign * y_[n];
    }
    return rival;
  }

 private:
  [[nodiscard]] bool beyond(int n, int other) const { return Sign > 0 ? y_[n] > y_[other] : y_[n] < y_[other]; }

  [[nodiscard, gnu::always_inline]] bool is_extremum(int n) const {
    return beyond(n, n - 1) && (beyond(n, n + 1) || (y_[n] == y_[n + 1] && n + 2 <= y_.size() && beyond(n, n + 2)));
  }

  const Trace& y_;
  int first_, last_;
};

using Maxima = Extrema<1>;
using Minima = Extrema<-1>;

int samples_in(double time, const Pulse& pulse) {
  return static_cast<int>(time * pulse.sample_rate / pulse.time_scale + 1e-9);
}

void find_second_derivative_waves(const Pulse& pulse, Points& p) {
  const Trace &x2 = pulse.x2, &x3 = pulse.x3;
  const int size = x2.size(), start = samples_in(0.005, pulse);

  p.a = Maxima(x2, start, p.ms).strongest();
  if (p.a == none) p.a = Maxima(x2, 0, start + 1).last();

  p.b = Minima(x2, p.a, (size + 3) / 4).strongest();  // before a quarter of the beat
  if (!(x2[p.b] < 0)) p.b = none;

  const Maxima candidates(x2, p.ms - 1, 3 * size / 5 + 1);  // up to 60 % of the beat
  p.e = candidates.strongest();
  // With no inflection since b, the first maximum is c, and e is the next.
  if (p.e != none && p.e == candidates.first() && Minima(x3, p.b, p.e).first() == none) {
    p.e = Maxima(x2, p.e, size).first();
  }

  p.c = Maxima(x2, p.b, p.e).strongest();
  if (p.c == none) p.c = Minima(x3, p.b, p.e).strongest();
  p.d = Minima(x2, p.c, p.e).strongest();
  if (p.d == none) p.d = p.c;
  p.f = Minima(x2, p.e - 1, size).first();
}

int find_diastolic_peak(const Pulse& pulse, int notch) {
  const int size = pulse.x.size(), end = size - (size + 4) / 5;  // 80 % of the beat
  const int peak = Maxima(pulse.x, notch, end).first();
  return peak != none ? peak : Maxima(pulse.x1, notch, end).first();
}

int find_early_inflection(Pulse& pulse, int b) {
  const int size = pulse.x.size(), early = samples_in(0.1, pulse), late = samples_in(0.18, pulse);
  const Minima after_b(pulse.x1, b, size);
  int after_b_point = after_b.first();
  if (after_b_point != none) after_b_point = std::max(after_b_point, after_b.next(after_b_point));
  int point = Minima(pulse.x1, early, size).first();
  if (point == none || (after_b_point != none && after_b_point < point)) point = after_b_point;
  if (point <= late) return point;

  differentiate_broadly(pulse.x3.samples(), pulse.x4.resize(size));
  point = Minima(pulse.x4, early, size).first();
  return point <= late ? point : Minima(pulse.x4, 0, early + 1).last();
}

int find_late_inflection(const Pulse& pulse, const Points& p) {
  int point = Minima(pulse.x3, 0, p.d).last();
  if (point < p.p1in) point = Minima(pulse.x3, 0, p.e).last();
  if (point == none) return none;
  // One or two peaks before the notch take its place; more are a ripple.
  const Maxima peaks(pulse.x, point, p.e);
  const int first = peaks.first();
  if (first == none) return point;
  const int second = peaks.next(first);
  if (second == none) return first;
  return peaks.next(second) == none ? second : point;
}

void find_systolic_peaks(const Trace& x, Points& p) {
  p.p1pk = p.p1in;
  p.p2pk = p.p2in;
  (std::abs(p.p1in - p.s) <= std::abs(p.p2in - p.s) ? p.p1pk : p.p2pk) = p.s;
  p.p2pk = Maxima(x, (p.p1pk + p.p2pk) / 2, p.e).strongest(p.p2pk);
  p.p1pk = Maxima(x, p.ms, (p.p1pk + p.p2pk + 1) / 2).strongest(p.p1pk);
}

}  // namespace

void differentiate(std::span<const double> y, double sample_rate, std::span<double> slope) {
  solver::vectorised([&] {
    const std::size_t size = y.size();
    const double scale = sample_rate / 10;
    const auto stencil = [scale](double back2, double back1, double ahead1, double ahead2) {
      return scale * (2 * (ahead2 - back2) + (ahead1 - back1));
    };
    for (std::size_t n = 2; n < size - 2; ++n) slope[n] = stencil(y[n - 2], y[n - 1], y[n + 1], y[n + 2]);
    slope[0] = stencil(y[size - 2], y[size - 1], y[1], y[2]);
    slope[1] = stencil(y[size - 1], y[0], y[2], y[3]);
    slope[size - 2] = stencil(y[size - 4], y[size - 3], y[size - 1], y[0]);
    slope[size - 1] = stencil(y[size - 3], y[size - 2], y[0], y[1]);
  });
}

void differentiate_broadly(std::span<const double> y, std::span<double> slope) {
  solver::vectorised([&] {
    const std::size_t last = y.size() - 5;
    for (std::size_t n = 4; n <= last; ++n) {
      double sum = 0;
      for (int j = 1; j <= 4; ++j) sum += j * (y[n + j] - y[n - j]);
      slope[n] = sum * (1.0 / 60);
    }
    std::ranges::fill(slope.first(4), slope[4]);
    std::ranges::fill(slope.last(4), slope[last]);
  });
}

void analyse_pulse(std::span<const double> beat, double sample_rate, Pulse& pulse, int time_scale, double ejection) {
  pulse.time_scale = time_scale;
  pulse.sample_rate = sample_rate;
  pulse.points = {};
  const Summary summary = summarise(beat);
  if (beat.size() < fewest_samples || !(summary.max > summary.min)) return;

  const std::size_t size = beat.size() + 1;
  pulse.rotation = foot_minimum(beat, summary.min, ejection);
  copy_around(beat, pulse.rotation, pulse.x.resize(size));
  differentiate(pulse.x.samples(), sample_rate, pulse.x1.resize(size));
  differentiate(pulse.x1.samples(), sample_rate, pulse.x2.resize(size));
  differentiate(pulse.x2.samples(), sample_rate, pulse.x3.resize(size));

  Points p;
  p.s = 1 + static_cast<int>(sample_of(pulse.x.samples(), summary.max));
  p.ms = 1 + static_cast<int>(highest_sample(pulse.x1.samples()));
  if (const std::size_t steepest = (pulse.rotation + p.ms - 1) % beat.size();
      steepest > ejection && steepest < 2 * ejection)
    return;
  find_second_derivative_waves(pulse, p);
  p.dia = find_diastolic_peak(pulse, p.e);
  p.p1in = find_early_inflection(pulse, p.b);
  p.p2in = find_late_inflection(pulse, p);
  if (std::min({p.a, p.b, p.c, p.e, p.f, p.dia, p.p1in, p.p2in}) == none) return;
  find_systolic_peaks(pulse.x, p);
  pulse.points = p;
}

}  // namespace pulsemill::analysis
