#include "solver/discretisation/elimination.hpp"

#include <algorithm>
#include <memory_resource>
#include <queue>
#include <utility>

namespace pulsemill::solver {
namespace {

using Neighbour = Elimination::Neighbour;

/// The traces that are left, each with its neighbours in rising order.
class Graph {
 public:
  Graph(int traces, std::size_t links) : arena_(128 * links + 1), stars_(traces, &arena_) {}

  [[nodiscard]] const std::pmr::vector<Neighbour>& star(int trace) const { return stars_[trace]; }

  /// The entry between two traces, which is the next of `entries` if they had none.
  int join(int a, int b, int& entries) {
    const auto at = place(a, b);
    if (at != stars_[a].end() && at->trace == b) return at->entry;
    stars_[a].insert(at, {b, entries});
    stars_[b].insert(place(b, a), {a, entries});
    return entries++;
  }

  void remove(int trace) {
    for (const Neighbour& neighbour : stars_[trace]) stars_[neighbour.trace].erase(place(neighbour.trace, trace));
  }

 private:
  std::pmr::vector<Neighbour>::iterator place(int trace, int neighbour) {
    return std::ranges::lower_bound(stars_[trace], neighbour, {}, &Neighbour::trace);
  }

  std::pmr::monotonic_buffer_resource arena_;
  std::pmr::vector<std::pmr::vector<Neighbour>> stars_;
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

}  // namespace

Elimination order_by_least_degree(int traces, const std::vector<std::array<int, 2>>& links) {
  Elimination order{.links = links};
  Graph graph(traces, links.size());
  for (const auto& [a, b] : links) order.entry_of_link.push_back(graph.join(a, b, order.entries));

  // A trace joins the queue again whenever its degree may have changed, and its stale places are passed over.
  DegreeQueue by_degree;
  std::vector<bool> is_gone(traces);
  for (int trace = 0; trace < traces; ++trace) by_degree.push(graph.star(trace).size(), trace);
  while (std::ssize(order.pivots) < traces) {
    const auto [degree, pivot] = by_degree.pop();
    const auto& star = graph.star(pivot);
    if (is_gone[pivot] || degree != star.size()) continue;
    is_gone[pivot] = true;
    graph.remove(pivot);
    for (std::size_t a = 0; a < degree; ++a) {
      for (std::size_t b = a + 1; b < degree; ++b) {
        order.pair_entries.push_back(graph.join(star[a].trace, star[b].trace, order.entries));
      }
    }
    for (const Neighbour& neighbour : star) by_degree.push(graph.star(neighbour.trace).size(), neighbour.trace);
    const int first = static_cast<int>(order.neighbours.size());
    order.neighbours.insert(order.neighbours.end(), star.begin(), star.end());
    order.pivots.push_back({pivot, first, first + static_cast<int>(degree)});
  }
  return order;
}

}  // namespace pulsemill::solver
