#include "measurements/central/score.hpp"

#include <cmath>

#include "measurements/central/patient/patient.hpp"

namespace pulsemill::measurements::central {

PressureError score(const Beat& estimate, const Beat& reference) {
  const auto [ours, theirs] = on_same_samples(estimate, reference);
  double squares = 0;
  for (std::size_t n = 0; n < ours.size(); ++n) squares += std::pow(ours[n] - theirs[n], 2);
  return {estimate.min() - reference.min(), estimate.max() - reference.max(), std::sqrt(squares / (ours.size() - 1))};
}

void Tally::add(double value) {
  if (!std::isfinite(value)) return;
  const double offset = value - mean_;
  mean_ += offset / ++count_;
  squares_ += offset * (value - mean_);
}

double Tally::mean() const { return count_ > 0 ? mean_ : unknown; }
double Tally::deviation() const { return count_ > 1 ? std::sqrt(squares_ / (count_ - 1)) : unknown; }

void ErrorTally::add(const PressureError& error) {
  diastolic.add(error.diastolic);
  systolic.add(error.systolic);
  rms.add(error.rms);
}

}  // namespace pulsemill::measurements::central
