#include "simulation/sensitivity/sensitivity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "base/platform/platform.hpp"
#include "base/text/words.hpp"
#include "base/threads.hpp"
#include "population/design/design.hpp"
#include "simulation/sensitivity/outputs.hpp"
#include "simulation/sensitivity/sobol_estimator.hpp"

namespace pulsemill::simulation::sensitivity {
namespace {

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

/// The rows of some consecutive base points. It holds the variable that was last asked for.
class BasePoints {
 public:
  BasePoints(const Results& results, Interval rows) : results_(results), rows_(rows) {}

  /// Pending for a subject that has no row.
  [[nodiscard]] Status status(std::uint64_t subject) const {
    const auto row = results_.subjects.row_of(subject);
    return row ? results_.status[*row] : Status::pending;
  }

  /// A subject's number, or its wave at each phase. All NaN unless it is done.
  void read(const Column& output, std::uint64_t subject, std::span<double> values) {
    std::ranges::fill(values, no_value);
    if (status(subject) != Status::done) return;
    const std::size_t row = results_.subjects.row_of(subject).value_or(0) - rows_.first;
    if (std::exchange(variable_, output.variable) != output.variable) {
      numbers_ = results_.numbers(variable_->quantity.name, rows_);
    }
    if (is_wave(*variable_)) return read_wave(output, subject, row, values);
    values[0] = output.at(numbers_, row);
  }

 private:
  void read_wave(const Column& output, std::uint64_t subject, std::size_t row, std::span<double> values) {
    if (periods_.empty()) {
      periods_ = results_.numbers("period", rows_);
      samples_ = results_.numbers("samples", rows_);
    }
    if (!(samples_[row] >= 1 && samples_[row] <= results_.layout.dimension("sample").size)) {
      throw InputError(fmt::format("the waves of subject {} are not whole", subject));
    }
    const auto wave =
        std::span(numbers_).subspan(row * output.width + output.place, static_cast<std::size_t>(samples_[row]));
    const double length = periods_[row] * results_.layout.sample_rate;  // of the beat, in samples
    for (std::size_t phase = 0; phase < phases; ++phase)
      values[phase] = periodic_at(wave, length, length * phase / phases);
  }

  /// Linear between samples. The last interval closes the beat, and need not be a whole one.
  static double periodic_at(std::span<const double> wave, double length, double place) {
    const std::size_t before = std::min(static_cast<std::size_t>(place), wave.size() - 1);
    if (before + 1 < wave.size()) return std::lerp(wave[before], wave[before + 1], place - before);
    return std::lerp(wave[before], wave[0], (place - before) / (length - before));
  }

  const Results& results_;
  Interval rows_;
  const Variable* variable_ = nullptr;
  std::vector<double> numbers_, periods_, samples_;
};

/// The sums of one output.
struct Tally {
  Column column;
  std::vector<SobolEstimator> estimators;  // for each phase
  GapCounter gaps;

  void add(BasePoints& block, std::uint64_t base_point, std::size_t subjects_each) {
    const auto rows = static_cast<Eigen::Index>(estimators.size());
    Eigen::MatrixXd values(rows, subjects_each);
    std::vector<Status> status;
    for (Eigen::Index i = 0; i < values.cols(); ++i) {
      const std::uint64_t subject = base_point * subjects_each + i + 1;
      status.push_back(block.status(subject));
      block.read(column, subject, {values.col(i).data(), estimators.size()});
    }
    Eigen::RowVectorXd line = values.colwise().mean();
    if (!gaps.add(status, {line.data(), subjects_each})) return;
    for (Eigen::Index phase = 0; phase < rows; ++phase) {
      line = values.row(phase);
      estimators[phase].add(base_point, {line.data(), subjects_each});
    }
  }
};

void add_all(const Results& results, std::size_t subjects_each, std::vector<Tally>& tallies) {
  constexpr std::size_t values_at_once = 1 << 21, most_rows = 1 << 16;
  std::size_t widest = 1;
  for (const Tally& tally : tallies) widest = std::max(widest, tally.column.width);
  const std::uint64_t most_points = 1 + std::min(values_at_once / widest, most_rows) / subjects_each;
  for (std::uint64_t row = 0; row < results.subjects.size();) {
    const std::uint64_t first = (results.subjects.at(row) - 1) / subjects_each;
    const SubjectList held =
        results.subjects.within(SubjectList({{first * subjects_each + 1, most_points * subjects_each}}));
    const std::uint64_t last = (held.at(held.size() - 1) - 1) / subjects_each;
    BasePoints block(results, {row, held.size()});
    for (Tally& tally : tallies) {
      for (std::uint64_t base_point = first; base_point <= last; ++base_point)
        tally.add(block, base_point, subjects_each);
    }
    row += held.size();
  }
}

const population::Saltelli& design_of(const Study& study) {
  const std::optional<population::Saltelli>& design = study.population.design().saltelli();
  if (!design) {
    throw InputError(
        "Sobol indices need the subjects of Saltelli's design, and these are of another. Run a config with "
        "design.kind: sensitivity, such as pwdb-sobol");
  }
  return *design;
}

}  // namespace

void require_design(const Study& study) { design_of(study); }

Analysis analyse(const Study& study, const Results& results, const std::vector<std::string>& names) {
  const population::Saltelli& design = design_of(study);
  const std::uint64_t subjects = design.base_points * design.subjects_each();
  if (const auto filter = results.layout.attributes.find(filter_name); filter != results.layout.attributes.end()) {
    throw InputError("these subjects were selected by " + quote(filter->second) +
                     ", so their inputs are no longer independent; Sobol indices need the whole run");
  }
  if (!results.subjects.without(SubjectList::all(subjects)).empty()) {
    throw InputError("there are subjects beyond the " + count_text(subjects) + " of the config's design");
  }
  Analysis analysis{design.base_points};
  for (const std::size_t axis : design.inputs) analysis.inputs.push_back(study.population.axes()[axis].name);

  const Bootstrap bootstrap(design.base_points);
  const SobolEstimator empty(design.inputs.size(), bootstrap);
  std::vector<Tally> tallies;
  for (const Column& column : choose_outputs(study, results.layout, names)) {
    tallies.push_back(
        {column, std::vector(is_wave(*column.variable) ? phases : 1, empty), GapCounter(design.inputs.size())});
  }
  add_all(results, design.subjects_each(), tallies);

  for (const Tally& tally : tallies) {
    Output output{tally.column.variable->quantity, is_wave(*tally.column.variable),
                  std::vector<SobolIndices>(tally.estimators.size()), tally.gaps.result(subjects)};
    output.quantity.name = tally.column.name;
    in_parallel(usable_cores(), output.indices.size(),
                [&](std::size_t i) { output.indices[i] = tally.estimators[i].result(); });
    analysis.outputs.push_back(std::move(output));
  }
  if (std::ranges::all_of(analysis.outputs, [](const Output& output) { return output.gaps.base_points < 2; })) {
    const Output& first = analysis.outputs.front();
    throw InputError("Sobol indices of " + first.quantity.name + " need two base points or more. " +
                     analysis.caveat(first));
  }
  return analysis;
}

std::string Analysis::caveat(const Output& output) const {
  const Gaps& gaps = output.gaps;
  if (gaps.base_points == base_points) return "";
  std::vector<std::string> causes;
  for (const auto& [count, what] :
       {std::pair{gaps.failed, "failed"}, {gaps.not_found, "with NaN"}, {gaps.absent, "pending or absent"}}) {
    if (count > 0) causes.push_back(count_text(count, "subject") + ' ' + what);
  }
  std::string text =
      fmt::format("{} of {} lack a value ({}) and are left out. ", count_text(base_points - gaps.base_points),
                  count_text(base_points, "base point"), join(causes));
  if (gaps.base_points < 2) return text + "Too few remain for an estimate.";
  text += fmt::format(
      "The indices describe the others, whose SD is {:.2f} of that of all the values and whose mean differs by {:+.2f} "
      "SD.",
      gaps.sd_ratio, gaps.mean_shift);
  if (!gaps.driver) return text;
  return text + " The gaps depend most on " + inputs[*gaps.driver] + ", whose share is the most likely to be too low.";
}

}  // namespace pulsemill::simulation::sensitivity
