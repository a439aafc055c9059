#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "solver/model/units.hpp"

/// Every unit that a user may write at the end of a column's name or a key.
namespace pulsemill {

enum class UnitKind : std::uint8_t {
  time,
  flow,
  pressure,
  length,
  area,
  volume,
  per_length,
  speed,
  resistance,
  compliance,
  density,
  viscosity,
  wall_viscosity,
  wall_viscosity_length,
  beta,
  rate,
  age,
  arbitrary,
};

struct Unit {
  /// A word in a header may be no unit at all: MPA is an artery, and a row may start with the name "bar". So each unit
  /// says where it is known without a quantity's name before it. Widening these would change how files are read.
  enum Seen : std::uint8_t { in_names = 1, in_rows = 2, anywhere = 3 };

  std::string_view suffix;  ///< as fold_name gives it
  double size = 1;          ///< in SI
  Seen seen = in_names;
  std::string_view symbol;  ///< of one in which results are shown
};

/// The usual one, in which clinicians read it, comes first.
std::vector<Unit> units_of(UnitKind kind);

inline Unit usual_unit(UnitKind kind) { return units_of(kind).front(); }

/// A value in SI as text in the usual unit, to four digits: "49.23 mmHg".
std::string show(double value, UnitKind kind);

/// The size in SI of the last unit of this kind that is a word of the name, if there is one.
std::optional<double> unit_in(std::string_view name, UnitKind kind);

/// The same, but the unit must end the name.
std::optional<double> unit_ending(std::string_view name, UnitKind kind);

/// Every way to write a name that ends in a unit, with what a number is multiplied by to be in that name's own unit:
/// "height_cm" and 0.01, among others, for "height_m". Empty if it ends in none.
std::vector<std::pair<std::string, double>> names_in_other_units(std::string_view name);

/// Whether a cell is a unit of any kind, as in a row of them under a header.
bool is_lone_unit(std::string_view cell);

/// For a message about `unit_in` or `unit_ending`: "s, sec, ...".
std::string unit_list(UnitKind kind);

}  // namespace pulsemill
