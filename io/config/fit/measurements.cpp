#include "io/config/fit/measurements.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "analysis/beat/summary.hpp"
#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "base/units.hpp"
#include "io/config/fit/beat_cell.hpp"
#include "io/config/fit/targets.hpp"
#include "simulation/layout.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::io {
namespace {

using simulation::fit::Beat, simulation::fit::Case, simulation::fit::Level, simulation::fit::Problem;

constexpr Range living_pressures = Range::between(20, 300);  // of a beat's mean, mmHg
constexpr double level_tolerance = 12;                       // between a cuff and a wave that was scaled to it, mmHg
constexpr double unit_tolerance = 0.25;        // of a median beat's extremes, in a recording that was scaled to 0…1
constexpr std::string_view id_mark = "<id> ";  // in the resolved config, where it keeps an id text

/// A column of numbers.
struct NumberColumn {
  std::size_t index = 0;
  double unit = 1;  ///< what its numbers are multiplied by, if its name ends in another unit than ours

  /// The range is in our unit.
  [[nodiscard]] double at(const Table& table, std::size_t row, Range range) const {
    range.low /= unit;
    range.high /= unit;
    const double value = table.number(row, index, range);
    return unit == 1 ? value : parse_number(format_number(value * unit, 12)).value_or(NAN);  // so that 165 cm is 1.65 m
  }
};

/// What each column of a table of measurements holds. Their order here does not depend on the table's.
struct MeasuredColumns {
  struct OfTarget {
    NumberColumn column;
    Target target;
  };
  struct OfAxis {
    NumberColumn column;
    std::size_t axis = 0;
  };
  std::optional<std::size_t> id;
  std::vector<OfAxis> axes;
  std::vector<OfTarget> scalars, waves;
};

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
             (did_you_mean(fold_name(header), known) ? "" : ".") +
             " A column may also be SITE_pressure, SITE_ppg or SITE_flow, which name files; SITE_mean_flow_ml_s, "
             "SITE_flow_share_percent or SITE_sbp_mmhg; or one that fit.ignore lists");
}

/// Throws InputError for a column that is no observation, no design factor, no id and none of `ignored`.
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
  const auto take_in_any_unit = [&](const std::string& name) -> std::optional<NumberColumn> {
    if (const auto column = take(name)) return NumberColumn{*column};
    for (const auto& [other, unit] : names_in_other_units(name)) {
      const bool is_spoken_for = std::ranges::count(targets.declared(), other, &Target::name) +
                                     std::ranges::count(axes, other, &solver::Quantity::name) +
                                     std::ranges::count(ignored, other, fold_name) >
                                 0;
      const auto column = is_spoken_for ? std::nullopt : table.find(other);
      if (column && taken.insert(*column).second) return NumberColumn{*column, unit};
    }
    return std::nullopt;
  };
  const auto add = [&](NumberColumn column, const Target& target) {
    (target.scalar ? found.scalars : found.waves).push_back({column, target});
  };
  for (const Target& target : targets.declared()) {
    if (const auto column = take_in_any_unit(target.name)) add(*column, target);
  }
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    if (const auto column = take_in_any_unit(axes[axis].name)) found.axes.push_back({*column, axis});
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
    double unit = 1;
    try {
      target = targets.implied_by(name);
      for (const auto& [other, size] : names_in_other_units(name)) {
        if (target || !other.ends_with("_mmhg")) continue;
        target = targets.implied_by(other);
        unit = 1 / size;
      }
    } catch (const solver::InvalidInput& error) {
      table.fail("column " + quote(table.header()[column]) + ": " + did_you_mean(name, known).value_or(error.what()));
    }
    if (!target) refuse_column(table, table.header()[column], known);
    add({column, unit}, *target);
  }
  if (found.scalars.empty() && found.waves.empty()) {
    table.fail("no column holds a measurement to fit; the header is " + quote(join(table.header())));
  }
  return found;
}

struct Cuff {
  double systolic = 0, diastolic = 0;
};

class RowReader {
 public:
  RowReader(const ConfigNode& section, const WavesInMemory& waves, const TargetReader& targets,
            const std::vector<Prior>& priors, const population::Population& population, Problem& problem,
            Warnings& warnings)
      : store_{section["measurements"].table_folder(), waves},
        table_(section["measurements"].table()),
        targets_(targets),
        axes_(population.axes()),
        columns_(find_columns(
            table_, targets, axes_,
            section["ignore"] ? section["ignore"].texts() : std::vector<std::string>{"name", "notes", "remarks"})),
        needs_pressure_(section["needs_pressure"].boolean_or(false)),
        priors_(axes_.size()),
        problem_(problem),
        warnings_(warnings) {
    for (const Prior& prior : priors) priors_[axis_named(prior.name)] = prior;
    problem.has_ids = columns_.id.has_value();
    for (const auto& [column, target] : columns_.scalars) {
      if (target.scalar) problem.scalars.push_back(*target.scalar);
    }
    for (const auto& [column, target] : columns_.waves) problem.waves.push_back(target.wave);
  }

  [[nodiscard]] std::size_t rows() const { return table_.rows(); }

  /// Adds the row's case, and puts the values that it gives into the point.
  void read(std::size_t row, population::Point& point) {
    Case& result = problem_.cases.emplace_back();
    cells_ = &resolved_.emplace_back(Table::Row{table_.origin(row), {std::to_string(row + 1)}}).cells;
    if (columns_.id) result.id = read_id(row, *columns_.id);
    std::vector<bool> is_given(point.size());
    for (const auto& [column, axis] : columns_.axes) {
      const double value = read_number(row, column, priors_[axis].range);
      is_given[axis] = !std::isnan(value);
      if (is_given[axis]) point[axis] = within_prior(row, priors_[axis], value);
    }
    const std::optional<Cuff> cuff = read_scalars(row, result);
    const bool has_rate = rate_axis_ < point.size() && is_given[rate_axis_];
    read_waves(row, has_rate ? units::minute / point[rate_axis_] : NAN, cuff, result);
    take_heart_rate(row, result, point, is_given);
    for (std::size_t i = 0; i < problem_.unknowns.size(); ++i) {
      if (!is_given[problem_.unknowns[i].axis]) result.unknowns.push_back(i);
    }
    if (result.failure.empty()) result.failure = lack_of(result);
    if (!result.failure.empty()) warn(row, "this row will fail: " + result.failure);
  }

  /// What has been read, in one spelling, with the beats in it and without the ignored columns.
  [[nodiscard]] Table resolved() const {
    std::ranges::copy(table_.warnings(), std::back_inserter(warnings_));
    std::vector<std::string> header{"subject"};
    if (columns_.id) header.emplace_back("id");
    for (const auto& [column, axis] : columns_.axes) header.push_back(axes_[axis].name);
    for (const auto* kind : {&columns_.scalars, &columns_.waves}) {
      for (const auto& [column, target] : *kind) header.push_back(target.name);
    }
    return {{table_.file()}, header, resolved_};
  }

 private:
  [[nodiscard]] std::size_t axis_named(const std::string& name) const {
    return std::ranges::find(axes_, name, &solver::Quantity::name) - axes_.begin();
  }

  void warn(std::size_t row, const std::string& doubt) const {
    warnings_.push_back(table_.origin(row).text() + ": " + doubt);
  }

  std::string read_id(std::size_t row, std::size_t column) {
    std::string id = table_.text(row, column);
    if (id.starts_with(id_mark)) id.erase(0, id_mark.size());
    if (id.size() > simulation::longest_text) {
      table_.fail(row, column,
                  "an id may have at most " + std::to_string(simulation::longest_text) + " bytes; shorten it");
    }
    cells_->push_back(id.empty() ? id : std::string(id_mark) + id);
    return id;
  }

  [[nodiscard]] double within_prior(std::size_t row, const Prior& prior, double value) const {
    if (!prior.nearest_for || !prior.nearest_for->contains(value)) return value;
    const double nearest = std::clamp(value, prior.at(-HUGE_VAL), prior.at(HUGE_VAL));
    if (nearest != value) {
      warn(row, prior.name + " is " + format_number(value) + ", and is fitted as " + format_number(nearest) +
                    ", the nearest that the model has");
    }
    return nearest;
  }

  /// NaN for a blank.
  double read_number(std::size_t row, NumberColumn column, Range range) {
    const double value = table_.blank(row, column.index) ? NAN : column.at(table_, row, range);
    cells_->push_back(std::isnan(value) ? "" : format_number(value));
    return value;
  }

  /// Returns the systolic and diastolic pressures of a site that has both, if there is one.
  std::optional<Cuff> read_scalars(std::size_t row, Case& result) {
    std::optional<Cuff> cuff;
    const auto& columns = columns_.scalars;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      result.scalars.push_back(read_number(row, columns[i].column, {}));
      if (result.scalars[i] == 0 && problem_.scalars[i].error.is_logarithmic) {
        table_.fail(row, columns[i].column.index,
                    "0 cannot be fitted with a relative error; leave it blank if it was not measured, or give the "
                    "observation an `sd` under fit.targets");
      }
    }
    for (std::size_t high = 0; high < columns.size(); ++high) {
      for (std::size_t low = 0; low < columns.size(); ++low) {
        if (std::isnan(result.scalars[high] + result.scalars[low])) continue;
        if (!targets_.are_extremes(columns[high].target, columns[low].target)) continue;
        cuff = {result.scalars[high], result.scalars[low]};
        if (result.scalars[high] > result.scalars[low]) continue;
        table_.fail(row, columns[high].column.index,
                    "the systolic pressure, " + format_number(result.scalars[high]) + ", is not above the diastolic, " +
                        format_number(result.scalars[low]) + " in " + quote(columns[low].target.name) +
                        "; are they swapped?");
      }
    }
    for (const auto& [column, target] : columns) {  // last, as a swap is the better explanation
      if (table_.blank(row, column.index)) continue;
      std::ignore = column.at(table_, row, target.range);
      // Version 0.2 fitted any pressure, and its files must open.
      if (!table_.origin(row).is_stored()) std::ignore = column.at(table_, row, target.usual_range);
    }
    return cuff;
  }

  void read_waves(std::size_t row, double period, const std::optional<Cuff>& cuff, Case& result) {
    result.waves.resize(columns_.waves.size());
    for (std::size_t i = 0; i < columns_.waves.size(); ++i) {
      const std::size_t column = columns_.waves[i].column.index;
      const Target& target = columns_.waves[i].target;
      std::string& cell = cells_->emplace_back();
      if (table_.blank(row, column)) continue;
      const bool is_calibrated = target.is_calibrated.value_or(!cuff);  // one scaled to it would count it twice
      cell = resolve_beat_cell(table_, row, column, target, {is_calibrated, period}, store_, warnings_);
      std::optional<Beat>& beat = result.waves[i];
      try {
        beat = parse_beat_cell(cell, result.failure);
      } catch (const solver::InvalidInput& error) {
        table_.fail(row, column, error.what());
      }
      if (!beat) continue;
      beat->is_calibrated = is_calibrated;
      if (target.wave.level == Level::pressure) check_level(row, target, *beat, cuff, result);
    }
  }

  void check_level(std::size_t row, const Target& target, const Beat& beat, const std::optional<Cuff>& cuff,
                   Case& result) const {
    const auto [least, most, mean] = analysis::summarise(beat.samples);
    if (beat.is_calibrated && !living_pressures.contains(mean)) {
      result.failure = target.name + ": its mean is " + format_number(mean, 4) +
                       ", which is no pressure in mmHg; a wave without a scale needs a cuff beside it";
    }
    if (target.is_calibrated || !cuff) return;
    if (std::max(std::abs(least), std::abs(most - 1)) < unit_tolerance) {
      warn(row, target.name +
                    " runs from 0 to 1, as a PPG does, and is fitted as the shape of a pressure; if it is one, " +
                    "set fit.targets." + target.name + ".calibrated to false");
    }
    if (!living_pressures.contains(mean)) return;
    if (std::max(std::abs(most - cuff->systolic), std::abs(least - cuff->diastolic)) < level_tolerance) return;
    warn(row, target.name + " runs from " + format_number(least, 3) + " to " + format_number(most, 3) +
                  ", unlike the cuff, and only its shape is used; to say whether its level counts, set fit.targets." +
                  target.name + ".calibrated to true or false");
  }

  /// A wave's own rate takes the place of the column's.
  void take_heart_rate(std::size_t row, const Case& result, population::Point& point, std::vector<bool>& is_given) {
    const std::size_t axis = rate_axis_;
    double periods = 0, waves = 0;
    for (const std::optional<Beat>& beat : result.waves) {
      periods += beat ? beat->period : 0;
      waves += beat ? 1 : 0;
    }
    if (axis == axes_.size() || waves == 0) return;
    const double rate = units::minute * waves / periods;
    if (is_given[axis] && std::abs(rate / point[axis] - 1) > rate_tolerance) {
      warn(row, "the heart rate is " + format_number(point[axis], 3) + ", but the wave's is " + format_number(rate, 3) +
                    ", which is used");
    }
    point[axis] = rate;
    is_given[axis] = true;
  }

  [[nodiscard]] std::string lack_of(const Case& row) const {
    if (std::ranges::all_of(row.scalars, [](double x) { return std::isnan(x); }) &&
        std::ranges::none_of(row.waves, &std::optional<Beat>::has_value)) {
      return "nothing was measured";
    }
    if (!needs_pressure_ || problem_.measures(row, Level::pressure)) return "";
    return "no pressure was measured, and the fit gives none from a PPG or the like alone; add a cuff";
  }

  WaveStore store_;
  Table table_;
  const TargetReader& targets_;
  const std::vector<solver::Quantity>& axes_;
  std::size_t rate_axis_ = std::min(axis_named("heart_rate_bpm"), axis_named("wk_heart_rate"));
  MeasuredColumns columns_;
  bool needs_pressure_;
  std::vector<Prior> priors_;  // of each design factor; empty for one that is not estimated
  Problem& problem_;
  Warnings& warnings_;
  std::vector<Table::Row> resolved_;
  std::vector<std::string>* cells_ = nullptr;  // of the last of them
};

}  // namespace

std::vector<population::Point> read_measurements(const ConfigNode& section, const WavesInMemory& waves,
                                                 const TargetReader& targets, const std::vector<Prior>& priors,
                                                 const population::Population& population, Problem& problem,
                                                 Warnings& warnings) {
  RowReader reader(section, waves, targets, priors, population, problem, warnings);
  std::vector<population::Point> points(reader.rows(), population.point(1));
  for (std::size_t row = 0; row < points.size(); ++row) reader.read(row, points[row]);
  section["measurements"].resolve_to(reader.resolved());
  return points;
}

}  // namespace pulsemill::io
