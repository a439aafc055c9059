/// @file
/// The name, units and description of a stored variable.

#pragma once

#include <string>

namespace pulsemill::solver {

/// What a stored number means: the name of its variable in the database, and that variable's attributes.
struct Quantity {
  std::string name;       ///< of the variable, such as "SBP"
  std::string units;      ///< such as "mmHg"; "1" for a pure number
  std::string long_name;  ///< a description in words
};

}  // namespace pulsemill::solver
