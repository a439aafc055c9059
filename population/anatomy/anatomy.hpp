#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "population/anatomy/outlet.hpp"
#include "solver/model/network.hpp"

namespace pulsemill::population {

/// Left to the age model, which also sets the vessel's wall viscosity and reference pressure.
struct AgeingWall {};

/// Eh, with the thickness linear along the vessel.
struct ModulusWall {
  double modulus = 0;        ///< E, Pa
  double thickness_in = 0;   ///< m
  double thickness_out = 0;  ///< m
};

/// The wave speed at the reference pressure, linear along the vessel.
struct WaveSpeedWall {
  double speed_in = 0;   ///< m/s
  double speed_out = 0;  ///< m/s
};

/// c = coefficient/D^exponent, with the local diameter D in mm and c in m/s.
struct PowerLawWall {
  double coefficient = 0;
  double exponent = 0;
};

/// Eh/r = k1·exp(k2·r) + k3·exp(k4·r) at the local radius r. With k4 = 0 it is Olufsen's law; with k1 and k3 multiples
/// of the modulus, it is a wall whose thickness follows the radius.
struct ExponentialWall {
  double k1 = 0;  ///< Pa
  double k2 = 0;  ///< 1/m
  double k3 = 0;  ///< Pa
  double k4 = 0;  ///< 1/m
};

/// The β of P = P_d + β·(√A − √A_d), the same all along the vessel.
struct BetaWall {
  double beta = 0;  ///< Pa/m
};

using WallLaw = std::variant<AgeingWall, ModulusWall, WaveSpeedWall, PowerLawWall, ExponentialWall, BetaWall>;

/// Γ = constant + over_radius/r.
struct WallViscosity {
  double constant = 0;     ///< kg/s
  double over_radius = 0;  ///< kg·m/s
};

/// What may differ between subjects in one artery.
struct Vessel {
  double length = 0;              ///< m
  double radius_in = 0;           ///< m, at the reference pressure; the radius is linear along the vessel
  double radius_out = 0;          ///< m
  double reference_pressure = 0;  ///< Pa
  WallLaw wall;
  WallViscosity viscosity;
  solver::Stiffening stiffening;
  OutletLaw outlet;             ///< at whichever end is free
  double outflow_pressure = 0;  ///< Pa, beyond the outlet
  double profile_order = 0;     ///< ζ of the velocity profile; 0 takes that of the blood
};

/// The ends of an artery whose radius grows with age.
enum class Widens : std::uint8_t { neither, inlet, outlet, both };

/// x, y and z, m. For a posture, z runs towards the head and x across the body.
using Position = std::array<double, 3>;

inline double distance(const Position& a, const Position& b) {
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

struct Artery {
  int number = 0;
  std::string name;
  std::vector<std::string> groups;
  int from_node = 0;
  int to_node = 0;
  Widens widens = Widens::neither;
  std::string bed;  ///< the vascular bed that its outlet feeds; may be empty
  Vessel vessel;
  std::optional<std::array<Position, 2>> ends{};  ///< where it starts and ends; all arteries have them, or none
};

/// The standard wall coupling (`stated`: the paper's equations), or the Nektar1D-compatible one (`published`).
enum class WallCoupling : std::uint8_t { stated, published };

/// A network as its table describes it. Arteries keep their order in every subject's solver::Network.
struct Anatomy {
  solver::Blood blood;
  std::vector<Artery> arteries;
  int inlet_node = 1;
  std::vector<solver::Port> ports;
  WallCoupling wall_coupling = WallCoupling::stated;
  solver::Junctions junctions = solver::Junctions::total_pressure;
  std::array<std::optional<Position>, 2> shoulders{};  ///< the right one and the left
};

/// The indices of the arteries that a word stands for: a number, a name or a group, in that order of preference, or
/// "all". Letter case does not matter. Empty if there is none.
std::vector<std::size_t> select_arteries(const Anatomy& anatomy, std::string_view word);

/// The indices of the arteries that meet at each node.
std::map<int, std::vector<std::size_t>> arteries_at_nodes(const Anatomy& anatomy);

/// An artery as a step of a course through the network.
struct Passage {
  std::size_t artery = 0;
  bool is_reversed = false;  ///< whether it is entered at its `to_node`

  static Passage from(int node, std::size_t artery, const Anatomy& anatomy) {
    return {artery, anatomy.arteries[artery].from_node != node};
  }
  [[nodiscard]] Passage back() const { return {artery, !is_reversed}; }
  [[nodiscard]] int exit(const Anatomy& anatomy) const {
    return is_reversed ? anatomy.arteries[artery].from_node : anatomy.arteries[artery].to_node;
  }
};

/// The names and groups, for a suggestion.
std::vector<std::string> artery_words(const Anatomy& anatomy);

}  // namespace pulsemill::population
