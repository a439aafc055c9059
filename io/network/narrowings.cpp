#include "io/network/narrowings.hpp"

#include <fmt/format.h>

#include <span>

#include "base/text/words.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::io {

std::string describe(const population::Narrowing& narrowing, const population::Anatomy& anatomy) {
  const auto name = [&](std::size_t i) { return quote(anatomy.arteries[i].name); };
  return fmt::format("{:.0f} % by area in {}{}", 100 * (1 - narrowing.area_ratio), name(narrowing.arteries.front()),
                     narrowing.arteries.size() > 1 ? " to " + name(narrowing.arteries.back()) : "");
}

std::string modifier_of(const population::Narrowing& narrowing, const population::Anatomy& anatomy) {
  std::vector<std::string> numbers;
  double whole = 0;
  for (const std::size_t i : narrowing.arteries) {
    numbers.push_back(std::to_string(anatomy.arteries[i].number));
    whole += anatomy.arteries[i].vessel.length;
  }
  // A little short of its segments' ends, so that rounding cannot take it past them.
  const double room = 2 * std::min(narrowing.position, 1 - narrowing.position) * whole - 2e-4 * whole;
  return fmt::format(
      "{{kind: stenosis, segments: [{}], position: {:.5f}, length_mm: {:.5g}, area_severity_percent: {:.4g}}}",
      join(numbers), narrowing.position, std::min(narrowing.length, room) / units::mm,
      std::min(100 * (1 - narrowing.area_ratio), 99.99));
}

Warnings narrowing_warnings(population::Anatomy anatomy) {
  constexpr std::size_t most_told = 10;
  const std::vector<population::Narrowing> found = population::bridge_narrowings(anatomy);
  Warnings warnings;
  for (const population::Narrowing& narrowing : std::span(found).first(std::min(found.size(), most_told))) {
    warnings.push_back(
        "there is a narrowing of " + describe(narrowing, anatomy) +
        " that is only in the radii. The flow will regain its pressure beyond it, as real flow does not, "
        "so the drop will be too small. Give the table the healthy radii, and add the modifier " +
        modifier_of(narrowing, anatomy));
  }
  if (found.size() > most_told)
    warnings.push_back("there are " + count_text(found.size() - most_told, "more narrowing") + " in the radii");
  return warnings;
}

}  // namespace pulsemill::io
