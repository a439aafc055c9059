#include "analysis/indices/vessels.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "analysis/beat/summary.hpp"
#include "analysis/signals/site_waves.hpp"

namespace pulsemill::analysis {
namespace {

/// ∫f dx along a leg, f being of the fraction of its segment: Gauss's 4-point rule between the wall's breaks.
template <class Function>
double integrate(const solver::Segment& segment, const Leg& leg, const Function& f) {
  constexpr std::pair<double, double> gauss[] = {{0.0694318442029737, 0.1739274225687269},
                                                 {0.3300094782075719, 0.3260725774312731},
                                                 {0.6699905217924281, 0.3260725774312731},
                                                 {0.9305681557970263, 0.1739274225687269}};
  const auto [first, last] = std::minmax({leg.at(0).fraction, leg.at(1).fraction});
  double sum = 0;
  for (double start = first; start < last;) {
    double end = last;
    for (const double mark : segment.breaks) {
      if (mark > start) end = std::min(end, mark);
    }
    for (const auto& [place, weight] : gauss) sum += weight * (end - start) * f(start + place * (end - start));
    start = end;
  }
  return sum * segment.length;
}

}  // namespace

void add_network_totals(Columns& columns, const solver::Network& network) {
  double peripheral = 0, weighted = 0, arterial = 0;
  for (const solver::Outlet& outlet : network.outlets) {
    peripheral += solver::total_compliance(outlet);
    weighted += solver::weighted_compliance(outlet);
  }
  for (const solver::Segment& segment : network.segments) {
    // A/(ρc²) = 3πr³/(2Eh)
    arterial += integrate(segment, Leg{}, [&](double fraction) {
      const solver::Wall wall = segment.wall(fraction);
      return 1.5 * std::numbers::pi * wall.radius * wall.radius * wall.radius / wall.stiffness;
    });
  }
  double resistance = solver::peripheral_resistance(network);
  if (std::isinf(resistance)) resistance = not_found;
  columns.add("peripheral_resistance", "Pa s/m^3", "resistance of the outlets in parallel", resistance);
  columns.add("peripheral_compliance", "m^3/Pa", "sum of the outlets' compliances", peripheral);
  columns.add("peripheral_compliance_weighted", "m^3/Pa", "sum of the outlets' C R2/(R1 + R2)", weighted);
  columns.add("arterial_compliance", "m^3/Pa", "compliance of the vessels", arterial);
  columns.add("total_compliance", "m^3/Pa", "arterial plus weighted peripheral compliance", arterial + weighted);
  columns.add("time_constant", "s", "peripheral resistance times total compliance", resistance * (arterial + weighted));
}

double length_of(const solver::Network& network, std::span<const Leg> legs) {
  double length = 0;
  for (const Leg& leg : legs) length += (leg.end - leg.start) * network.segments[leg.step.segment].length;
  return length;
}

double travel_time(const solver::Network& network, const Leg& leg) {
  const solver::Segment& segment = network.segments[leg.step.segment];
  return integrate(segment, leg,
                   [&](double fraction) { return 1 / solver::wave_speed(segment.wall(fraction), network.blood); });
}

double diastolic_speed_integral(const solver::Network& network, const solver::PeriodicSolution& solution,
                                const Leg& leg) {
  const solver::Segment& segment = network.segments[leg.step.segment];
  const std::vector<double> entry = solution.area(Leg{leg.step}.at(0));
  const double diastole = lowest_sample(std::span(entry).first(solution.beat_samples())) / solution.sample_rate();
  return integrate(segment, leg, [&](double fraction) {
    const solver::Wall wall = segment.wall(fraction);
    // A throat is rigid, and says nothing of the wall.
    if (in_stenosis(segment, fraction)) return solver::wave_speed(wall, network.blood);
    const double area = solution.area_at({leg.step.segment, fraction}, diastole);
    return solver::widened_wave_speed(segment, wall, network.blood, std::sqrt(area / solver::lumen_area(wall)));
  });
}

double diameter(const solver::Network& network, const solver::PeriodicSolution& solution,
                std::span<const std::size_t> segments, bool at_peak) {
  const auto area = [&](solver::Location where) {
    return at_peak ? solution.peak_area(where) : solution.mean_area(where);
  };
  double sum = 0, length = 0;
  for (const std::size_t i : segments) {
    sum += network.segments[i].length * 2 * std::sqrt((area({i, 0}) + area({i, 1})) / 2 / std::numbers::pi);
    length += network.segments[i].length;
  }
  return sum / length;
}

double reflection_coefficient(const solver::Network& network, const Step& step) {
  const auto admittance = [&](const solver::Segment& segment, double fraction) {
    return 1 / solver::characteristic_impedance(segment.wall(fraction), network.blood);
  };
  const solver::Segment& parent = network.segments[step.segment];
  const int node = far_node(network, step);
  double all = 0;
  for (const solver::Segment& segment : network.segments) {
    if (segment.from_node == node) all += admittance(segment, 0);
    if (segment.to_node == node) all += admittance(segment, 1);
  }
  return 2 * admittance(parent, share_before(step, 1)) / all - 1;
}

}  // namespace pulsemill::analysis
