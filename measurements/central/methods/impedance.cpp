#include <algorithm>
#include <cmath>
#include <numeric>

#include "measurements/central/methods/method.hpp"
#include "measurements/central/methods/windkessel_fits.hpp"
#include "solver/model/failure.hpp"
#include "solver/numerics/real_fourier.hpp"

namespace pulsemill::measurements::central {
namespace {

constexpr Parameter of_impedance = Parameter::impedance;

/// Pressure and flow on the same samples, the pressure rotated to start where it begins to rise.
std::pair<Beat, Beat> rising_together(const Patient& patient) {
  Beat pressure = pressure_wave(patient);
  auto& samples = pressure.samples;
  std::rotate(samples.begin(), std::ranges::adjacent_find(samples, std::less{}), samples.end());
  return on_same_samples(pressure, patient.flow);
}

/// The mean of |P_k/Q_k| over a range of harmonics.
Method harmonics(const std::string& name, std::size_t first, std::size_t last) {
  const auto estimate = [=](const Patient& patient, const Parameters&) {
    const auto [pressure, flow] = rising_together(patient);
    if (2 * last >= flow.open().size()) throw solver::SubjectFailure(name + " needs more samples for its harmonics");
    solver::RealFourier fourier(flow.open().size());
    const solver::Spectrum p = fourier.forward(pressure.open()), q = fourier.forward(flow.open());
    double sum = 0;
    for (std::size_t k = first; k <= last; ++k) sum += std::abs(p[k]) / std::abs(q[k]);
    return sum / (last - first + 1);
  };
  return {name, of_impedance, needs_pressure_wave,
          "mean modulus of the input impedance over harmonics " + std::to_string(first) + " to " + std::to_string(last),
          estimate};
}

/// The pressure–flow loop up to peak flow, less the samples of no flow, measured from its first point.
class EarlyLoop {
 public:
  explicit EarlyLoop(const Patient& patient) {
    const auto [pressure, flow] = rising_together(patient);
    for (std::size_t n = 0, peak = flow.peak(); n <= peak; ++n) {
      if (flow[n] == 0) continue;
      p_.push_back(pressure[n]);
      q_.push_back(flow[n]);
    }
    if (q_.size() < 3) throw solver::SubjectFailure("Z2 needs at least 3 samples of flow up to its peak");
  }

  [[nodiscard]] std::size_t last() const { return q_.size() - 1; }

  /// z_i = (P_i − P_0)/(Q_i − Q_0).
  [[nodiscard]] double chord(std::size_t i) const { return (p_[i] - p_[0]) / (q_[i] - q_[0]); }

  /// z_1 + … + z_k.
  [[nodiscard]] double chord_sum(std::size_t k) const {
    double sum = 0;
    for (std::size_t i = 1; i <= k; ++i) sum += chord(i);
    return sum;
  }

  /// The sample after which the flow rises most. If that is where the search began, it begins again one later.
  [[nodiscard]] std::size_t steepest() const {
    std::size_t best = 0;
    for (std::size_t first = 0; first <= 5 && first < last(); ++first) {
      best = first;
      for (std::size_t i = first; i < last(); ++i) {
        if (q_[i + 1] - q_[i] > q_[best + 1] - q_[best]) best = i;
      }
      if (best != first) break;
    }
    return best;
  }

  /// Of the least-squares line of P on Q.
  [[nodiscard]] double slope() const {
    const double mean_flow = std::accumulate(q_.begin(), q_.end(), 0.0) / q_.size();
    double products = 0;
    double squares = 0;
    for (std::size_t i = 0; i < q_.size(); ++i) {
      products += (q_[i] - mean_flow) * p_[i];
      squares += (q_[i] - mean_flow) * (q_[i] - mean_flow);
    }
    return products / squares;
  }

 private:
  std::vector<double> p_, q_;
};

Method loop_form(const std::string& name, const std::string& summary, double (*form)(const EarlyLoop&)) {
  return {name, of_impedance, needs_pressure_wave, summary,
          [form](const Patient& patient, const Parameters&) { return form(EarlyLoop(patient)); }};
}

double mean_chord_to_steepest(const EarlyLoop& loop) { return loop.chord_sum(loop.steepest()) / loop.steepest(); }

double impedance_by_search(const Patient& patient, const Parameters& known) {
  const solver::Windkessel start{0.05 * known.resistance, known.resistance, volume_over_pulse(patient),
                                 known.outflow_pressure};
  return search_windkessel(pressure_wave(patient), patient.flow, start).impedance;
}

}  // namespace

std::vector<Method> impedance_methods() {
  const std::string early_chords = "mean early slope of the pressure-flow loop, up to the steepest rise of flow";
  std::vector<Method> methods{
      harmonics("Z1", 6, 10),
      loop_form("Z2", early_chords, mean_chord_to_steepest),
      {"Z3", of_impedance, needs_nothing, "0.05 MBP / mean flow",
       [](const Patient& patient, const Parameters&) { return 0.05 * patient.peripheral.mean / patient.flow.mean(); }},
      {"Z4", of_impedance, needs_nothing, "(MBP - DBP) / peak flow",
       [](const Patient& patient, const Parameters&) {
         return (patient.peripheral.mean - patient.peripheral.diastolic) / patient.flow.max();
       }},
      {"Z5", of_impedance, needs_wave_speed | needs_root_area, "blood density * PWV / area of the aortic root",
       [](const Patient& patient, const Parameters& known) {
         return patient.blood.density * known.wave_speed / patient.root_area;
       }},
      {"Z6", of_impedance, needs_pressure_wave, "three-element Windkessel fitted to the pressure wave",
       impedance_by_search},
      loop_form("Z2:I", "mean chord of the pressure-flow loop up to peak flow",
                [](const EarlyLoop& loop) { return loop.chord_sum(loop.last()) / loop.last(); }),
      loop_form("Z2:II", "slope of the pressure-flow loop up to peak flow",
                [](const EarlyLoop& loop) { return loop.slope(); }),
      loop_form("Z2:III", "chord of the pressure-flow loop at the steepest rise of flow",
                [](const EarlyLoop& loop) { return loop.chord(loop.steepest()); }),
      loop_form("Z2:IV", early_chords, mean_chord_to_steepest),
      loop_form("Z2b", "Z2 with one more in the divisor of its mean; not the authors'",
                [](const EarlyLoop& loop) { return loop.chord_sum(loop.steepest()) / (loop.steepest() + 1); }),
  };
  for (const auto& [first, last] :
       {std::pair{1, 8}, {1, 9}, {2, 10}, {2, 12}, {3, 10}, {4, 8}, {4, 10}, {6, 8}, {6, 10}}) {
    methods.push_back(harmonics("Z1:" + std::to_string(first) + "-" + std::to_string(last), first, last));
  }
  return methods;
}

}  // namespace pulsemill::measurements::central
