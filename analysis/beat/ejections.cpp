#include "analysis/beat/ejections.hpp"

#include <algorithm>
#include <cstddef>

namespace pulsemill::analysis {

int count_ejections(std::span<const double> flow, double floor) {
  constexpr double falls_to = 0.2, rises_to = 0.6;
  const std::size_t peak = std::ranges::max_element(flow) - flow.begin();
  const double height = flow[peak] - floor;
  int count = 0;
  bool is_ejecting = true;
  for (std::size_t n = 1; n <= flow.size(); ++n) {
    const bool was_ejecting = is_ejecting;
    is_ejecting = flow[(peak + n) % flow.size()] - floor > (was_ejecting ? falls_to : rises_to) * height;
    if (is_ejecting && !was_ejecting) ++count;
  }
  return count;
}

}  // namespace pulsemill::analysis
