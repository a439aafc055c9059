#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "measurements/central/methods/estimator.hpp"
#include "measurements/central/patient/beat.hpp"

namespace pulsemill::measurements::central {

/// Estimate minus reference, Pa.
struct PressureError {
  double diastolic = 0;
  double systolic = 0;
  double rms = 0;  ///< over the beat, with divisor N − 1 as in the paper
};

PressureError score(const Beat& estimate, const Beat& reference);

/// The running mean and standard deviation (Welford's update). Values that are not finite are left out.
class Tally {
 public:
  void add(double value);

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] double mean() const;       ///< NaN without values
  [[nodiscard]] double deviation() const;  ///< with divisor n − 1; NaN for fewer than two values

 private:
  std::size_t count_ = 0;
  double mean_ = 0;
  double squares_ = 0;
};

struct ErrorTally {
  Tally diastolic, systolic, rms;

  void add(const PressureError& error);
};

/// A simulated patient in both scenarios, and the truth.
struct VirtualSubject {
  Patient with_wave;
  Patient with_cuff;
  Beat central;
  Parameters reference;
  double time_constant = unknown;  ///< of the model's own diastolic decay, s
};

/// A Windkessel: its one pressure wave is both central and peripheral. The waves start with the ejection.
VirtualSubject lumped_subject(const Beat& pressure, const Beat& flow, const solver::Windkessel& windkessel,
                              double ejection_time);

/// The seven vessels in a network, by the indices of their segments. No site lies on most of them, so their radii are
/// those at the root's diastolic pressure.
Geometry geometry_of(const solver::Network& network, const std::vector<std::size_t>& segments, double diastolic);

/// Its outflow pressure, the wave speed at the start of the segment `aorta`, and the sum of its compliances.
Parameters parameters_of(const solver::Network& network, std::size_t aorta, double diastolic);

/// A network. `model` is as `parameters_of` gives it.
/// The other references are LV4, AR1 at the root, and the Z0 and C_T of the least-squares Windkessel there.
VirtualSubject distributed_subject(const Patient& with_wave, const Beat& central, const Beat& under_cuff,
                                   const Parameters& model);

/// A row of the paper's Table 2: one method, every other parameter being at its reference value.
struct MethodTrial {
  std::string name;
  const Method* method = nullptr;
  bool time_constant_given = false;
};

/// The thirty methods, then OP1 and OP2 again with the time constant given.
inline constexpr std::size_t method_trial_count = 32;
const std::vector<MethodTrial>& method_trials();

/// A row of the paper's Table 4.
struct ModelTrial {
  bool pressure_wave = false;
  Model model = Model::two_element;
};

inline constexpr std::array<ModelTrial, 6> model_trials{{{true, Model::two_element},
                                                         {true, Model::three_element},
                                                         {true, Model::aorta},
                                                         {false, Model::two_element},
                                                         {false, Model::three_element},
                                                         {false, Model::aorta}}};

/// One subject's results, in SI. NaN stands where a trial does not apply or failed. Plain bytes, for sending.
struct Assessment {
  Levels central;
  Parameters reference;
  std::array<double, method_trial_count> estimates{};
  std::array<PressureError, model_trials.size()> errors{};
};

/// The selections are for the model trials.
Assessment assess(Estimator& estimator, const VirtualSubject& subject, const Selection& with_wave,
                  const Selection& with_cuff);

/// Tables 2 and 4.
struct AssessmentTally {
  std::size_t subjects = 0;
  std::array<Tally, method_trial_count> percent_errors;
  std::array<ErrorTally, model_trials.size()> pressure_errors;

  void add(const Assessment& assessment);
};

}  // namespace pulsemill::measurements::central
