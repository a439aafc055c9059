#include "io/config/fit/columns.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/text/words.hpp"

namespace pulsemill::io {
namespace {

bool is_empty_column(const Table& table, std::size_t column) {
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (!table.blank(row, column)) return false;
  }
  return true;
}

void require_row_numbers(const Table& table, std::size_t column) {
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (table.is_number(row, column) && table.number(row, column) == row + 1.0) continue;
    table.fail(row, column,
               "expected " + std::to_string(row + 1) +
                   ", as subjects are numbered by their rows; for numbers or names of your own, call the column id");
  }
}

[[noreturn]] void refuse_column(const Table& table, const std::string& header, const std::vector<std::string>& known) {
  table.fail("unknown column " + quote(header) + "; " + suggest(fold_name(header), known) +
             (suggest(fold_name(header), known).ends_with('?') ? "" : ".") +
             " A column may also be SITE_pressure, SITE_ppg or SITE_flow, which name files; SITE_mean_flow_ml_s or "
             "SITE_sbp_mmhg; or one that fit.ignore lists");
}

}  // namespace

MeasuredColumns find_columns(const Table& table, const TargetReader& targets, const std::vector<solver::Quantity>& axes,
                             const std::vector<std::string>& ignored) {
  if (!table.has_header()) table.fail("expected a header that names the measurements");
  MeasuredColumns found;
  std::set<std::size_t> taken;
  std::vector<std::string> known;
  const auto take = [&](const std::string& name) {
    known.push_back(name);
    const std::optional<std::size_t> column = table.find(name);
    return column && taken.insert(*column).second ? column : std::nullopt;
  };
  const auto add = [&](std::size_t column, const Target& target) {
    (target.scalar ? found.scalars : found.waves).push_back({column, target});
  };
  for (const Target& target : targets.declared()) {
    if (const auto column = take(target.name)) add(*column, target);
  }
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    if (const auto column = take(axes[axis].name)) found.axes.push_back({*column, axis});
  }
  for (const std::string& name : ignored) take(name);
  found.id = take("id");
  if (const auto column = take("subject")) require_row_numbers(table, *column);

  std::map<std::string, std::size_t> others;
  for (std::size_t column = 0; column < table.columns(); ++column) {
    const std::string& header = table.header()[column];
    if (taken.contains(column) || (fold_name(header).empty() && is_empty_column(table, column))) continue;
    if (fold_name(header).empty()) table.fail("column " + std::to_string(column + 1) + " has values but no name");
    others.emplace(fold_name(header), table.column(header));
  }
  for (const auto& [name, column] : others) {
    std::optional<Target> target;
    try {
      target = targets.implied_by(name);
    } catch (const std::invalid_argument& error) {
      const std::string nearest = suggest(name, known);
      table.fail("column " + quote(table.header()[column]) + ": " + (nearest.ends_with('?') ? nearest : error.what()));
    }
    if (!target) refuse_column(table, table.header()[column], known);
    add(column, *target);
  }
  if (found.scalars.empty() && found.waves.empty()) {
    table.fail("no column holds a measurement to fit; the header is " + quote(join(table.header())));
  }
  return found;
}

}  // namespace pulsemill::io
