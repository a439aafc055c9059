#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "solver/discretisation/elimination.hpp"
#include "solver/numerics/lanes.hpp"

namespace pulsemill::solver {

/// The equations of the traces, as a circuit: links join them, and shunts drain them. A link from a to b moves its
/// admittance times the pressure at a. In a reciprocal circuit the link back is the same number, and is stored once.
///
/// Eliminating a trace is the star–mesh transform. That is LU, but it never takes a small shunt as the difference of
/// two large admittances, so short elements lose no digits. The circuit absorbs energy, so no pivoting is needed.
template <class T>
class TraceSystem {
 public:
  void resize(const Elimination& order, bool is_reciprocal) {
    order_ = &order;
    way_back_ = is_reciprocal ? 0 : order.entries;
    shunts_.resize(order.pivots.size());
    links_.resize(order.entries + way_back_);
  }

  void clear() {
    std::fill(shunts_.begin(), shunts_.end(), T{});
    std::fill(links_.begin(), links_.end(), T{});
  }

  void add_shunt(int trace, const T& admittance) { shunts_[trace] += admittance; }

  /// The admittances from each of the link's two traces to the other.
  void add_link(int number, const std::array<T, 2>& admittances) {
    const auto [first, second] = order_->links[number];
    const int entry = order_->entry_of_link[number];
    links_[place(entry, first, second)] += admittances[0];
    if (way_back_ != 0) links_[place(entry, second, first)] += admittances[1];
  }

  /// Afterwards a shunt holds 1/(all that leaves its trace), and the links to later traces and back are scaled by that.
  void factor() {
    const int* pair = order_->pair_entries.data();
    for (const auto& pivot : order_->pivots) {
      const auto star = neighbours(pivot);
      const auto outward = [&](std::size_t a) -> T& {
        return links_[place(star[a].entry, pivot.trace, star[a].trace)];
      };
      const auto inward = [&](std::size_t a) -> T& { return links_[place(star[a].entry, star[a].trace, pivot.trace)]; };
      const T shunt = shunts_[pivot.trace];
      T total = shunt;
      for (std::size_t a = 0; a < star.size(); ++a) total += outward(a);
      const T impedance = shunts_[pivot.trace] = reciprocal(total);
      for (std::size_t a = 0; a < star.size(); ++a) {
        const T share_in = inward(a) * impedance, share_out = way_back_ != 0 ? outward(a) * impedance : share_in;
        inward(a) = share_in;
        outward(a) = share_out;
        shunts_[star[a].trace] += share_in * shunt;
        for (std::size_t b = a + 1; b < star.size(); ++b, ++pair) {
          links_[place(*pair, star[a].trace, star[b].trace)] += share_in * outward(b);
          if (way_back_ != 0) links_[place(*pair, star[b].trace, star[a].trace)] += share_out * inward(b);
        }
      }
    }
  }

  /// The flow injected at each trace goes in, and its pressure comes out.
  void solve(T* x) const {
    for (const auto& pivot : order_->pivots) {
      for (const auto& [trace, entry] : neighbours(pivot)) {
        x[trace] += links_[place(entry, pivot.trace, trace)] * x[pivot.trace];
      }
    }
    for (auto pivot = order_->pivots.rbegin(); pivot != order_->pivots.rend(); ++pivot) {
      T pressure = shunts_[pivot->trace] * x[pivot->trace];
      for (const auto& [trace, entry] : neighbours(*pivot)) {
        pressure += links_[place(entry, trace, pivot->trace)] * x[trace];
      }
      x[pivot->trace] = pressure;
    }
  }

 private:
  [[nodiscard]] std::span<const Elimination::Neighbour> neighbours(const Elimination::Pivot& pivot) const {
    return {order_->neighbours.data() + pivot.first_neighbour, order_->neighbours.data() + pivot.end_neighbour};
  }

  [[nodiscard]] int place(int entry, int from, int to) const { return entry + (from < to ? 0 : way_back_); }

  const Elimination* order_ = nullptr;
  int way_back_ = 0;  // from a link's place to that of the link in the other direction
  std::vector<T> shunts_, links_;
};

}  // namespace pulsemill::solver
