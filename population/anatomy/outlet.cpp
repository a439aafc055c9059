#include "population/anatomy/outlet.hpp"

#include <algorithm>
#include <stdexcept>

#include "base/cases.hpp"

namespace pulsemill::population {

solver::Outlet to_outlet(const OutletLaw& law, const VesselEnd& end) {
  const auto unsized = []() -> solver::Outlet { throw std::logic_error("the vessel has no outlet, or not yet"); };
  return std::visit(Cases{[&](NoOutlet) { return unsized(); }, [&](BedOutlet) { return unsized(); },
                          [&](const WindkesselOutlet& given) {
                            return solver::Outlet{0, given.r1, given.r2, given.compliance, end.outflow_pressure};
                          },
                          [&](const MatchedOutlet& given) {
                            const double r1 = std::min(end.impedance(), given.max_share * given.resistance);
                            return solver::Outlet{0, r1, given.resistance - r1, given.compliance, end.outflow_pressure};
                          },
                          [&](const ReflectingOutlet& given) {
                            return solver::reflecting_outlet(0, end.impedance(), given.coefficient,
                                                             end.reference_pressure);
                          }},
                    law);
}

std::optional<OutletLaw> scaled(const OutletLaw& law, OutletFactors by) {
  using Result = std::optional<OutletLaw>;
  return std::visit(
      Cases{[](NoOutlet) { return Result(); }, [](BedOutlet) { return Result(); },
            [](ReflectingOutlet) { return Result(); },
            [&](const WindkesselOutlet& given) -> Result {
              return WindkesselOutlet{given.r1 * by.resistance * by.r1, given.r2 * by.resistance,
                                      given.compliance * by.compliance};
            },
            [&](const MatchedOutlet& given) -> Result {
              if (by.r1 != 1) return std::nullopt;
              return MatchedOutlet{given.resistance * by.resistance, given.compliance * by.compliance, given.max_share};
            }},
      law);
}

bool has_resistance(const OutletLaw& law) { return scaled(law, {}).has_value(); }

}  // namespace pulsemill::population
