#include "io/network/wall.hpp"

#include <array>
#include <cstdint>
#include <numbers>

namespace pulsemill::io {
namespace {

enum class WallKind : std::uint8_t { thickness, thickness_law, wave_speed, wave_speed_law, stiffness_law, beta };

const std::vector<std::string>& kind_names() {
  static const std::vector<std::string> names{"thickness",      "thickness_law", "wave_speed",
                                              "wave_speed_law", "stiffness_law", "beta"};
  return names;
}

/// The properties that show which kind is meant.
constexpr std::array<std::pair<std::string_view, WallKind>, 10> signs{
    {{"thickness", WallKind::thickness},
     {"thickness_in", WallKind::thickness},
     {"thickness_out", WallKind::thickness},
     {"thickness_a", WallKind::thickness_law},
     {"wave_speed", WallKind::wave_speed},
     {"wave_speed_in", WallKind::wave_speed},
     {"wave_speed_out", WallKind::wave_speed},
     {"wave_speed_coefficient", WallKind::wave_speed_law},
     {"stiffness_k1", WallKind::stiffness_law},
     {"stiffness_k3", WallKind::stiffness_law}}};

std::optional<WallKind> kind_of(const SegmentProperties& properties, std::size_t row) {
  for (const bool own : {true, false}) {
    std::optional<WallKind> found;
    for (const auto& [property, kind] : signs) {
      if (!(own ? properties.in_row(row, property) : properties.in_section(property))) continue;
      if (found && found != kind) {
        properties.fail(row, "the wall is given both by " + kind_names()[static_cast<std::size_t>(*found)] +
                                 " and by " + kind_names()[static_cast<std::size_t>(kind)] +
                                 "; choose one with network.wall");
      }
      found = kind;
    }
    if (found) return found;
    if (own ? properties.in_row(row, "beta") : properties.in_section("beta")) return WallKind::beta;
  }
  return properties.in_row(row, "young_modulus") ? std::optional(WallKind::thickness) : std::nullopt;
}

/// Papers write P − P_d as β·(√A − √A_d), with β in Pa/m, or as that over A_d, with β = (4/3)√π·Eh in Pa·m. A column's
/// name cannot tell the two units apart, but their sizes do: the first is above 1e5 in any artery, the second below
/// 2e4.
population::WallLaw wall_of_beta(double beta) {
  constexpr double between = 5e4;
  if (beta > between) return population::BetaWall{beta};
  return population::ModulusWall{0.75 * std::numbers::inv_sqrtpi * beta, 1, 1};
}

}  // namespace

population::WallLaw read_wall(const SegmentProperties& properties, std::size_t row, const ConfigNode& chosen) {
  const auto kind = chosen ? static_cast<WallKind>(chosen.choice(kind_names())) : kind_of(properties, row);
  if (!kind) return population::AgeingWall{};
  const auto get = [&](std::string_view property) { return properties.get(row, property); };
  switch (*kind) {
    case WallKind::thickness: {
      const auto [in, out] = properties.ends(row, "thickness");
      return population::ModulusWall{get("young_modulus"), in, out};
    }
    case WallKind::thickness_law: {  // h/r = a·exp(b·r) + c·exp(d·r)
      const double modulus = get("young_modulus");
      return population::ExponentialWall{modulus * get("thickness_a"), get("thickness_b"), modulus * get("thickness_c"),
                                         get("thickness_d")};
    }
    case WallKind::wave_speed: {
      const auto [in, out] = properties.ends(row, "wave_speed");
      return population::WaveSpeedWall{in, out};
    }
    case WallKind::wave_speed_law:
      return population::PowerLawWall{get("wave_speed_coefficient"), get("wave_speed_exponent")};
    case WallKind::beta:
      return wall_of_beta(get("beta"));
    case WallKind::stiffness_law:
      break;
  }
  return population::ExponentialWall{get("stiffness_k1"), get("stiffness_k2"), get("stiffness_k3"), 0};
}

}  // namespace pulsemill::io
