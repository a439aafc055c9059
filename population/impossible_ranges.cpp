#include "population/impossible_ranges.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/text/words.hpp"
#include "population/design/design.hpp"
#include "solver/model/failure.hpp"

namespace pulsemill::population {
namespace {

constexpr std::size_t most_trials = 1024, fewest_trials = 32;
constexpr std::size_t trial_budget = 300'000;  // segments and beats to build, which takes a fraction of a second

class RangeSurvey {
 public:
  explicit RangeSurvey(const Population& population) : population_(population) {
    const std::size_t work = 1 + population.anatomy().arteries.size() + 10 * population.most_beats();
    for (const std::uint64_t subject : population.spread(std::clamp(trial_budget / work, fewest_trials, most_trials))) {
      const Point point = population.point(subject);
      trials_.push_back({subject, point, fault_at(point, subject)});
    }
  }

  Warnings warnings() {
    if (const std::optional<Point> centre = possible_centre()) {
      for (std::size_t axis = 0; axis < centre->size(); ++axis) {
        const Levels levels = levels_of(axis);
        check_end(*centre, axis, levels, levels.front());
        check_end(*centre, axis, levels, levels.back());
      }
    }
    const auto is_left = [](const Trial& trial) { return trial.fault && !trial.is_explained; };
    if (const auto first = std::ranges::find_if(trials_, is_left); first != trials_.end()) {
      warnings_.push_back(fmt::format(
          "{} of the subjects will fail{}, as subject {} does: {}", share_text(std::ranges::count_if(trials_, is_left)),
          warnings_.empty() ? "" : " for other reasons", first->subject, first->fault.value_or("")));
    }
    return warnings_;
  }

 private:
  struct Trial {
    std::uint64_t subject;
    Point point;
    std::optional<std::string> fault;
    bool is_explained = false;
  };

  [[nodiscard]] std::optional<std::string> fault_at(const Point& point, std::uint64_t subject = 1) const {
    try {
      static_cast<void>(population_.model(subject, point));
      return std::nullopt;
    } catch (const solver::SubjectFailure& failure) {
      return failure.what();
    }
  }

  /// The median of each design factor among the possible subjects, or else the first of those.
  [[nodiscard]] std::optional<Point> possible_centre() const {
    const auto first = std::ranges::find_if(trials_, [](const Trial& trial) { return !trial.fault; });
    if (first == trials_.end()) return std::nullopt;
    Point centre = first->point;
    for (std::size_t axis = 0; axis < centre.size(); ++axis) {
      Levels values;
      for (const Trial& trial : trials_) {
        if (!trial.fault) values.push_back(trial.point[axis]);
      }
      std::ranges::sort(values);
      centre[axis] = values[values.size() / 2];
    }
    return fault_at(centre) ? first->point : centre;
  }

  /// The different values that were met, with the ends of the factor's range, in rising order.
  [[nodiscard]] Levels levels_of(std::size_t axis) const {
    Levels levels;
    for (const Trial& trial : trials_) levels.push_back(trial.point[axis]);
    for (const Point& point : population_.design().probe({.axes = {axis}, .budget = 100, .tails = true})) {
      levels.push_back(point[axis]);
    }
    std::ranges::sort(levels);
    levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
    return levels;
  }

  void check_end(Point point, std::size_t axis, const Levels& levels, double end) {
    const double centre = point[axis];
    const auto fault_with = [&](double value) {
      point[axis] = value;
      return fault_at(point);
    };
    const std::optional<std::string> fault = end == centre ? std::nullopt : fault_with(end);
    if (!fault) return;

    // Only a continuous factor is tried between its levels.
    const bool is_continuous = levels.size() > fewest_trials &&
                               std::ranges::any_of(levels, [](double level) { return level != std::round(level); });
    double possible = centre, impossible = end;
    for (int step = 0; step < 40; ++step) {
      double middle = (possible + impossible) / 2;
      if (!is_continuous) middle = std::ranges::min(levels, {}, [&](double level) { return std::abs(level - middle); });
      (fault_with(middle) ? impossible : possible) = middle;
    }
    const auto is_beyond = [&](const Trial& trial) { return (trial.point[axis] - impossible) * (end - centre) >= 0; };
    const auto is_lost = [&](const Trial& trial) { return is_beyond(trial) && trial.fault; };
    const std::size_t lost = std::ranges::count_if(trials_, is_lost);
    if (lost == 0 && trials_.size() == population_.size()) return;
    if (2 * lost < static_cast<std::size_t>(std::ranges::count_if(trials_, is_beyond))) return;  // not its fault alone
    for (Trial& trial : trials_) trial.is_explained = trial.is_explained || is_beyond(trial);
    warnings_.push_back(fmt::format(
        "{} is impossible at {:.4g} and {}, with the other design factors at their medians. So {} of the subjects will "
        "fail, unless you narrow its range. At {:.4g}: {}",
        population_.axes()[axis].name, impossible, end < centre ? "below" : "above", share_text(lost), end, *fault));
  }

  [[nodiscard]] std::string share_text(std::size_t count) const {
    if (trials_.size() == population_.size()) return count_text(count);
    if (count == 0) return "a few";
    return fmt::format("about {:.3g} %", std::round(1000.0 * count / trials_.size()) / 10);
  }

  const Population& population_;
  std::vector<Trial> trials_;
  Warnings warnings_;
};

}  // namespace

Warnings find_impossible_ranges(const Population& population) { return RangeSurvey(population).warnings(); }

}  // namespace pulsemill::population
