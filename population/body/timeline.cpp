#include "population/body/timeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace pulsemill::population {

Timeline::Timeline(const std::vector<Change>& changes, Point point) : point_(std::move(point)) {
  for (const Change& change : changes) {
    Course& course = courses_.emplace_back();
    for (std::size_t n = 0; n < change.times.size(); ++n) {
      const double time = change.times[n].formula(point_), earliest = n > 0 ? course.times.back() : 0;
      if (!(time >= earliest && std::isfinite(time))) {
        throw BadModifier(change.times[n].key,
                          fmt::format("expected a time of {:.4g} s or later, found {:.4g}", earliest, time));
      }
      course.times.push_back(time);
      course.values.push_back(change.values[n].formula(point_));
      if (!std::isfinite(course.values.back())) throw BadModifier(change.values[n].key, "expected a finite number");
    }
    course.range = std::ranges::max(course.values) - std::ranges::min(course.values);
  }
}

Point Timeline::at(double time, bool after) const {
  Point point = point_;
  for (const auto& [times, values, range] : courses_) {
    const std::size_t next =
        (after ? std::ranges::upper_bound(times, time) : std::ranges::lower_bound(times, time)) - times.begin();
    if (next == 0 || next == times.size()) {
      point.push_back(next == 0 ? values.front() : values.back());
    } else {
      point.push_back(
          std::lerp(values[next - 1], values[next], (time - times[next - 1]) / (times[next] - times[next - 1])));
    }
  }
  return point;
}

std::vector<Timeline::Moment> Timeline::moments(double end) const {
  constexpr double pieces_of_range = 64, shortest_piece = 0.02;  // s
  std::set<double> corners{0};
  for (const Course& course : courses_) corners.insert(course.times.begin(), course.times.end());
  std::vector<Moment> moments{{0, at(0)}};
  for (const double corner : corners) {
    const double last = moments.back().time;
    const Point reached = at(corner);
    double pieces = 1;
    for (std::size_t i = 0, place = point_.size(); i < courses_.size(); ++i, ++place) {
      const double way = std::abs(reached[place] - moments.back().point[place]);
      if (way > 0) pieces = std::max(pieces, pieces_of_range * way / courses_[i].range);
    }
    pieces = std::ceil(std::min(pieces, (corner - last) / shortest_piece));
    for (int n = 1; n <= pieces; ++n) {
      const double time = std::lerp(last, corner, n / pieces);
      moments.push_back({time, at(time)});
    }
    if (corner >= end) break;
    if (Point next = at(corner, /*after=*/true); next != reached) moments.push_back({corner, std::move(next)});
  }
  return moments;
}

std::vector<Point> Timeline::extremes() const {
  std::set<Point> points{at(0)};
  for (const auto& [times, values, range] : courses_) {
    const auto [least, most] = std::ranges::minmax_element(values);
    for (const double time : {times[least - values.begin()], times[most - values.begin()]}) {
      points.insert({at(time), at(time, /*after=*/true)});
    }
  }
  return {points.begin(), points.end()};
}

}  // namespace pulsemill::population
