#include "solver/numerics/lane_fourier.hpp"

#include <numbers>
#include <stdexcept>
#include <string>

namespace pulsemill::solver {

LaneFourier::LaneFourier(int length) : length_(length), roots_(length) {
  int stride = length;
  for (const int radix : {5, 3, 4, 8}) {
    while (stride % radix == 0 && stride > 1 && !(radix == 4 && stride == 8))
      stages_.push_back({radix, stride /= radix});
  }
  if (stride != 1) throw std::logic_error("there is no fast transform of length " + std::to_string(length));
  for (int n = 0; n < length; ++n) roots_[n] = std::polar(1.0, 2 * std::numbers::pi * n / length);
}

}  // namespace pulsemill::solver
