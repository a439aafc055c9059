#pragma once

#include <string>

namespace pulsemill::solver {

/// What a stored number means: the name of its variable in the database, and that variable's attributes.
struct Quantity {
  std::string name;
  std::string units;  ///< "1" for a pure number
  std::string long_name;
};

}  // namespace pulsemill::solver
