#include "population/body/heart.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "population/impossible.hpp"
#include "solver/model/units.hpp"
#include "solver/numerics/interpolation.hpp"

namespace pulsemill::population {
namespace {

constexpr std::size_t reverse_phase = 2;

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

Heart with_rounded_period(Heart heart, double step) {
  if (step == 0) return heart;
  const double period = std::round(heart.period / step) / (1 / step);  // n/500 is closer than n·0.002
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
  constexpr std::size_t intervals = 1 << 14;
  const double step = measured.period / intervals;
  std::vector<double> flow(intervals + 1);
  for (std::size_t n = 0; n <= intervals; ++n) flow[n] = measured.flow(n * step);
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
  if (!(heart.stroke_volume > 0)) impossible("the stroke volume, ", heart.stroke_volume / ml, " ml, is not positive");
  if (!(heart.reverse_volume >= 0)) impossible("the reverse volume, ", heart.reverse_volume / ml, " ml, is negative");
  if (!(heart.peak_flow_time >= 0 && heart.peak_flow_time < heart.ejection_time)) {
    impossible("the peak of flow, at ", heart.peak_flow_time / ms, " ms, is not within the ejection time of ",
               heart.ejection_time / ms, " ms");
  }
  if (!(systole(heart) <= heart.period * (1 + 1e-12))) {
    impossible("ejection and reverse flow take ", systole(heart) / ms, " ms, longer than the beat of ",
               heart.period / ms, " ms");
  }
}

InflowShape InflowShape::without_flow(double period) {
  InflowShape shape;
  shape.measured_ = solver::Inflow{period, no_flow};
  shape.measured_heart_ = {.period = period, .stroke_volume = units::ml};
  return shape;
}

solver::Inflow InflowShape::inflow(const Heart& heart) const { return with_ports(main_flow(heart), heart); }

solver::Inflow InflowShape::silence(double period) const { return with_ports({period, no_flow}, {.period = period}); }

solver::Inflow InflowShape::with_ports(solver::Inflow inflow, const Heart& heart) const {
  for (const auto& [wave, is_pressure] : ports_) {
    // Systole ends at `knee` of this beat, and at `old_knee` of the wave.
    const bool has_knee = measured_ && has_flow() && heart.ejection_time > 0 && systole(heart) < heart.period;
    const double knee = has_knee ? systole(heart) : heart.period;
    const double old_knee = wave.period * (has_knee ? systole(measured_heart_) / measured_heart_.period : 1);
    const double strength = measured_ ? heart.stroke_volume / measured_heart_.stroke_volume : 1;
    const double gain = heart == measured_heart_ ? 1 : strength * (is_pressure || !measured_ ? 1 : old_knee / knee);
    const double rest = is_pressure ? wave.flow(0) : 0;
    inflow.port_waves.emplace_back([=, old = wave, period = heart.period](double time) {
      const double then = time <= knee || !has_knee ? time * old_knee / knee
                                                    : std::lerp(old_knee, old.period, (time - knee) / (period - knee));
      return rest + gain * (old.flow(then) - rest);
    });
  }
  return inflow;
}

solver::Inflow InflowShape::main_flow(const Heart& heart) const {
  if (!has_flow()) return {heart.period, no_flow};
  if (measured_ && heart == measured_heart_) return *measured_;
  check(heart);
  const std::array starts{0.0, heart.peak_flow_time, heart.ejection_time, systole(heart), heart.period};

  // The reverse phase holds the reverse volume, and the others that and the stroke volume.
  double forward = 0, backward = 0;
  for (std::size_t i = 0; i < phases_->size(); ++i) {
    (i == reverse_phase ? backward : forward) += (*phases_)[i].mean * (starts[i + 1] - starts[i]);
  }
  if (!(forward > 0)) impossible("the inflow has no forward volume to scale");
  const double reverse_volume = backward < 0 ? heart.reverse_volume : 0;
  const double forward_gain = (heart.stroke_volume + reverse_volume) / forward;
  const double reverse_gain = backward < 0 ? -reverse_volume / backward : 0;

  return {heart.period, [phases = phases_, starts, forward_gain, reverse_gain](double time) {
            std::size_t i = 0;
            while (i + 1 < phases->size() && time >= starts[i + 1]) ++i;
            const double length = starts[i + 1] - starts[i];
            const double fraction = length > 0 ? std::clamp((time - starts[i]) / length, 0.0, 1.0) : 0;
            return (i == reverse_phase ? reverse_gain : forward_gain) * (*phases)[i].flow(fraction);
          }};
}

}  // namespace pulsemill::population
