#include "analysis/beat/summary.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "solver/numerics/instruction_set.hpp"

namespace pulsemill::analysis {
namespace {

// Compilers keep floating-point reductions in order, so the lanes are spelt out.
constexpr std::size_t lanes = 4;
using Lanes = double __attribute__((vector_size(lanes * sizeof(double))));

struct Running {
  Lanes min, max, sum;

  [[gnu::always_inline]] void add(const double* samples) {
    Lanes x;
    std::memcpy(&x, samples, sizeof x);
    min = min < x ? min : x;
    max = max > x ? max : x;
    sum += x;
  }
};

}  // namespace

Summary summarise(std::span<const double> x) {
  if (x.empty()) return {};
  return solver::vectorised([&] {
    const Lanes first = Lanes{} + x[0];
    Running even{first, first, Lanes{}}, odd = even;  // two, so that neither waits for its own last result
    std::size_t n = 0;
    for (; n + 2 * lanes <= x.size(); n += 2 * lanes) {
      even.add(&x[n]);
      odd.add(&x[n + lanes]);
    }
    double min = x[0], max = x[0], sum = 0;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      min = std::min({min, even.min[lane], odd.min[lane]});
      max = std::max({max, even.max[lane], odd.max[lane]});
      sum += even.sum[lane] + odd.sum[lane];
    }
    for (; n < x.size(); ++n) {
      min = std::min(min, x[n]);
      max = std::max(max, x[n]);
      sum += x[n];
    }
    return std::isnan(sum) ? Summary{} : Summary{min, max, sum / x.size()};
  });
}

std::size_t sample_of(std::span<const double> x, double value) {
  return solver::vectorised([&] {
    constexpr std::size_t stretch = 32;  // counting fills the vectors, and searching does not
    std::size_t n = 0;
    while (n + stretch <= x.size() && std::count(&x[n], &x[n] + stretch, value) == 0) n += stretch;
    const auto found = std::find(x.begin() + n, x.end(), value);
    return found == x.end() ? 0 : found - x.begin();
  });
}

}  // namespace pulsemill::analysis
