#pragma once

#include <string>
#include <vector>

#include "population/body/modifiers.hpp"

namespace pulsemill::population {

/// A variable that modifiers read like a design factor, and that changes during a multi-beat simulation. It is linear
/// between its times and constant beyond them. Two equal times make a step.
struct Change {
  std::string name;
  std::vector<Setting> times, values;  ///< as many of each; formulas of the design factors, and the times in s
};

/// One subject's design factors, followed by the values of its changes, at any time.
class Timeline {
 public:
  struct Moment {
    double time = 0;
    Point point;
  };

  /// Throws BadModifier unless each change's times rise from 0 or more.
  Timeline(const std::vector<Change>& changes, Point point);

  /// At a step, it is as before it unless `after`.
  [[nodiscard]] Point at(double time, bool after = false) const;

  /// From time 0 until `end` at least, so closely that a smooth function of the point is linear between them.
  [[nodiscard]] std::vector<Moment> moments(double end) const;

  /// At time 0, and wherever a change is least or greatest.
  [[nodiscard]] std::vector<Point> extremes() const;

 private:
  struct Course {
    std::vector<double> times, values;
    double range = 0;
  };

  Point point_;
  std::vector<Course> courses_;
};

}  // namespace pulsemill::population
