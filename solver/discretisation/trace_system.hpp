#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "solver/discretisation/elimination.hpp"
#include "solver/numerics/lanes.hpp"

namespace pulsemill::solver {

/// The equations of the traces, as a circuit: links join them, and shunts ground them. A link from a to b moves its
/// admittance times the pressure at a. In a reciprocal circuit the link back is the same number, and is stored once.
///
/// Eliminating a trace is the star–mesh transform. That is LU, but it never takes a small shunt as the difference of
/// two large admittances, so short elements lose no digits. The circuit absorbs energy, so no pivoting is needed.
template <class T>
class TraceSystem {
 public:
  void resize(const Elimination& order, bool is_reciprocal) {
    order_ = &order;
    way_back_ = is_reciprocal ? 0 : static_cast<int>(order.entries.size());
    shunts_.resize(order.pivots.size());
    links_.resize(order.entries.size() + way_back_);
  }

  void clear() {
    std::fill(shunts_.begin(), shunts_.end(), T{});
    std::fill(links_.begin(), links_.end(), T{});
  }

  void add_shunt(int trace, const T& admittance) { shunts_[trace] += admittance; }

  /// The admittances from each of the link's two traces to the other.
  void add_link(int number, const std::array<T, 2>& admittances) {
    const Elimination::Way way = order_->way_of_link[number];
    along(way) += admittances[0];
    if (way_back_ != 0) against(way) += admittances[1];
  }

  /// Afterwards a shunt holds 1/(all that leaves its trace), and the links to later traces and back are scaled by that.
  /// If `is_live` is given, the traces that it has as 0 have no link and no injected flow, and are passed over. It must
  /// outlive the solves.
  void factor(std::span<const std::uint8_t> is_live = {}) {
    is_live_ = is_live;
    const Elimination::Way* pair = order_->way_of_pair.data();
    T *const outward = links_.data(), *const inward = outward + way_back_;
    for (const auto [trace, first, end] : order_->pivots) {
      if (!is_live.empty() && is_live[trace] == 0) {
        pair += (end - first) * (end - first - 1) / 2;
        continue;
      }
      const T shunt = shunts_[trace];
      T total = shunt;
      for (int a = first; a < end; ++a) total += outward[a];
      const T impedance = shunts_[trace] = reciprocal(total);
      for (int a = first; a < end; ++a) {
        const T share_in = inward[a] * impedance, share_out = way_back_ != 0 ? outward[a] * impedance : share_in;
        inward[a] = share_in;
        outward[a] = share_out;
        add_product(shunts_[order_->entries[a].later], share_in, shunt);
        for (int b = a + 1; b < end; ++b, ++pair) {
          add_product(along(*pair), share_in, outward[b]);
          if (way_back_ != 0) add_product(against(*pair), share_out, inward[b]);
        }
      }
    }
  }

  /// The flow injected at each trace goes in, and its pressure comes out.
  void solve(T* x) const {
    if (is_live_.empty()) return solve(x, [](int /*trace*/) { return true; });
    solve(x, [&](int trace) { return is_live_[trace] != 0; });
  }

 private:
  void solve(T* x, const auto& is_live) const {
    const std::span entries = order_->entries;
    const T *const outward = links_.data(), *const inward = outward + way_back_;
    for (std::size_t a = 0; a < entries.size(); ++a) {
      if (is_live(entries[a].pivot)) add_product(x[entries[a].later], outward[a], x[entries[a].pivot]);
    }
    for (int i = 0; i < std::ssize(shunts_); ++i) {
      if (is_live(i)) x[i] = shunts_[i] * x[i];
    }
    for (std::size_t a = entries.size(); a-- > 0;) {
      if (is_live(entries[a].pivot)) add_product(x[entries[a].pivot], inward[a], x[entries[a].later]);
    }
  }

  T& along(Elimination::Way way) { return links_[way.entry + (way.is_back ? way_back_ : 0)]; }
  T& against(Elimination::Way way) { return along({way.entry, !way.is_back}); }

  const Elimination* order_ = nullptr;
  int way_back_ = 0;  // from a link's place to that of the link in the other direction
  std::span<const std::uint8_t> is_live_;
  std::vector<T> shunts_, links_;
};

}  // namespace pulsemill::solver
