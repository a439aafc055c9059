#pragma once

#include <cstddef>
#include <limits>
#include <vector>

#include "solver/model/network.hpp"

namespace pulsemill::analysis {

inline constexpr std::size_t no_step = std::numeric_limits<std::size_t>::max();

/// One segment of a route from the inlet. Routes that start alike share their steps; earlier steps come first.
struct Step {
  std::size_t segment = 0;
  bool reversed = false;  ///< the route runs from `to_node` to `from_node`
  std::size_t previous = no_step;

  /// The sign, in its segment, of a flow along the route.
  [[nodiscard]] double direction() const { return reversed ? -1 : 1; }
};

/// The node at which a route leaves the step's segment.
inline int far_node(const solver::Network& network, const Step& step) {
  const solver::Segment& segment = network.segments[step.segment];
  return step.reversed ? segment.from_node : segment.to_node;
}

/// The part of a segment that a route covers, as shares of its length from where the route enters it.
struct Leg {
  Step step;
  double start = 0;
  double end = 1;

  /// The cross-section at this share of the leg.
  [[nodiscard]] solver::Location at(double share) const;
};

/// The shortest route to every segment from the nearest inlet: one step for each. Reads only nodes and lengths.
std::vector<Step> shortest_routes(const solver::Network& network);

/// Adds the route through these segments and returns its last step.
/// Throws InputError unless it starts at an inlet and each segment joins the one before.
std::size_t add_route(std::vector<Step>& routes, const solver::Network& network,
                      const std::vector<std::size_t>& segments);

/// The share of its segment that lies before a cross-section, in the direction of the route.
inline double share_before(const Step& step, double fraction) { return step.reversed ? 1 - fraction : fraction; }

/// The legs from the inlet to the cross-section at `fraction` of the segment of step `last`.
std::vector<Leg> legs_to(const std::vector<Step>& routes, std::size_t last, double fraction);

/// Removes from two routes the vessel that they share from the inlet on.
void drop_shared_start(std::vector<Leg>& first, std::vector<Leg>& second);

}  // namespace pulsemill::analysis
