#include "population/anatomy/outlet.hpp"

#include <algorithm>
#include <stdexcept>

#include "base/cases.hpp"

namespace pulsemill::population {
namespace {

WindkesselOutlet scaled_windkessel(const WindkesselOutlet& given, OutletFactors by) {
  return {given.r1 * by.resistance * by.r1, given.r2 * by.resistance, given.compliance * by.compliance};
}

}  // namespace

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
                          },
                          [&](const CoronaryOutlet& given) {
                            const auto [r1, r2, compliance] = given.arterial;
                            return solver::Outlet{0, r1, r2, compliance, end.outflow_pressure, given.myocardium};
                          }},
                    law);
}

std::optional<OutletLaw> scaled(const OutletLaw& law, OutletFactors by) {
  using Result = std::optional<OutletLaw>;
  return std::visit(
      Cases{[](NoOutlet) { return Result(); }, [](BedOutlet) { return Result(); },
            [](ReflectingOutlet) { return Result(); },
            [&](const WindkesselOutlet& given) -> Result { return scaled_windkessel(given, by); },
            [&](CoronaryOutlet given) -> Result {
              given.myocardium.venous_resistance *= by.resistance;
              given.myocardium.compliance *= by.compliance;
              return CoronaryOutlet{scaled_windkessel(given.arterial, by), given.myocardium};
            },
            [&](const MatchedOutlet& given) -> Result {
              if (by.r1 != 1) return std::nullopt;
              return MatchedOutlet{given.resistance * by.resistance, given.compliance * by.compliance, given.max_share};
            }},
      law);
}

bool has_resistance(const OutletLaw& law) { return scaled(law, {}).has_value(); }

bool has_compliance(const OutletLaw& law) {
  if (!has_resistance(law)) return std::holds_alternative<BedOutlet>(law);
  return solver::total_compliance(to_outlet(law, {[] { return 0.0; }})) > 0;
}

}  // namespace pulsemill::population
