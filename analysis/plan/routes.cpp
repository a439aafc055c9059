#include "analysis/plan/routes.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <tuple>
#include <unordered_map>

#include "base/text/messages.hpp"

namespace pulsemill::analysis {

solver::Location Leg::at(double share) const {
  return {step.segment, share_before(step, start + share * (end - start))};
}

std::vector<Step> shortest_routes(const solver::Network& network) {
  std::unordered_map<int, std::vector<std::size_t>> segments_at;
  for (std::size_t i = 0; i < network.segments.size(); ++i) {
    segments_at[network.segments[i].from_node].push_back(i);
    segments_at[network.segments[i].to_node].push_back(i);
  }
  // Dijkstra's search. A segment is entered from whichever of its ends is reached first.
  using Arrival = std::tuple<double, int, std::size_t>;  // distance, node, step
  std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> arrivals;
  std::vector<bool> entered(network.segments.size());
  std::vector<Step> routes;
  arrivals.emplace(-std::numeric_limits<double>::min(), network.inlet_node, no_step);  // its route comes first
  for (const solver::Port& port : network.ports) {
    if (port.kind != solver::Port::Kind::outlet_pressure) arrivals.emplace(0, port.node, no_step);
  }
  while (!arrivals.empty()) {
    const auto [distance, node, previous] = arrivals.top();
    arrivals.pop();
    for (const std::size_t i : segments_at[node]) {
      if (entered[i]) continue;
      entered[i] = true;
      const solver::Segment& segment = network.segments[i];
      routes.push_back({.segment = i, .reversed = segment.from_node != node, .previous = previous});
      arrivals.emplace(distance + segment.length, far_node(network, routes.back()), routes.size() - 1);
    }
  }
  return routes;
}

std::size_t add_route(std::vector<Step>& routes, const solver::Network& network,
                      const std::vector<std::size_t>& segments) {
  if (segments.empty()) throw InputError("a route needs at least one segment");
  int node = network.inlet_node;
  for (const solver::Port& port : network.ports) {
    const solver::Segment& first = network.segments[segments.front()];
    if (port.kind != solver::Port::Kind::outlet_pressure &&
        (first.from_node == port.node || first.to_node == port.node) && first.from_node != network.inlet_node)
      node = port.node;
  }
  std::size_t last = no_step;
  for (const std::size_t i : segments) {
    const solver::Segment& segment = network.segments[i];
    if (segment.from_node != node && segment.to_node != node) {
      throw InputError(
          "'" + segment.name + "' does not " +
          (last == no_step ? "start at the inlet" : "follow '" + network.segments[routes[last].segment].name + "'"));
    }
    routes.push_back({.segment = i, .reversed = segment.from_node != node, .previous = last});
    node = far_node(network, routes.back());
    last = routes.size() - 1;
  }
  return last;
}

std::vector<Leg> legs_to(const std::vector<Step>& routes, std::size_t last, double fraction) {
  std::size_t count = 0;
  for (std::size_t step = last; step != no_step; step = routes[step].previous) ++count;
  std::vector<Leg> legs(count);
  for (std::size_t step = last; step != no_step; step = routes[step].previous) legs[--count].step = routes[step];
  legs.back().end = share_before(routes[last], fraction);
  return legs;
}

void drop_shared_start(std::vector<Leg>& first, std::vector<Leg>& second) {
  for (std::size_t i = 0; i < std::min(first.size(), second.size()); ++i) {
    if (first[i].step.segment != second[i].step.segment) break;
    first[i].start = second[i].start = std::min(first[i].end, second[i].end);
  }
  const auto is_empty = [](const Leg& leg) { return leg.start == leg.end; };
  std::erase_if(first, is_empty);
  std::erase_if(second, is_empty);
}

}  // namespace pulsemill::analysis
