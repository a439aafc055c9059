#include "solver/discretisation/elimination.hpp"

#include <map>
#include <memory_resource>
#include <set>
#include <utility>

namespace pulsemill::solver {

Elimination order_by_least_degree(int traces, const std::vector<std::array<int, 2>>& links) {
  Elimination order{.links = links};
  std::pmr::monotonic_buffer_resource arena(256 * links.size() + 1);
  std::pmr::vector<std::pmr::map<int, int>> entry_to(traces, &arena);
  const auto join = [&](int a, int b) {
    const auto [place, is_new] = entry_to[a].try_emplace(b, order.entries);
    if (is_new) entry_to[b][a] = order.entries++;
    return place->second;
  };
  for (const auto& [a, b] : links) order.entry_of_link.push_back(join(a, b));

  std::pmr::set<std::pair<std::size_t, int>> by_degree(&arena);
  for (int trace = 0; trace < traces; ++trace) by_degree.emplace(entry_to[trace].size(), trace);
  while (!by_degree.empty()) {
    const int pivot = by_degree.extract(by_degree.begin()).value().second;
    const int first = static_cast<int>(order.neighbours.size());
    for (const auto& [trace, entry] : entry_to[pivot]) {
      order.neighbours.push_back({trace, entry});
      by_degree.erase({entry_to[trace].size(), trace});
      entry_to[trace].erase(pivot);
    }
    const int end = static_cast<int>(order.neighbours.size());
    for (int a = first; a < end; ++a) {
      for (int b = a + 1; b < end; ++b) {
        order.pair_entries.push_back(join(order.neighbours[a].trace, order.neighbours[b].trace));
      }
    }
    for (const auto& [trace, entry] : entry_to[pivot]) by_degree.emplace(entry_to[trace].size(), trace);
    order.pivots.push_back({pivot, first, end});
  }
  return order;
}

}  // namespace pulsemill::solver
