#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "solver/model/heart.hpp"
#include "solver/model/outlet.hpp"

namespace pulsemill::solver {

struct Blood {
  double density = 0;        ///< ρ, kg/m³
  double viscosity = 0;      ///< μ, Pa·s
  double profile_order = 2;  ///< ζ of the velocity profile; 2 is a parabola
};

/// A cross-section at the reference pressure. The wall law, with s = √A, is
/// P = P_d + β (s − s_d) + 2γ s_t,  β = (4/3)√π·Eh/A_d,  γ = Γ/A_d.
struct Wall {
  double radius = 0;     ///< m
  double stiffness = 0;  ///< Eh, Pa·m
  double viscosity = 0;  ///< Γ, kg/s; 0 for an elastic wall
};

/// A rigid narrowing that takes the place of the vessel over its length (Young and Tsai 1973).
struct Stenosis {
  double start = 0;       ///< fraction of the segment's length
  double end = 0;         ///< fraction of the segment's length
  double area_ratio = 1;  ///< throat area over the healthy area at its middle, in (0, 1]; at 1 there is no narrowing
};

/// Asks for the wall coupling of the published Pulse Wave Database in a viscous segment. The terms are placed and sized
/// by the artery as it was before any lesion or scaling, whose radius is linear along it.
struct PublishedWall {
  double length = 0;        ///< m
  double radius_ratio = 1;  ///< at `to_node` over that at `from_node`
};

/// The power law of Mynard and Smolich (2015) in place of the linear one, which is its b = 1:
///
///   P_e = P_d + (β·s_d/b)·((s/s_d)^b − 1)        P = P_e + (2γ/β)·∂P_e/∂t
///
/// The square of the wave speed is then in proportion to P_e − P_c, with b = 2ρc_d²/(P_d − P_c).
struct Stiffening {
  double exponent = 1;                      ///< b, 1 or more
  std::optional<double> collapse_pressure;  ///< P_c, Pa; if given, it sets b at each point instead, but never below 1
};

/// Flow is positive from `from_node` to `to_node`. Segments that share a node number meet there.
struct Segment {
  std::string name;
  int from_node = 0;
  int to_node = 0;
  double length = 0;                 ///< m
  double reference_pressure = 0;     ///< P_d, Pa
  std::function<Wall(double)> wall;  ///< of the fraction of the length; the mesh follows its variation
  std::vector<double> breaks;        ///< fractions where `wall` changes its form, such as the ends of an aneurysm
  std::vector<Stenosis> stenoses;    ///< must not overlap
  double profile_order = 0;          ///< ζ in this segment; 0 for that of the blood
  std::optional<PublishedWall> published_wall;  ///< without it, the equations are as stated
  Stiffening stiffening{};
};

/// A node where a wave is prescribed, beside the inflow. A port of static pressure needs a free end, and may be the
/// inlet.
struct Port {
  enum class Kind : std::uint8_t { inflow, inlet_pressure, outlet_pressure };
  int node = 0;
  Kind kind = Kind::inflow;
};

struct Network {
  Blood blood;
  std::vector<Segment> segments;
  std::vector<Outlet> outlets;
  int inlet_node = 1;
  std::vector<Port> ports{};
};

/// A cross-section of the network.
struct Location {
  std::size_t segment = 0;  ///< index into Network::segments
  double fraction = 0;      ///< of the length, from `from_node`
};

/// What drives the network over one beat.
struct Inflow {
  double period = 0;                   ///< s
  std::function<double(double)> flow;  ///< m³/s, of the time in [0, period]; 0 at a port of pressure
  std::vector<std::function<double(double)>> port_waves{};  ///< likewise, m³/s or Pa, for each of Network::ports
  std::optional<Ventricle> heart{};                         ///< if it makes the flow, `flow` is only a first guess
};

/// A_d = πr², m².
double lumen_area(const Wall& wall);

/// c = √(2Eh/(3ρr)) at the reference pressure, m/s.
double wave_speed(const Wall& wall, const Blood& blood);

/// b at a cross-section of the segment.
double wall_exponent(const Segment& segment, const Wall& wall);

/// r/r_d at this elastic pressure, by the segment's wall law: (1 + b·(P − P_d)/(2ρc_d²))^(1/b).
double widening_at(const Segment& segment, const Wall& wall, const Blood& blood, double pressure);

/// The wave speed at that widening: c_d·(r/r_d)^(b/2), m/s.
double widened_wave_speed(const Segment& segment, const Wall& wall, const Blood& blood, double widening);

/// R1 + R2 of all the outlets in parallel, Pa·s/m³. Infinite if there is none.
double peripheral_resistance(const Network& network);

/// The reference lumen of the segments that meet at the inlet, m².
double inlet_area(const Network& network);

/// The Eh that gives a vessel of this radius this wave speed, Pa·m.
double stiffness_for_wave_speed(double speed, double radius, const Blood& blood);

/// ρc/A at the reference pressure, Pa·s/m³.
double characteristic_impedance(const Wall& wall, const Blood& blood);

/// The time mean of the inflow, m³/s.
double mean_flow(const Inflow& inflow);

/// The mean pressure if the vessels had no resistance of their own and there were no ports, Pa.
double estimate_mean_pressure(const Network& network, double mean_inflow);

/// The same with the time mean of each port's wave. Ports of pressure then fix it.
double estimate_mean_pressure(const Network& network, double mean_inflow, const std::vector<double>& port_means);
std::vector<double> port_means(const Inflow& inflow);

/// Throws InvalidInput, naming the segment or node and the remedy, unless the network is one connected piece
/// of vessels with positive sizes, whose every free end is the inlet, or has one outlet or port.
void validate(const Network& network);

/// The same for one cross-section of a segment.
void validate(const Segment& segment, const Wall& wall);

}  // namespace pulsemill::solver
