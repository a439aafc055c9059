#include "solver/discretisation/elimination.hpp"

#include <algorithm>
#include <memory_resource>
#include <queue>
#include <utility>

namespace pulsemill::solver {
namespace {

/// The traces that are left, each with its neighbours in rising order.
class Graph {
 public:
  Graph(int traces, std::size_t links) : arena_(128 * links + 1), stars_(traces, &arena_) {}

  [[nodiscard]] const std::pmr::vector<int>& star(int trace) const { return stars_[trace]; }

  void join(int a, int b) {
    const auto at = place(a, b);
    if (at != stars_[a].end() && *at == b) return;
    stars_[a].insert(at, b);
    stars_[b].insert(place(b, a), a);
  }

  void remove(int trace) {
    for (const int neighbour : stars_[trace]) stars_[neighbour].erase(place(neighbour, trace));
  }

 private:
  std::pmr::vector<int>::iterator place(int trace, int neighbour) {
    return std::ranges::lower_bound(stars_[trace], neighbour);
  }

  std::pmr::monotonic_buffer_resource arena_;
  std::pmr::vector<std::pmr::vector<int>> stars_;
};

/// Traces by their degree and, among equals, in the order of their arrival. Consecutive pivots then lie on different
/// branches, so that the processor need not finish one before it starts the next.
class DegreeQueue {
 public:
  void push(std::size_t degree, int trace) {
    if (degree >= queues_.size()) queues_.resize(degree + 1);
    queues_[degree].push(trace);
    least_ = std::min(least_, degree);
  }

  /// The least degree and its first trace. There must be one.
  std::pair<std::size_t, int> pop() {
    while (queues_[least_].empty()) ++least_;
    const int trace = queues_[least_].front();
    queues_[least_].pop();
    return {least_, trace};
  }

 private:
  std::vector<std::queue<int>> queues_;
  std::size_t least_ = 0;
};

/// Fills in the ways, once the pivots and the entries stand. `rank` is each trace's place among the pivots.
void find_ways(const std::vector<int>& rank, Elimination& order) {
  const auto way = [&](int from, int to) {
    const bool is_back = rank[to] < rank[from];
    const Elimination::Pivot& pivot = order.pivots[rank[is_back ? to : from]];
    const auto entries = order.entries.begin();
    const auto found = std::ranges::lower_bound(entries + pivot.first_entry, entries + pivot.end_entry,
                                                is_back ? from : to, {}, &Elimination::Entry::later);
    return Elimination::Way{static_cast<int>(found - entries), is_back};
  };
  for (const auto& [from, to] : order.links) order.way_of_link.push_back(way(from, to));
  for (const Elimination::Pivot& pivot : order.pivots) {
    for (int a = pivot.first_entry; a < pivot.end_entry; ++a) {
      for (int b = a + 1; b < pivot.end_entry; ++b) {
        order.way_of_pair.push_back(way(order.entries[a].later, order.entries[b].later));
      }
    }
  }
}

}  // namespace

Elimination order_by_least_degree(int traces, const std::vector<std::array<int, 2>>& links) {
  Elimination order{.links = links};
  Graph graph(traces, links.size());
  for (const auto& [a, b] : links) graph.join(a, b);

  // A trace joins the queue again whenever its degree may have changed, and its stale places are passed over.
  DegreeQueue by_degree;
  constexpr int waiting = -1;
  std::vector<int> rank(traces, waiting);
  for (int trace = 0; trace < traces; ++trace) by_degree.push(graph.star(trace).size(), trace);
  while (std::ssize(order.pivots) < traces) {
    const auto [degree, pivot] = by_degree.pop();
    const auto& star = graph.star(pivot);
    if (rank[pivot] != waiting || degree != star.size()) continue;
    rank[pivot] = static_cast<int>(order.pivots.size());
    graph.remove(pivot);
    for (std::size_t a = 0; a < degree; ++a) {
      for (std::size_t b = a + 1; b < degree; ++b) graph.join(star[a], star[b]);
    }
    const int first = static_cast<int>(order.entries.size());
    for (const int neighbour : star) {
      by_degree.push(graph.star(neighbour).size(), neighbour);
      order.entries.push_back({pivot, neighbour});
    }
    order.pivots.push_back({pivot, first, first + static_cast<int>(degree)});
  }
  find_ways(rank, order);
  return order;
}

}  // namespace pulsemill::solver
