#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/table/table.hpp"
#include "base/yaml/config_node.hpp"

namespace pulsemill::io {

/// The properties of a network's segments, in SI. Each comes from its column, in the unit that the column's name gives,
/// or, where that is blank, from the key of the same name in the section `network`.
/// A property is named here without its unit: "length" for length_m or length_mm.
class SegmentProperties {
 public:
  /// Refuses unknown keys and units, and warns of columns that it does not know.
  SegmentProperties(const ConfigNode& network, Warnings& warnings);

  [[nodiscard]] const Table& table() const { return table_; }

  [[nodiscard]] bool has_column(std::string_view property) const;
  [[nodiscard]] bool in_row(std::size_t row, std::string_view property) const;
  [[nodiscard]] bool in_section(std::string_view property) const;

  [[nodiscard]] std::optional<double> find(std::size_t row, std::string_view property) const;
  [[nodiscard]] double get(std::size_t row, std::string_view property) const;

  /// The values at both ends: PROPERTY_in and PROPERTY_out, or PROPERTY for both.
  [[nodiscard]] std::pair<double, double> ends(std::size_t row, const std::string& property) const;

  /// The cell in a column of words; empty if there is none.
  [[nodiscard]] std::string word(std::size_t row, std::string_view property) const;

  /// Whether its column is there, and has a cell that is neither blank nor a number.
  [[nodiscard]] bool has_words(std::string_view property) const;

  /// The whole number in a column that must be there.
  [[nodiscard]] int label(std::size_t row, std::string_view property) const;

  /// Throws, naming the file, line and segment.
  [[noreturn]] void fail(std::size_t row, const std::string& message) const;

  /// Call it last.
  void warn_of_unused_keys(Warnings& warnings) const;

  /// The column of the numbers by which a table of parents knows its segments, if that is not `segment`.
  [[nodiscard]] std::optional<std::size_t> id_column() const;

 private:
  struct Source {
    Range range;
    std::string example;  // a name with its unit, for messages
    std::optional<std::size_t> column;
    double column_unit = 1;
    ConfigNode key;
    double key_value = 0;
    mutable bool key_used = false;
  };

  [[nodiscard]] const Source& source(std::string_view property) const;
  [[nodiscard]] bool is_given(std::string_view property) const;
  [[nodiscard]] bool may_hold(std::size_t column, std::string_view property) const;
  void check_columns(Warnings& warnings) const;

  Table table_;
  std::map<std::string_view, Source> sources_;
};

}  // namespace pulsemill::io
