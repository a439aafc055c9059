#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/table/unit_columns.hpp"
#include "measurements/central/patient/patient.hpp"

namespace pulsemill::measurements::central {

/// One beat of each wave that was measured, as the file has it, on even samples and in SI.
struct WaveRecording {
  double start_time = 0;  ///< s
  Beat flow;
  std::optional<Beat> peripheral, descending_flow, femoral, reference;
  std::optional<Levels> cuff;
};

/// A table of one row for each sample. The columns `subject` and `recording`, if there, divide it into recordings.
class WaveFile {
 public:
  /// Throws InputError for what is wrong with the whole file. The peripheral pressure is ignored unless it is wanted.
  WaveFile(Table table, bool want_peripheral);

  [[nodiscard]] bool has_peripheral_wave() const { return peripheral_.has_value(); }

  /// The number of recordings, which are in the order of their first rows.
  [[nodiscard]] std::size_t size() const { return groups_.size(); }

  /// Those of "subject" and "recording" that the file has, and a recording's values of them.
  [[nodiscard]] const std::vector<std::string>& key_names() const { return key_names_; }
  [[nodiscard]] const std::vector<std::string>& keys(std::size_t recording) const { return groups_[recording].keys; }

  /// Empty if the file has no such column.
  [[nodiscard]] std::string subject(std::size_t recording) const;

  /// Throws InputError for what is wrong with this recording alone.
  [[nodiscard]] WaveRecording read(std::size_t recording) const;

 private:
  using Rows = std::vector<std::size_t>;
  struct Group {
    std::vector<std::string> keys;
    Rows rows;
  };

  void group_rows();
  [[nodiscard]] std::vector<double> read_times(const Rows& rows) const;
  [[nodiscard]] Beat read_wave(const UnitColumn& column, const Rows& rows, const std::vector<double>& times) const;
  [[nodiscard]] double read_constant(const UnitColumn& column, const Rows& rows) const;

  Table table_;
  UnitColumn time_, flow_;
  std::optional<UnitColumn> peripheral_, descending_flow_, femoral_, reference_, systolic_, diastolic_;
  std::vector<std::string> key_names_;
  std::vector<Group> groups_;
};

}  // namespace pulsemill::measurements::central
