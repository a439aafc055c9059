#include "io/network/wall.hpp"

#include <array>
#include <cstdint>

namespace pulsemill::io {
namespace {

enum class Kind : std::uint8_t { thickness, thickness_law, wave_speed, wave_speed_law, stiffness_law };

const std::vector<std::string>& kind_names() {
  static const std::vector<std::string> names{"thickness", "thickness_law", "wave_speed", "wave_speed_law",
                                              "stiffness_law"};
  return names;
}

/// The properties that show which kind is meant.
constexpr std::array<std::pair<std::string_view, Kind>, 10> signs{{{"thickness", Kind::thickness},
                                                                   {"thickness_in", Kind::thickness},
                                                                   {"thickness_out", Kind::thickness},
                                                                   {"thickness_a", Kind::thickness_law},
                                                                   {"wave_speed", Kind::wave_speed},
                                                                   {"wave_speed_in", Kind::wave_speed},
                                                                   {"wave_speed_out", Kind::wave_speed},
                                                                   {"wave_speed_coefficient", Kind::wave_speed_law},
                                                                   {"stiffness_k1", Kind::stiffness_law},
                                                                   {"stiffness_k3", Kind::stiffness_law}}};

std::optional<Kind> kind_of(const SegmentProperties& properties, std::size_t row) {
  for (const bool own : {true, false}) {
    std::optional<Kind> found;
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
  }
  return properties.in_row(row, "young_modulus") ? std::optional(Kind::thickness) : std::nullopt;
}

}  // namespace

population::WallLaw read_wall(const SegmentProperties& properties, std::size_t row, const Node& chosen) {
  const auto kind = chosen ? static_cast<Kind>(chosen.choice(kind_names())) : kind_of(properties, row);
  if (!kind) return population::AgeingWall{};
  const auto get = [&](std::string_view property) { return properties.get(row, property); };
  switch (*kind) {
    case Kind::thickness: {
      const auto [in, out] = properties.ends(row, "thickness");
      return population::ModulusWall{get("young_modulus"), in, out};
    }
    case Kind::thickness_law: {  // h/r = a·exp(b·r) + c·exp(d·r)
      const double modulus = get("young_modulus");
      return population::ExponentialWall{modulus * get("thickness_a"), get("thickness_b"), modulus * get("thickness_c"),
                                         get("thickness_d")};
    }
    case Kind::wave_speed: {
      const auto [in, out] = properties.ends(row, "wave_speed");
      return population::WaveSpeedWall{in, out};
    }
    case Kind::wave_speed_law:
      return population::PowerLawWall{get("wave_speed_coefficient"), get("wave_speed_exponent")};
    case Kind::stiffness_law:
      break;
  }
  return population::ExponentialWall{get("stiffness_k1"), get("stiffness_k2"), get("stiffness_k3"), 0};
}

}  // namespace pulsemill::io
