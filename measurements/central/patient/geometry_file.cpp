#include "measurements/central/patient/geometry_file.hpp"

#include "base/text/words.hpp"
#include "measurements/central/patient/limits.hpp"

namespace pulsemill::measurements::central {

namespace {

/// A diameter's unit is halved, so that either kind of column reads as a radius.
UnitColumn radius_column(const Table& table, const std::string& end) {
  if (!find_unit_column(table, {"radius_" + end}, UnitKind::length)) {
    if (const auto diameter = find_unit_column(table, {"diameter_" + end}, UnitKind::length)) {
      return {diameter->index, diameter->unit / 2};
    }
  }
  return unit_column(table, {"radius_" + end}, UnitKind::length);
}

std::size_t segment_column(const Table& table) {
  const auto column = table.find_any({"segment", "name"});
  return column ? *column : table.column("segment");
}

}  // namespace

GeometryFile::GeometryFile(Table table)
    : table_(std::move(table)),
      segment_(segment_column(table_)),
      length_(unit_column(table_, {"length"}, UnitKind::length)),
      radius_in_(radius_column(table_, "in")),
      radius_out_(radius_column(table_, "out")),
      mean_flow_(find_unit_column(table_, {"mean_flow"}, UnitKind::flow)) {
  const auto column = table_.find("subject");
  std::string subject;
  for (std::size_t row = 0; row < table_.rows(); ++row) {
    if (column && !table_.text(row, *column).empty()) subject = table_.text(row, *column);
    if (column && subject.empty()) table_.fail(row, *column, "expected a subject, found an empty cell");
    rows_[subject].push_back(row);
  }
}

std::size_t GeometryFile::vessel_in(std::size_t row) const {
  if (table_.is_number(row, segment_)) return table_.integer(row, segment_, Range::between(1, vessel_names.size())) - 1;
  const std::string name = table_.text(row, segment_);
  for (std::size_t i = 0; i < vessel_names.size(); ++i) {
    if (fold_name(name) == fold_name(vessel_names[i])) return i;
  }
  table_.fail(row, segment_,
              "unknown vessel " + quote(name) + "; " + suggest(name, {vessel_names.begin(), vessel_names.end()}));
}

double GeometryFile::read_size(std::size_t row, const UnitColumn& column, const Range& range) const {
  const double size = column.si(table_, row);
  if (!range.contains(size)) {
    table_.fail(row, column.index,
                "expected " + format_number(range.low / column.unit, 4) + " to " +
                    format_number(range.high / column.unit, 4) + ", found " + quote(table_.text(row, column.index)) +
                    "; check the unit");
  }
  return size;
}

Geometry GeometryFile::read(const std::string& subject) const {
  const auto rows = subject.empty() && rows_.size() == 1 ? rows_.begin() : rows_.find(by_subject() ? subject : "");
  if (rows == rows_.end()) {
    table_.fail(subject.empty() ? "there are several subjects here, so the waves need a column 'subject' too"
                                : "there are no rows for subject " + quote(subject));
  }
  const CentralConstants& limits = central_constants();
  Geometry geometry{};
  for (const std::size_t row : rows->second) {
    const std::size_t i = vessel_in(row);
    if (geometry[i].length > 0) table_.fail(row, "the " + std::string(vessel_names[i]) + " is given twice");
    geometry[i] = {read_size(row, length_, limits.length), read_size(row, radius_in_, limits.radius),
                   read_size(row, radius_out_, limits.radius)};
    if (mean_flow_ && !table_.blank(row, mean_flow_->index)) {
      geometry[i].mean_flow = table_.number(row, mean_flow_->index, Range::positive()) * mean_flow_->unit;
    }
  }
  for (std::size_t i = 0; i < geometry.size(); ++i) {
    if (geometry[i].length == 0) {
      table_.fail("segment " + std::to_string(i + 1) + ", the " + std::string(vessel_names[i]) + ", is missing");
    }
  }
  return geometry;
}

}  // namespace pulsemill::measurements::central
