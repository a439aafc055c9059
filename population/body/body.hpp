#pragma once

#include <optional>
#include <vector>

#include "population/anatomy/anatomy.hpp"
#include "population/body/heart.hpp"
#include "population/body/posture.hpp"
#include "solver/model/network.hpp"
#include "solver/model/regulation.hpp"

namespace pulsemill::population {

/// A fusiform aneurysm. With w = (1 − cos 2πξ)/2 along it, r = r₀ + (radius − r₀)·w and
/// Eh = Eh₀·(1 + (stiffness − 1)·w), where r₀ and Eh₀ are those of the healthy vessel.
struct Sac {
  double start = 0;      ///< fraction of the vessel's length; below 0 if it starts in another
  double end = 0;        ///< likewise, and may be above 1
  double radius = 0;     ///< m; 0 keeps the healthy one
  double stiffness = 1;  ///< factor on Eh at the widest point
};

/// One artery of one subject.
struct Branch {
  Vessel vessel;
  bool outlet_at_start = false;
  double stiffness = 1;  ///< factor on the Eh that the tube law gives
  double dilation = 1;   ///< factor on the radius that leaves the wave speed alone
  std::vector<Sac> sacs;
  std::vector<solver::Stenosis> stenoses;
  std::optional<solver::PublishedWall> published_wall;
  std::optional<solver::Regulation> regulation;  ///< but for its outlet's place
};

/// A subject in the making: the age model and the modifiers act on it, and it then becomes a solver::Network.
struct Body {
  solver::Blood blood;
  std::vector<Branch> branches;  ///< one for each artery of the anatomy
  Heart heart;
  Posture posture{};
};

/// The anatomy as it stands, without a heart.
Body unchanged_body(const Anatomy& anatomy);

/// Gives every artery the Nektar1D-compatible wall coupling of its present length and taper. Call it before any
/// modifier, so that a control is the healthy subject and a lesion moves no interface of the original mesh.
void give_published_walls(Body& body);

bool has_outlet(const Vessel& vessel);

/// The cross-section at a fraction of the length. The wall must not be an AgeingWall.
solver::Wall wall_at(const Branch& branch, const solver::Blood& blood, double fraction);

/// ρc/A at the outlet's end, Pa·s/m³.
double outlet_impedance(const Branch& branch, const solver::Blood& blood);

/// The branch's outlet, but for its node. It must have one, and not a BedOutlet.
solver::Outlet outlet_of(const Branch& branch, const solver::Blood& blood);

/// The conductance of its outlet to a steady flow, or 0 if it has none, m³/(Pa·s).
double outlet_conductance(const Branch& branch, const solver::Blood& blood);

/// As it lies level.
solver::Network to_network(const Body& body, const Anatomy& anatomy);

/// Of the outlets of that network.
std::vector<solver::Regulation> regulation_of(const Body& body);

}  // namespace pulsemill::population
