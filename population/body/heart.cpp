#include "population/body/heart.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "population/body/impossible.hpp"
#include "solver/model/units.hpp"
#include "solver/numerics/interpolation.hpp"

namespace pulsemill::population {
namespace {

double no_flow(double /*time*/) { return 0; }

solver::Curve even_spline(const std::vector<double>& values) {
  std::vector<double> fractions(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) fractions[i] = i / (values.size() - 1.0);
  return solver::Curve::spline(fractions, values);
}

/// The samples at which the four phases begin, and the last.
std::array<std::size_t, 5> find_phases(const std::vector<double>& flow) {
  const std::size_t last = flow.size() - 1, peak = std::ranges::max_element(flow) - flow.begin();
  const double half_way = (flow[peak] + std::ranges::min(flow)) / 2;
  std::size_t end = peak;
  while (end < last && flow[end] > 0 && (flow[end] > half_way || flow[end + 1] < flow[end])) ++end;
  std::size_t diastole = end;
  if (end < last && flow[end] <= 0 && flow[end + 1] < 0) {
    for (++diastole; diastole < last && flow[diastole] < 0;) ++diastole;
  }
  return {0, peak, end, diastole, last};
}

}  // namespace

Heart amplified(Heart heart, double factor) {
  heart.stroke_volume *= factor;
  heart.reverse_volume *= factor;
  return heart;
}

Heart with_rounded_period(Heart heart, double step, bool is_down) {
  if (step == 0) return heart;
  const double period = (is_down ? std::floor(heart.period / step + 1e-9) : std::round(heart.period / step)) /
                        (1 / step);  // n/500 is closer than n·0.002
  heart = amplified(heart, period / heart.period);
  heart.period = period;
  return heart;
}

InflowShape::InflowShape(const std::vector<double>& rise, const std::vector<double>& fall,
                         const std::vector<double>& reverse, double reverse_share)
    : reverse_share_(reverse_share) {
  const auto phase = [](const solver::Curve& curve) { return Phase{curve, curve.integral()}; };
  phases_ = std::make_shared<std::array<Phase, 4>>(std::array{phase(even_spline(rise)), phase(even_spline(fall)),
                                                              phase(even_spline(reverse)), phase(even_spline({0, 0}))});
}

InflowShape::InflowShape(const solver::Inflow& measured) : measured_(measured) {
  const double step = measured.period / wave_intervals;
  std::vector<double> flow(wave_intervals + 1);
  for (std::size_t n = 0; n <= wave_intervals; ++n) flow[n] = measured.flow(n * step);
  const std::array<std::size_t, 5> starts = find_phases(flow);

  std::array<Phase, 4> phases;
  std::array<double, 4> volumes{};
  for (std::size_t i = 0; i < phases.size(); ++i) {
    for (std::size_t n = starts[i]; n < starts[i + 1]; ++n) volumes[i] += (flow[n] + flow[n + 1]) / 2 * step;
    const double from = starts[i] * step, to = starts[i + 1] * step;
    phases[i] = {[from, to, wave = measured.flow](double u) { return wave(std::lerp(from, to, u)); },
                 to > from ? volumes[i] / (to - from) : flow[starts[i]]};
  }
  phases_ = std::make_shared<std::array<Phase, 4>>(std::move(phases));
  measured_heart_ = {.period = measured.period,
                     .stroke_volume = std::accumulate(volumes.begin(), volumes.end(), 0.0),
                     .peak_flow_time = starts[1] * step,
                     .ejection_time = starts[2] * step,
                     .reverse_volume = std::abs(volumes[reverse_phase])};
  if (starts[2] > 0) reverse_share_ = 1.0 * (starts[3] - starts[2]) / starts[2];
}

void InflowShape::check(const Heart& heart) const {
  using units::ml, units::ms;
  if (measured_ && measured_heart_.ejection_time == 0) {
    throw solver::SubjectFailure(impossible_subject + "the first inlet's flow has no pulse to change",
                                 "put an inlet that has one first");
  }
  if (!(heart.stroke_volume > 0)) impossible("the stroke volume, {:.4g} ml, is not positive", heart.stroke_volume / ml);
  if (!(heart.reverse_volume >= 0)) impossible("the reverse volume, {:.4g} ml, is negative", heart.reverse_volume / ml);
  if (!(heart.peak_flow_time >= 0 && heart.peak_flow_time < heart.ejection_time)) {
    impossible("the peak of flow, at {:.4g} ms, is not within the ejection time of {:.4g} ms",
               heart.peak_flow_time / ms, heart.ejection_time / ms);
  }
  if (!(systole(heart) <= heart.period * (1 + 1e-12))) {
    impossible("ejection and reverse flow take {:.4g} ms, longer than the beat of {:.4g} ms", systole(heart) / ms,
               heart.period / ms);
  }
}

InflowShape InflowShape::without_flow(double period) {
  InflowShape shape;
  shape.measured_ = solver::Inflow{period, no_flow};
  shape.measured_heart_ = {.period = period, .stroke_volume = units::ml};
  return shape;
}

solver::Inflow InflowShape::inflow(const Heart& heart, const Heart& healthy) const {
  solver::Inflow inflow = main_flow(heart);
  const Heart& given = measured_ ? measured_heart_ : healthy;
  for (const PortWave& port : ports_) {
    inflow.port_waves.push_back(heart == given ? port.stretched(heart.period)
                                               : port.following(change_between(given, heart)));
  }
  return inflow;
}

solver::Inflow InflowShape::silence(double period) const {
  solver::Inflow inflow{period, no_flow};
  const PhaseStarts all_diastole{0, 0, 0, 0, period};
  for (const PortWave& port : ports_) {
    inflow.port_waves.push_back(port.following({all_diastole, all_diastole, /*strength=*/0, /*gain=*/0}));
  }
  return inflow;
}

PhaseStarts InflowShape::starts_of(const Heart& heart) const {
  return {0, heart.peak_flow_time, heart.ejection_time, systole(heart), heart.period};
}

/// The reverse phase holds the reverse volume, and the others that and the stroke volume.
InflowShape::Gains InflowShape::gains_of(const Heart& heart) const {
  check(heart);
  const PhaseStarts starts = starts_of(heart);
  double forward = 0, backward = 0;
  for (std::size_t i = 0; i < phases_->size(); ++i) {
    (i == reverse_phase ? backward : forward) += (*phases_)[i].mean * (starts[i + 1] - starts[i]);
  }
  if (!(forward > 0)) impossible("the inflow has no forward volume to scale");
  const double reverse_volume = backward < 0 ? heart.reverse_volume : 0;
  return {(heart.stroke_volume + reverse_volume) / forward, backward < 0 ? -reverse_volume / backward : 0};
}

solver::Inflow InflowShape::main_flow(const Heart& heart) const {
  if (!has_flow()) return {heart.period, no_flow};
  if (measured_ && heart == measured_heart_) return *measured_;
  return {heart.period, [phases = phases_, starts = starts_of(heart), gains = gains_of(heart)](double time) {
            const auto [i, fraction] = phase_at(starts, time);
            return (i == reverse_phase ? gains.reverse : gains.forward) * (*phases)[i].flow(fraction);
          }};
}

/// Without a flow there are no phases, and the whole beat is stretched.
BeatChange InflowShape::change_between(const Heart& given, const Heart& heart) const {
  const double strength = heart.stroke_volume / given.stroke_volume;
  if (!has_flow()) {
    return {{0, 0, 0, 0, given.period}, {0, 0, 0, 0, heart.period}, strength, strength * given.period / heart.period};
  }
  const Gains before = gains_of(given), after = gains_of(heart);
  return {.from = starts_of(given),
          .to = starts_of(heart),
          .strength = strength,
          .gain = after.forward / before.forward,
          .reverse = [phases = phases_](double fraction) { return (*phases)[reverse_phase].flow(fraction); },
          .reverse_mean = (*phases_)[reverse_phase].mean,
          .reverse_before = before.reverse,
          .reverse_after = after.reverse};
}

}  // namespace pulsemill::population
