#include "population/anatomy/narrowings.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace pulsemill::population {
namespace {

// All are assumed. Distances are in radii of the lumen that is taken for the healthy one.
constexpr double least_narrowing = std::numbers::sqrt2 * (1 + 1e-6);  // of the radius
constexpr double search_radii = 20;                                   // from a throat to that lumen
constexpr double least_run = 6, greatest_bulge = 1.3;  // a lumen that shrinks by more within this run is an aneurysm

using Junctions = std::map<int, std::vector<std::size_t>>;

double widest_radius(const Artery& artery) { return std::max(artery.vessel.radius_in, artery.vessel.radius_out); }

/// The course of a vessel to its end. It takes the widest branch of a fork, and ends where vessels merge: what joins
/// two wide arteries in a loop may well be narrow.
std::vector<Passage> follow_vessel(Passage first, const Anatomy& anatomy, const Junctions& junctions,
                                   std::vector<bool>& is_taken) {
  std::vector<Passage> course{first};
  for (is_taken[first.artery] = true;; is_taken[course.back().artery] = true) {
    const int node = course.back().exit(anatomy);
    std::vector<std::size_t> beyond = junctions.at(node);
    std::erase(beyond, course.back().artery);
    const auto enters = [&](std::size_t i) { return anatomy.arteries[i].to_node == node; };
    if (beyond.empty() || (beyond.size() > 1 && std::ranges::any_of(beyond, enters))) return course;
    const std::size_t next =
        std::ranges::max(beyond, {}, [&](std::size_t i) { return widest_radius(anatomy.arteries[i]); });
    if (is_taken[next]) return course;
    course.push_back(Passage::from(node, next, anatomy));
  }
}

/// The radius along a vessel, at both ends of each of its arteries.
class LumenProfile {
 public:
  /// `feeding` is the radius of the vessel that it branches from, or 0.
  LumenProfile(std::vector<Passage> course, double feeding, Anatomy& anatomy)
      : course_(std::move(course)), feeding_(feeding) {
    for (const auto [artery, is_reversed] : course_) {
      Vessel& vessel = anatomy.arteries[artery].vessel;
      const double start = ends_.empty() ? 0 : ends_.back().distance;
      ends_.push_back({start, is_reversed ? &vessel.radius_out : &vessel.radius_in});
      ends_.push_back({start + vessel.length, is_reversed ? &vessel.radius_in : &vessel.radius_out});
      widest_ = std::max(widest_, widest_radius(anatomy.arteries[artery]));
    }
  }

  /// The worst narrowing that is left.
  std::optional<Narrowing> bridge_next() {
    long throat = -1;
    double worst = least_narrowing;
    for (long i = 0; i < std::ssize(ends_); ++i) {
      const auto is_narrower = [&](long other) { return has(other) && radius(other) < radius(i); };
      if (widest_ <= worst * radius(i) || is_narrower(i - 1) || is_narrower(i + 1)) continue;
      if (const double narrowing = std::min(lumen_beyond(i, -1), lumen_beyond(i, 1)) / radius(i); narrowing > worst) {
        worst = narrowing;
        throat = i;
      }
    }
    return throat < 0 ? std::nullopt : std::optional(bridge(throat, worst * radius(throat)));
  }

 private:
  struct End {
    double distance;
    double* radius;
  };

  [[nodiscard]] bool has(long i) const { return i >= 0 && i < std::ssize(ends_); }
  [[nodiscard]] double radius(long i) const { return *ends_[i].radius; }
  [[nodiscard]] double between(long i, long j) const { return std::abs(ends_[i].distance - ends_[j].distance); }

  /// The widest lumen from `start` on that is within reach of a throat's edge. A bulge counts for little more than what
  /// it falls to, unless that fall is another narrowing, with a wide lumen beyond it.
  [[nodiscard]] double lumen_from(long start, long edge, int way) const {
    long widest = -1;
    for (long i = start; has(i) && between(i, edge) <= search_radii * widest_; i += way) {
      if ((widest < 0 || radius(i) > radius(widest)) && between(i, edge) <= search_radii * radius(i)) widest = i;
    }
    if (widest < 0) return 0;
    long fall = widest;
    for (long i = widest; has(i) && between(i, widest) <= least_run * radius(widest); i += way) {
      if (radius(i) < radius(fall)) fall = i;
    }
    const double most = greatest_bulge * radius(fall);
    return radius(widest) <= most ? radius(widest) : std::max(most, lumen_from(fall, edge, way));
  }

  /// The healthy radius on one side of a throat.
  [[nodiscard]] double lumen_beyond(long throat, int way) const {
    long edge = throat;
    while (has(edge + way) && radius(edge + way) < 1.15 * radius(throat)) edge += way;
    const double lumen = lumen_from(edge, edge, way);
    return way < 0 && ends_[edge].distance <= search_radii * lumen ? std::max(lumen, feeding_) : lumen;
  }

  Narrowing bridge(long throat, double healthy) {
    long first = throat, last = throat;
    while (has(first - 1) && radius(first) < healthy * (1 - 1e-9)) --first;
    while (has(last + 1) && radius(last) < healthy * (1 - 1e-9)) ++last;

    // Poiseuille's resistance is ∫ dx/r⁴.
    constexpr int steps = 32;
    const double area_ratio = std::pow(radius(throat) / healthy, 2);
    const auto excess = [&](double lumen) { return std::max(0.0, std::pow(healthy / lumen, 4) - 1); };
    double resistance = 0, moment = 0;
    for (long i = first; i < last; ++i) {
      for (int n = 0; n < steps; ++n) {
        const double share = (n + 0.5) / steps;
        const double part = excess(std::lerp(radius(i), radius(i + 1), share)) * between(i, i + 1) / steps;
        resistance += part;
        moment += part * std::lerp(ends_[i].distance, ends_[i + 1].distance, share);
      }
    }
    const double length = resistance / excess(radius(throat)), middle = moment / resistance;
    for (long i = first; i <= last; ++i) *ends_[i].radius = std::max(radius(i), healthy);

    Narrowing found{.length = length, .area_ratio = area_ratio};
    double start = INFINITY, end = 0;
    for (std::size_t k = 0; k < course_.size(); ++k) {
      const double from = ends_[2 * k].distance, to = ends_[2 * k + 1].distance, reach_in = 0.4999 * length;
      if (to <= middle - reach_in || from >= middle + reach_in) continue;
      found.arteries.push_back(course_[k].artery);
      start = std::min(start, from);
      end = to;
      found.position = (middle - start) / (end - start);
      if (found.arteries.size() == 1 && course_[k].is_reversed) found.position = 1 - found.position;
    }
    return found;
  }

  std::vector<Passage> course_;
  std::vector<End> ends_;
  double feeding_, widest_ = 0;
};

}  // namespace

std::vector<Narrowing> bridge_narrowings(Anatomy& anatomy) {
  const Junctions junctions = arteries_at_nodes(anatomy);
  std::vector<Narrowing> found;
  std::vector<bool> is_taken(anatomy.arteries.size());
  std::vector<std::pair<int, double>> origins{{anatomy.inlet_node, 0}};  // nodes, and the radius that feeds each
  for (std::size_t n = 0; n < origins.size(); ++n) {
    const auto [node, feeding] = origins[n];
    for (const std::size_t first : junctions.at(node)) {
      if (is_taken[first]) continue;
      const std::vector<Passage> course =
          follow_vessel(Passage::from(node, first, anatomy), anatomy, junctions, is_taken);
      LumenProfile profile(course, feeding, anatomy);
      while (const std::optional<Narrowing> narrowing = profile.bridge_next()) found.push_back(*narrowing);
      for (const Passage& passage : course) {
        const Vessel& vessel = anatomy.arteries[passage.artery].vessel;
        origins.emplace_back(passage.exit(anatomy), passage.is_reversed ? vessel.radius_in : vessel.radius_out);
      }
    }
  }
  return found;
}

}  // namespace pulsemill::population
