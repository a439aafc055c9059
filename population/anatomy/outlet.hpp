#pragma once

#include <functional>
#include <optional>
#include <variant>

#include "solver/model/outlet.hpp"

/// The ways in which a network's table may give an outlet. Each needs its case in every function here to compile.
namespace pulsemill::population {

struct NoOutlet {};

/// Takes its share of the vascular bed that the artery names, as the age model sizes it.
struct BedOutlet {};

/// As solver::Outlet: r1 = 0 gives two elements, and r2 = 0 a plain resistance.
struct WindkesselOutlet {
  double r1 = 0;          ///< Pa·s/m³
  double r2 = 0;          ///< Pa·s/m³
  double compliance = 0;  ///< m³/Pa
};

/// A Windkessel with R1 = min(ρc/A, max_share·resistance) for each subject's own vessel, and R2 the rest.
struct MatchedOutlet {
  double resistance = 0;  ///< R1 + R2, Pa·s/m³
  double compliance = 0;  ///< m³/Pa
  double max_share = 1;
};

/// Reflects this share of a small wave, and rests at the vessel's reference pressure. 0 absorbs, and 1 is closed.
struct ReflectingOutlet {
  double coefficient = 0;
};

/// R_a, R_m and C_a are the Windkessel's.
struct CoronaryOutlet {
  WindkesselOutlet arterial;
  solver::Myocardium myocardium;
};

using OutletLaw = std::variant<NoOutlet, BedOutlet, WindkesselOutlet, MatchedOutlet, ReflectingOutlet, CoronaryOutlet>;

/// What an outlet takes from the vessel that ends in it.
struct VesselEnd {
  std::function<double()> impedance;  ///< ρc/A, Pa·s/m³; worked out only for those that need it
  double reference_pressure = 0;      ///< Pa
  double outflow_pressure = 0;        ///< Pa
};

/// The solver's outlet, but for its node. The law must be neither a NoOutlet nor a BedOutlet.
solver::Outlet to_outlet(const OutletLaw& law, const VesselEnd& end);

/// Whether it has a resistance of its own, which can be scaled or autoregulated.
bool has_resistance(const OutletLaw& law);

/// Whether it has a compliance above 0.
bool has_compliance(const OutletLaw& law);

struct OutletFactors {
  double resistance = 1, compliance = 1;
  double r1 = 1;  ///< on R1 alone
};

/// Nothing if it has no resistance, or no R1 of its own for a factor on that.
std::optional<OutletLaw> scaled(const OutletLaw& law, OutletFactors by);

}  // namespace pulsemill::population
