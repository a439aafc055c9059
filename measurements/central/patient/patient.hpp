#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "base/units.hpp"
#include "measurements/central/patient/beat.hpp"
#include "solver/lumped/windkessel.hpp"
#include "solver/model/network.hpp"
#include "solver/model/units.hpp"

/// Central pressure from aortic flow, after Mariscal-Harana et al. (2021), Am J Physiol Heart Circ Physiol 320:H494.
/// Where the paper and its authors' program differ, this follows the program.

namespace pulsemill::measurements::central {

inline constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

/// The seven vessels of the 1-D aorta. The first four are the aorta itself, and the last four end in outlets.
inline constexpr std::array<std::string_view, 7> vessel_names{
    "ascending aorta", "arch I", "arch II", "descending aorta", "brachiocephalic", "left carotid", "left subclavian"};
inline constexpr std::size_t descending_aorta = 3;

struct Vessel {
  double length = 0;           ///< m
  double radius_in = 0;        ///< at diastole, m
  double radius_out = 0;       ///< at diastole, m
  double mean_flow = unknown;  ///< m³/s, if it was measured
};

using Geometry = std::array<Vessel, vessel_names.size()>;

/// Two waves on one clock, for a transit time.
struct WavePair {
  Beat proximal;
  Beat distal;
  double path = unknown;  ///< m
};

/// The peripheral pressure as three numbers, Pa.
struct Levels {
  double systolic = 0;
  double diastolic = 0;
  double mean = 0;

  /// A cuff gives no mean, so it is taken as DBP + 0.4 PP.
  static Levels of_cuff(double systolic, double diastolic) {
    return {systolic, diastolic, diastolic + 0.4 * (systolic - diastolic)};
  }
  static Levels of_wave(const Beat& pressure) { return {pressure.max(), pressure.min(), pressure.mean()}; }

  [[nodiscard]] double pulse() const { return systolic - diastolic; }
};

/// What was measured in one person. The flow and the pressure each start at their own foot.
struct Patient {
  Beat flow;  ///< at the aortic root, m³/s
  Levels peripheral;
  std::optional<Beat> pressure;           ///< peripheral, Pa; there is none with a cuff
  std::optional<WavePair> flow_pair;      ///< at the root and in the descending aorta
  std::optional<WavePair> pressure_pair;  ///< carotid and femoral
  std::optional<Geometry> geometry;
  double root_area = unknown;      ///< at diastole, m²
  double wave_speed = unknown;     ///< m/s; if known, it is not estimated
  double time_constant = unknown;  ///< of the diastolic decay, s; if known, OP1 and OP2 hold it
  solver::Blood blood;
};

/// Throws solver::SubjectFailure if there is none.
const Beat& pressure_wave(const Patient& patient);

/// SV/PP, m³/Pa: the simplest compliance, and where the iterative methods start.
double volume_over_pulse(const Patient& patient);

/// In the order in which they are estimated: each may rest on those before it.
enum class Parameter : std::uint8_t { ejection_time, outflow_pressure, resistance, wave_speed, impedance, compliance };

inline constexpr std::array all_parameters{Parameter::ejection_time, Parameter::outflow_pressure,
                                           Parameter::resistance,    Parameter::wave_speed,
                                           Parameter::impedance,     Parameter::compliance};

struct Parameters {
  double ejection_time = unknown;     ///< LVET, s
  double outflow_pressure = unknown;  ///< P_out, Pa
  double resistance = unknown;        ///< R_T, Pa·s/m³
  double wave_speed = unknown;        ///< PWV, m/s
  double impedance = unknown;         ///< Z0, Pa·s/m³
  double compliance = unknown;        ///< C_T, m³/Pa

  [[nodiscard]] double operator[](Parameter which) const { return this->*member(which); }
  double& operator[](Parameter which) { return this->*member(which); }

  [[nodiscard]] solver::Windkessel windkessel() const { return {impedance, resistance, compliance, outflow_pressure}; }

 private:
  static double Parameters::*member(Parameter which) {
    constexpr std::array members{&Parameters::ejection_time, &Parameters::outflow_pressure, &Parameters::resistance,
                                 &Parameters::wave_speed,    &Parameters::impedance,        &Parameters::compliance};
    return members[static_cast<std::size_t>(which)];
  }
};

struct ParameterLabel {
  std::string_view key;     ///< "outflow_pressure"
  std::string_view name;    ///< "outflow pressure"
  std::string_view symbol;  ///< "Pout"
  UnitKind kind;

  [[nodiscard]] Unit unit() const { return usual_unit(kind); }
};

ParameterLabel label(Parameter parameter);

/// For help, messages and printed tables. The label's `name` is a variable's `long_name`, and so must not change.
std::string_view printed_name(Parameter parameter);

}  // namespace pulsemill::measurements::central
