#include "population/design/point_set.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "base/text/messages.hpp"

namespace pulsemill::population {
namespace {

class Grid final : public PointSet {
 public:
  explicit Grid(std::vector<Levels> axes) : axes_(std::move(axes)) {
    for (const Levels& levels : axes_) size_ = count_product(size_, levels.size());
  }

  [[nodiscard]] std::uint64_t size() const override { return size_; }

  [[nodiscard]] Point point(std::uint64_t index) const override {
    Point result(axes_.size());
    for (std::size_t axis = axes_.size(); axis-- > 0; index /= axes_[axis].size()) {
      result[axis] = axes_[axis][index % axes_[axis].size()];
    }
    return result;
  }

  [[nodiscard]] std::vector<Point> probe(const DesignProbe& request) const override {
    return survey_combinations(axes_, request);
  }

 private:
  std::vector<Levels> axes_;
  std::uint64_t size_ = 1;
};

class OneAtATime final : public PointSet {
 public:
  OneAtATime(const std::vector<Levels>& axes, Point baseline) : baseline_(std::move(baseline)) {
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
      for (const double level : axes[axis]) {
        if (level != baseline_[axis]) changes_.emplace_back(axis, level);
      }
    }
  }

  [[nodiscard]] std::uint64_t size() const override { return 1 + changes_.size(); }

  [[nodiscard]] Point point(std::uint64_t index) const override {
    Point result = baseline_;
    if (index > 0) result[changes_[index - 1].first] = changes_[index - 1].second;
    return result;
  }

 private:
  Point baseline_;
  std::vector<std::pair<std::size_t, double>> changes_;
};

class Listed final : public PointSet {
 public:
  Listed(std::vector<Point> points, std::vector<Levels> reach) : points_(std::move(points)), reach_(std::move(reach)) {}
  [[nodiscard]] std::uint64_t size() const override { return points_.size(); }
  [[nodiscard]] Point point(std::uint64_t index) const override { return points_[index]; }

  [[nodiscard]] std::vector<Point> probe(const DesignProbe& request) const override {
    return request.tails && !reach_.empty() ? survey_combinations(reach_, request) : PointSet::probe(request);
  }

 private:
  std::vector<Point> points_;
  std::vector<Levels> reach_;
};

class WithConstants final : public PointSet {
 public:
  WithConstants(std::unique_ptr<PointSet> points, Point constants)
      : points_(std::move(points)), constants_(std::move(constants)) {}

  [[nodiscard]] std::uint64_t size() const override { return points_->size(); }
  [[nodiscard]] Point point(std::uint64_t index) const override { return joined(points_->point(index), constants_); }

  [[nodiscard]] std::vector<Point> probe(const DesignProbe& request) const override {
    DesignProbe inner = request;
    std::erase_if(inner.axes, [own = points_->point(0).size()](std::size_t axis) { return axis >= own; });
    std::vector<Point> result = points_->probe(inner);
    for (Point& point : result) point = joined(std::move(point), constants_);
    return result;
  }

 private:
  std::unique_ptr<PointSet> points_;
  Point constants_;
};

}  // namespace

Point joined(Point first, const Point& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::uint64_t count_product(std::uint64_t a, std::uint64_t b) {
  if (b != 0 && a > max_subjects / b) {
    throw InputError("it has more than 1e15 subjects, too many to count; take fewer levels, or a sample");
  }
  return a * b;
}

std::vector<Point> PointSet::probe(const DesignProbe& request) const {
  if (request.axes.empty()) return {point(0)};
  std::map<Point, Point> distinct;  // by their values on the requested design factors
  std::vector<Point> extremes(2 * request.axes.size(), point(0));
  for (std::uint64_t index = 0; index < size(); ++index) {
    const Point here = point(index);
    Point key;
    for (const std::size_t axis : request.axes) {
      Point &lowest = extremes[2 * key.size()], &highest = extremes[2 * key.size() + 1];
      if (here[axis] < lowest[axis]) lowest = here;
      if (here[axis] > highest[axis]) highest = here;
      key.push_back(here[axis]);
    }
    if (distinct.size() < request.budget) distinct.try_emplace(std::move(key), here);
  }
  std::vector<Point> result;
  result.reserve(distinct.size());
  for (auto& entry : distinct) result.push_back(std::move(entry.second));
  if (result.size() >= request.budget) result.insert(result.end(), extremes.begin(), extremes.end());
  return result;
}

std::vector<Point> survey_combinations(std::vector<Levels> axes, const DesignProbe& request) {
  Point first;
  double combinations = 1;
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    if (std::ranges::count(request.axes, axis) == 0) axes[axis].resize(1);
    first.push_back(axes[axis].front());
    combinations *= axes[axis].size();
  }

  std::vector<Point> result;
  if (combinations > request.budget) {
    // Each level alone, then as many corners as the budget allows.
    double corners = 1;
    for (const std::size_t axis : request.axes) {
      Levels& levels = axes[axis];
      const auto [lowest, highest] = std::ranges::minmax(levels);
      Levels alone{lowest, highest};
      const std::size_t stride = 1 + levels.size() * request.axes.size() / request.budget;
      for (std::size_t i = 0; i < levels.size(); i += stride) alone.push_back(levels[i]);
      for (const double level : alone) result.emplace_back(first)[axis] = level;
      corners *= 2;
      levels = corners <= request.budget ? Levels{lowest, highest} : Levels{first[axis]};
    }
  }
  const Grid rest(std::move(axes));
  for (std::uint64_t index = 0; index < rest.size(); ++index) result.push_back(rest.point(index));
  return result;
}

std::unique_ptr<PointSet> grid(std::vector<Levels> axes) { return std::make_unique<Grid>(std::move(axes)); }

std::unique_ptr<PointSet> one_at_a_time(const std::vector<Levels>& axes, Point baseline) {
  return std::make_unique<OneAtATime>(axes, std::move(baseline));
}

std::unique_ptr<PointSet> listed(std::vector<Point> points) { return starting_points(std::move(points), {}); }

std::unique_ptr<PointSet> starting_points(std::vector<Point> points, std::vector<Levels> reach) {
  return std::make_unique<Listed>(std::move(points), std::move(reach));
}

std::unique_ptr<PointSet> with_constants(std::unique_ptr<PointSet> points, Point constants) {
  return std::make_unique<WithConstants>(std::move(points), std::move(constants));
}

}  // namespace pulsemill::population
