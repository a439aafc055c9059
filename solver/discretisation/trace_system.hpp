#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "solver/discretisation/elimination.hpp"
#include "solver/numerics/lanes.hpp"

namespace pulsemill::solver {

/// The symmetric system for the traces, factored as LDLᵀ. The network is passive, so no pivoting is needed.
template <class T>
class TraceSystem {
 public:
  void resize(const Elimination& order) {
    order_ = &order;
    diagonal_.resize(order.pivots.size());
    entries_.resize(order.entries);
  }

  void clear() {
    std::fill(diagonal_.begin(), diagonal_.end(), T{});
    std::fill(entries_.begin(), entries_.end(), T{});
  }

  void add_to_diagonal(int trace, const T& value) { diagonal_[trace] += value; }

  void add_link(int link, const T& first, const T& across, const T& second) {
    diagonal_[order_->links[link][0]] += first;
    diagonal_[order_->links[link][1]] += second;
    entries_[order_->entry_of_link[link]] += across;
  }

  void factor() {
    const int* pair = order_->pair_entries.data();
    for (const auto& pivot : order_->pivots) {
      const T inverse = diagonal_[pivot.trace] = reciprocal(diagonal_[pivot.trace]);
      const auto after = neighbours(pivot);
      for (std::size_t a = 0; a < after.size(); ++a) {
        const T multiplier = entries_[after[a].entry] * inverse;
        diagonal_[after[a].trace] -= multiplier * entries_[after[a].entry];
        for (std::size_t b = a + 1; b < after.size(); ++b) entries_[*pair++] -= multiplier * entries_[after[b].entry];
        entries_[after[a].entry] = multiplier;
      }
    }
  }

  /// The right side goes in, and the solution comes out.
  void solve(T* x) const {
    for (const auto& pivot : order_->pivots) {
      for (const auto& [trace, entry] : neighbours(pivot)) x[trace] -= entries_[entry] * x[pivot.trace];
    }
    for (auto pivot = order_->pivots.rbegin(); pivot != order_->pivots.rend(); ++pivot) {
      T value = diagonal_[pivot->trace] * x[pivot->trace];
      for (const auto& [trace, entry] : neighbours(*pivot)) value -= entries_[entry] * x[trace];
      x[pivot->trace] = value;
    }
  }

 private:
  [[nodiscard]] std::span<const Elimination::Neighbour> neighbours(const Elimination::Pivot& pivot) const {
    return {order_->neighbours.data() + pivot.first_neighbour, order_->neighbours.data() + pivot.end_neighbour};
  }

  const Elimination* order_ = nullptr;
  std::vector<T> diagonal_, entries_;
};

}  // namespace pulsemill::solver
