#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/table/unit_columns.hpp"
#include "measurements/central/patient/patient.hpp"

namespace pulsemill::measurements::central {

/// A table of one row for each of the seven vessels of the 1-D aorta, or for each vessel of each `subject`.
class GeometryFile {
 public:
  /// Throws InputError for what is wrong with the whole file.
  explicit GeometryFile(Table table);

  /// If not, its one geometry serves for every subject.
  [[nodiscard]] bool by_subject() const { return !rows_.contains(""); }

  /// Throws InputError for what is wrong with this subject's rows.
  [[nodiscard]] Geometry read(const std::string& subject) const;

 private:
  [[nodiscard]] std::size_t vessel_in(std::size_t row) const;
  [[nodiscard]] double read_size(std::size_t row, const UnitColumn& column, const Range& range) const;

  Table table_;
  std::size_t segment_;
  UnitColumn length_, radius_in_, radius_out_;
  std::optional<UnitColumn> mean_flow_;
  std::map<std::string, std::vector<std::size_t>> rows_;
};

}  // namespace pulsemill::measurements::central
