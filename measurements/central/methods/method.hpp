#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "measurements/central/patient/patient.hpp"

namespace pulsemill::measurements::central {

/// What a method reads besides the flow and the peripheral levels. These combine by `|`.
enum Need : std::uint8_t {
  needs_nothing = 0,
  needs_pressure_wave = 1,
  needs_flow_pair = 2,
  needs_pressure_pair = 4,
  needs_root_area = 8,
  needs_wave_speed = 16,
};

/// One way to estimate one parameter.
struct Method {
  std::string name;  ///< the paper's, such as "AC9"; another form of it adds to that, as in "Z2b" and "Z1:2-12"
  Parameter parameter = Parameter::ejection_time;
  unsigned needs = needs_nothing;
  std::string summary;

  /// From the measurements and the parameters that come earlier. May throw solver::SubjectFailure.
  std::function<double(const Patient&, const Parameters&)> estimate;

  /// One of the paper's thirty, and not another form.
  [[nodiscard]] bool published() const { return name.size() <= 3 && name.back() != 'b'; }
};

/// Each family, in the paper's order.
std::vector<Method> ejection_time_methods();
std::vector<Method> outflow_pressure_methods();
std::vector<Method> resistance_methods();
std::vector<Method> compliance_methods();
std::vector<Method> wave_speed_methods();
std::vector<Method> impedance_methods();

const std::vector<Method>& all_methods();

/// Whatever the letter case; null if there is none.
const Method* find_method(std::string_view name);

/// The part of `needs` that this patient's measurements do not meet. The PWV can be estimated, so it is not one.
unsigned unmet_needs(unsigned needs, const Patient& patient);

/// One method for each parameter.
class Selection {
 public:
  /// Those that did best on the paper's 1-D dataset, with a pressure wave or with a cuff alone.
  static Selection defaults(bool pressure_wave);

  /// The same with this method for its parameter.
  [[nodiscard]] Selection with(const Method& method) const;

  const Method& operator[](Parameter which) const { return *methods_[static_cast<std::size_t>(which)]; }

 private:
  Selection() = default;
  std::array<const Method*, all_parameters.size()> methods_{};
};

}  // namespace pulsemill::measurements::central
