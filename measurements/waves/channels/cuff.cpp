#include "measurements/waves/channels/cuff.hpp"

#include <sstream>
#include <vector>

#include "base/text/number.hpp"
#include "base/text/words.hpp"

namespace pulsemill::measurements {

std::optional<CuffReading> parse_cuff(const std::string& text) {
  std::vector<double> levels;
  std::istringstream parts(text + "/");
  for (std::string part; std::getline(parts, part, '/');) {
    const std::optional<double> level = parse_number(trim(part));
    if (!level) return std::nullopt;
    levels.push_back(*level);
  }
  if (levels.size() == 2) return CuffReading{levels[0], levels[1]};
  if (levels.size() == 3) return CuffReading{levels[0], levels[1], levels[2]};
  return std::nullopt;
}

}  // namespace pulsemill::measurements
