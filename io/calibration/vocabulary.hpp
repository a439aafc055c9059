#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/table/table.hpp"
#include "base/yaml/config_node.hpp"
#include "simulation/calibration/sample.hpp"

namespace pulsemill::io {

/// What a name in a cohort's table stands for.
struct Meaning {
  const simulation::calibration::Measurable* measurable = nullptr;
  double scale = 1;  ///< from the table's unit to the quantity's
  Range range;       ///< in the quantity's unit

  /// Throws if it is out of range.
  [[nodiscard]] double read(const Table& table, std::size_t row, std::size_t column) const;
};

/// The names of quantities, alone or before their units, and those of `calibrate.columns`.
class Vocabulary {
 public:
  Vocabulary(const std::vector<simulation::calibration::Measurable>& measurables, const ConfigNode& settings);

  /// Nothing if it is unknown. Throws if it is a known name before another unit.
  [[nodiscard]] std::optional<Meaning> find(const std::string& name, const Origin& origin) const;

  /// Warns that these columns or quantities (the `noun`) are not used, and says what may have been meant.
  void tell_of_ignored(const Table& table, const std::vector<std::string>& names, const std::string& noun,
                       Warnings& warnings) const;

 private:
  void add(const std::string& name, const Meaning& meaning, const std::string& units);

  std::map<std::string, Meaning> meanings_;  // by folded name
  std::vector<std::string> names_;
};

}  // namespace pulsemill::io
