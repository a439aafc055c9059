/// @file
/// The arterial network that the solvers take: blood, segments, tube laws, stenoses and boundary conditions. All
/// quantities are in SI units.

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "solver/model/heart.hpp"
#include "solver/model/outlet.hpp"

namespace pulsemill::solver {

/// The properties of blood, as an incompressible Newtonian fluid.
struct Blood {
  double density = 0;        ///< ρ, kg/m³
  double viscosity = 0;      ///< dynamic viscosity μ, Pa·s
  double profile_order = 2;  ///< order ζ of the velocity profile; 2 is a parabola
  /// Momentum-flux (Coriolis) coefficient α, in the flux α·Q²/A; from 1 to 2. The total pressure is P + α·ρU²/2.
  double momentum_coefficient = 1;
};

/// A vessel's cross-section at the reference pressure P_d, where its area is A_d. With s = √A, it follows the
/// square-root tube law with a viscoelastic (Kelvin-Voigt) term:
///
///     P = P_d + β·(s − s_d) + 2γ·∂s/∂t        β = (4/3)√π·Eh/A_d        γ = Γ/A_d
struct Wall {
  double radius = 0;     ///< of the lumen, m
  double stiffness = 0;  ///< Eh, Young's modulus times wall thickness, Pa·m
  double viscosity = 0;  ///< wall viscosity Γ, kg/s; 0 for an elastic wall
};

/// A cross-section of the network.
struct Location {
  std::size_t segment = 0;  ///< index into Network::segments
  double fraction = 0;      ///< of the length, from `from_node`

  /// Whether both are the same place in the same segment.
  bool operator==(const Location&) const = default;
};

/// A stenosis that spans several segments. Each has a Stenosis for its part, with a share of the loss by its length.
struct LongStenosis {
  Location start;     ///< one end of the whole
  Location end;       ///< the other
  double length = 0;  ///< of the whole, m

  /// Whether two parts belong to the same whole.
  bool operator==(const LongStenosis&) const = default;
};

/// A rigid narrowing that takes the place of the vessel over its length (Young and Tsai 1973).
struct Stenosis {
  double start = 0;       ///< where it begins, as a fraction of the segment's length
  double end = 0;         ///< where it ends, as a fraction of the segment's length
  double area_ratio = 1;  ///< throat area over the healthy area at its middle, in (0, 1]; 1 is no narrowing
  std::optional<LongStenosis> part_of{};  ///< empty unless it goes on in another segment
};

/// Selects the Nektar1D-compatible wall coupling, which reproduces the published Pulse Wave Database, in a viscoelastic
/// segment. Its terms are placed and sized by the original artery, before any lesion or scaling, with a linear taper.
struct PublishedWall {
  double length = 0;        ///< of the original artery, m
  double radius_ratio = 1;  ///< its radius at `to_node` over that at `from_node`
};

/// The strain-stiffening tube law of Mynard and Smolich (2015). With b = 1 it is the square-root tube law of Wall,
/// and with b = −1 that of Olufsen (1999), which softens as it widens.
///
///     P_e = P_d + (β·s_d/b)·((s/s_d)^b − 1)        P = P_e + (2γ/β)·∂P_e/∂t
///
/// P_e is the elastic pressure. The squared wave speed is proportional to P_e − P_c, with b = 2ρc_d²/(P_d − P_c).
struct Stiffening {
  double exponent = 1;                      ///< b: 1 or more, or −1
  std::optional<double> collapse_pressure;  ///< P_c, Pa; if given, it sets b at each point instead, but never below 1
};

/// One artery. Flow is positive from `from_node` to `to_node`. Segments that share a node number meet there.
struct Segment {
  std::string name;                  ///< used in messages
  int from_node = 0;                 ///< node number at fraction 0 of the length
  int to_node = 0;                   ///< node number at fraction 1 of the length
  double length = 0;                 ///< length, m
  double reference_pressure = 0;     ///< P_d, at which `wall` gives the radius, Pa
  std::function<Wall(double)> wall;  ///< the cross-section at a fraction of the length; the mesh adapts to it
  std::vector<double> breaks;        ///< fractions where `wall` changes its form, such as the ends of an aneurysm
  std::vector<Stenosis> stenoses;    ///< narrowings, which must not overlap
  double profile_order = 0;          ///< ζ in this segment; 0 for that of the blood
  std::optional<PublishedWall> published_wall;  ///< empty for the standard wall coupling
  Stiffening stiffening{};                      ///< by default, the square-root tube law
  /// How far `from_node` and `to_node` lie below the inlet, m. Gravity acts where they differ. Every pressure that is
  /// given or returned is the one at its own place, an outlet's P_out too.
  std::array<double, 2> depths{};
};

/// A prescribed flow or pressure boundary condition, in addition to the main inflow. Its waveform is in
/// Inflow::port_waves. A flow may enter at any node. A pressure needs a free end, which may be the inlet.
struct Port {
  /// What is prescribed.
  enum class Kind : std::uint8_t {
    inflow,          ///< the flow into the network, m³/s
    inlet_pressure,  ///< the static pressure at an inlet, Pa
    outlet_pressure  ///< the static pressure at an outlet, Pa
  };
  int node = 0;              ///< node number
  Kind kind = Kind::inflow;  ///< what is prescribed there
};

/// What the segments that meet at a node have in common, besides flows that sum to zero.
enum class Junctions : std::uint8_t {
  total_pressure,  ///< no energy is lost there
  static_pressure  ///< as in svOneDSolver; a branch's kinetic energy is gained or lost there
};

/// An arterial network with its boundary conditions. It may have loops. validate() states what it must satisfy.
struct Network {
  Blood blood;                                      ///< the same in all segments
  std::vector<Segment> segments;                    ///< the arteries
  std::vector<Outlet> outlets;                      ///< the Windkessels at free ends
  int inlet_node = 1;                               ///< number of the node where Inflow::flow enters
  std::vector<Port> ports{};                        ///< further prescribed flows and pressures
  Junctions junctions = Junctions::total_pressure;  ///< the coupling condition at all junctions
};

/// What drives the network over one beat.
struct Inflow {
  double period = 0;                   ///< length of the beat, s
  std::function<double(double)> flow;  ///< m³/s, at a time in [0, period]; 0 if the inlet's pressure is prescribed
  /// One for each of Network::ports, m³/s or Pa; and after them the pressures that Myocardium::wave names, Pa.
  std::vector<std::function<double(double)>> port_waves{};
  std::optional<Ventricle> heart{};  ///< if given, it generates the inflow, and `flow` is a first guess
};

/// The acceleration g, m/s².
inline constexpr double gravity = 9.81;

/// The share by which a segment may be shorter than the way between its nodes, as positions are rounded.
inline constexpr double position_slack = 0.01;

/// The hydrostatic pressure ρg·d at a fraction of the segment, Pa.
double hydrostatic_pressure(const Segment& segment, const Blood& blood, double fraction);

/// The same by node number, of those nodes where it is not 0.
std::unordered_map<int, double> hydrostatic_pressures(const Network& network);

/// The reference area A_d = πr², m².
double lumen_area(const Wall& wall);

/// The local wave speed c_d = √(2Eh/(3ρr)) at the reference pressure, m/s.
double wave_speed(const Wall& wall, const Blood& blood);

/// The exponent b of the tube law at a cross-section of the segment.
double wall_exponent(const Segment& segment, const Wall& wall);

/// Whether the tube law takes this exponent b.
bool is_valid_wall_exponent(double exponent);

/// The radius ratio r/r_d at this elastic pressure in Pa, by the tube law: (1 + b·(P − P_d)/(2ρc_d²))^(1/b).
double widening_at(const Segment& segment, const Wall& wall, const Blood& blood, double pressure);

/// The local wave speed at the radius ratio `widening` = r/r_d: c_d·(r/r_d)^(b/2), m/s.
double widened_wave_speed(const Segment& segment, const Wall& wall, const Blood& blood, double widening);

/// The steady resistance of all the outlets in parallel, Pa·s/m³. Infinite if there is none.
double peripheral_resistance(const Network& network);

/// The summed reference area of the segments that meet at the inlet, m².
double inlet_area(const Network& network);

/// The stiffness Eh, in Pa·m, that gives the wave speed `speed` (m/s) to a vessel of this `radius` (m).
double stiffness_for_wave_speed(double speed, double radius, const Blood& blood);

/// The characteristic impedance ρc/A at the reference pressure, Pa·s/m³.
double characteristic_impedance(const Wall& wall, const Blood& blood);

/// The pressure of a vein that has `level` at the inlet's height, where a column of blood adds `head`, Pa. It is
/// assumed to collapse rather than suck, so a rise takes it no lower than 0.
double venous_pressure(double level, double head);

/// The time mean of Inflow::flow, m³/s.
double mean_flow(const Inflow& inflow);

/// The inlet's mean pressure in Pa for a mean inflow in m³/s, neglecting the vessels' own resistance and
/// Network::ports.
double estimate_mean_pressure(const Network& network, double mean_inflow);

/// The mean pressure in Pa, allowing for Network::ports, whose time means are `port_means`. Prescribed flows add to the
/// inflow. If any pressure is prescribed, the result is the mean of those pressures.
double estimate_mean_pressure(const Network& network, double mean_inflow, const std::vector<double>& port_means);

/// The time mean of each of Inflow::port_waves, m³/s or Pa.
std::vector<double> port_means(const Inflow& inflow);

/// Throws InvalidInput, naming the segment or node and the remedy, unless the network is one connected piece
/// of vessels with positive sizes, whose every free end is the inlet, or has one Outlet or Port.
void validate(const Network& network);

/// Throws InvalidInput unless this cross-section has a positive radius and stiffness, and a viscosity of 0 or more.
void validate(const Segment& segment, const Wall& wall);

}  // namespace pulsemill::solver
