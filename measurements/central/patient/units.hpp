#pragma once

#include <string>
#include <string_view>

#include "measurements/central/patient/patient.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::measurements::central {

/// A unit in which clinicians read a quantity.
struct Unit {
  std::string_view symbol;
  std::string_view suffix;  ///< for the name of a column or a JSON key
  double size = 1;          ///< in SI
};

inline constexpr Unit time_unit{"s", "s", 1};
inline constexpr Unit speed_unit{"m/s", "m_s", 1};
inline constexpr Unit pressure_unit{"mmHg", "mmhg", units::mmhg};
inline constexpr Unit flow_unit{"ml/s", "ml_s", units::ml};
inline constexpr Unit resistance_unit{"mmHg s/ml", "mmhg_s_ml", units::mmhg / units::ml};
inline constexpr Unit compliance_unit{"ml/mmHg", "ml_mmhg", units::ml / units::mmhg};

/// An SI value in that unit, to four digits: "49.23 mmHg".
std::string show(double value, const Unit& unit);

struct ParameterLabel {
  std::string_view key;   ///< "outflow_pressure"
  std::string_view name;  ///< "outflow pressure"
  Unit unit;
};

const ParameterLabel& label(Parameter parameter);

}  // namespace pulsemill::measurements::central
