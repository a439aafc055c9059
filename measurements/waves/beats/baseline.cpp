#include "measurements/waves/beats/baseline.hpp"

namespace pulsemill::measurements {

Baseline::Baseline(const std::vector<Knot>& knots) {
  std::vector<double> samples, levels;
  for (std::size_t k = 0; k < knots.size(); ++k) {
    curve_of_.push_back(curves_.size());
    samples.push_back(knots[k].sample);
    levels.push_back(knots[k].level);
    if (k + 1 < knots.size() && knots[k + 1].is_joined && knots[k + 1].sample > knots[k].sample) continue;
    if (samples.size() == 1) {
      samples.push_back(samples[0] + 1);
      levels.push_back(levels[0]);
    }
    curves_.push_back(samples.size() < 4 ? solver::Curve::linear(samples, levels)
                                         : solver::Curve::spline(samples, levels));
    samples.clear();
    levels.clear();
  }
}

}  // namespace pulsemill::measurements
