#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "solver/discretisation/elimination.hpp"
#include "solver/numerics/lanes.hpp"

namespace pulsemill::solver {

/// The equations of the traces, as a circuit: links join them, and shunts drain them.
///
/// Eliminating a trace is the star–mesh transform. That is LDLᵀ, but it never takes a small shunt as the difference of
/// two large admittances, so short elements lose no digits. The circuit is passive, so no pivoting is needed.
template <class T>
class TraceSystem {
 public:
  void resize(const Elimination& order) {
    order_ = &order;
    shunts_.resize(order.pivots.size());
    links_.resize(order.entries);
  }

  void clear() {
    std::fill(shunts_.begin(), shunts_.end(), T{});
    std::fill(links_.begin(), links_.end(), T{});
  }

  void add_shunt(int trace, const T& admittance) { shunts_[trace] += admittance; }
  void add_link(int link, const T& admittance) { links_[order_->entry_of_link[link]] += admittance; }

  /// Afterwards a shunt holds 1/(all that meets at its trace), and a link its share of that.
  void factor() {
    const int* pair = order_->pair_entries.data();
    for (const auto& pivot : order_->pivots) {
      const auto star = neighbours(pivot);
      const T shunt = shunts_[pivot.trace];
      T total = shunt;
      for (const auto& [trace, entry] : star) total += links_[entry];
      const T impedance = shunts_[pivot.trace] = reciprocal(total);
      for (std::size_t a = 0; a < star.size(); ++a) {
        const T share = links_[star[a].entry] = links_[star[a].entry] * impedance;
        shunts_[star[a].trace] += share * shunt;
        for (std::size_t b = a + 1; b < star.size(); ++b) links_[*pair++] += share * links_[star[b].entry];
      }
    }
  }

  /// The flow injected at each trace goes in, and its pressure comes out.
  void solve(T* x) const {
    for (const auto& pivot : order_->pivots) {
      for (const auto& [trace, entry] : neighbours(pivot)) x[trace] += links_[entry] * x[pivot.trace];
    }
    for (auto pivot = order_->pivots.rbegin(); pivot != order_->pivots.rend(); ++pivot) {
      T pressure = shunts_[pivot->trace] * x[pivot->trace];
      for (const auto& [trace, entry] : neighbours(*pivot)) pressure += links_[entry] * x[trace];
      x[pivot->trace] = pressure;
    }
  }

 private:
  [[nodiscard]] std::span<const Elimination::Neighbour> neighbours(const Elimination::Pivot& pivot) const {
    return {order_->neighbours.data() + pivot.first_neighbour, order_->neighbours.data() + pivot.end_neighbour};
  }

  const Elimination* order_ = nullptr;
  std::vector<T> shunts_, links_;
};

}  // namespace pulsemill::solver
