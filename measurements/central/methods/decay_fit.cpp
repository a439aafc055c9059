#include "measurements/central/methods/decay_fit.hpp"

#include <cmath>

#include "measurements/central/methods/simplex.hpp"
#include "solver/model/failure.hpp"

namespace pulsemill::measurements::central {

Decay fit_decay(const Beat& pressure, double start, Decay held) {
  const auto tail = std::span(pressure.samples).subspan(pressure.index(start));
  if (tail.size() < 4) throw solver::SubjectFailure("diastole has too few samples to fit its decay");

  // The unknowns are P1, then those of P_out and τ that are not held.
  const bool free_asymptote = std::isnan(held.asymptote), free_time = std::isnan(held.time_constant);
  std::vector<double> guess{tail.front()};
  if (free_asymptote) guess.push_back(pressure.min() / 2);
  if (free_time) guess.push_back(1);
  const auto decay_of = [&](std::span<const double> x) {
    return Decay{free_asymptote ? x[1] : held.asymptote, free_time ? x.back() : held.time_constant};
  };

  const auto mean_error = [&](std::span<const double> x) {
    const Decay decay = decay_of(x);
    const double ratio = std::exp(-pressure.step() / decay.time_constant);
    double excess = x[0] - decay.asymptote;
    double sum = 0;
    for (const double measured : tail) {
      sum += std::abs(decay.asymptote + excess - measured);
      excess *= ratio;
    }
    return sum / tail.size();
  };
  return decay_of(minimise(mean_error, guess, 1e-6));  // Pa
}

}  // namespace pulsemill::measurements::central
