#include "solver/numerics/lane_fourier.hpp"

#include <numbers>
#include <stdexcept>
#include <string>

namespace pulsemill::solver {

LaneFourier::LaneFourier(int length) : length_(length) {
  int left = length;
  for (const int radix : {5, 3, 4, 8}) {
    while (left % (radix * innermost) == 0 && !(radix == 4 && left == 8 * innermost)) {
      Stage& stage = stages_.emplace_back(Stage{radix, left / radix});
      for (int j = 1; j < stage.stride; ++j) {
        for (int p = 1; p < radix; ++p)
          stage.twiddles.emplace_back(std::polar(1.0, 2 * std::numbers::pi * j * p / left));
      }
      left /= radix;
    }
  }
  if (left != innermost) throw std::logic_error("there is no fast transform of length " + std::to_string(length));
}

}  // namespace pulsemill::solver
