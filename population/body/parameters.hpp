#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "solver/model/quantity.hpp"

namespace pulsemill::population {

/// What a design factor can change without a modifier. Each needs its case in parameters.cpp to compile.
enum class Property : std::uint8_t {
  diameter,
  heart_rate,
  ejection_time,
  mean_pressure,
  wave_speed,
  stroke_volume,
  peak_flow_time,
  reverse_volume,
  aortic_length,
  compliance,
  reference_pressure,
  outflow_pressure,
  blood_density,
  blood_viscosity,
  pre_ejection_period,
  count,  ///< of those above
};

/// How a subject departs from the usual value of one property.
struct Variation {
  double sd = 0;
  double factor = 1;
  std::optional<double> value;  ///< SI; it takes the place of the mean and SD

  [[nodiscard]] double of(double mean, double deviation = 0) const {
    return value.value_or(mean + sd * deviation) * factor;
  }
};

class Variations {
 public:
  Variation& operator[](Property property) { return all_[static_cast<std::size_t>(property)]; }
  const Variation& operator[](Property property) const { return all_[static_cast<std::size_t>(property)]; }

 private:
  std::array<Variation, static_cast<std::size_t>(Property::count)> all_;
};

/// A design factor that acts on a property, such as heart_rate_sd, heart_rate_factor or heart_rate_bpm.
struct Parameter {
  enum class Form : std::uint8_t { sd, factor, value };

  solver::Quantity quantity;
  Property property;
  Form form;
  double unit;  ///< in SI
  bool needs_ageing;

  void set(double level, Variations& variations) const;
};

const std::vector<Parameter>& parameters();

/// Null if no parameter has this name.
const Parameter* find_parameter(const std::string& name);

/// The design factor that the age model reads.
const solver::Quantity& age_quantity();

}  // namespace pulsemill::population
