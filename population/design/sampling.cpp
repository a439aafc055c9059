#include <algorithm>
#include <bit>
#include <boost/random/sobol.hpp>
#include <utility>

#include "population/design/point_set.hpp"
#include "population/design/random.hpp"

namespace pulsemill::population {
namespace {

/// The place of `index` in a random order of 0 … size − 1, found without the others. A Feistel network permutes the
/// numbers below a power of four; applying it until the result is in range permutes the range (Black and Rogaway 2002).
/// That ends at the latest when the cycle returns to `index`, and takes under four steps on average.
std::uint64_t shuffled(std::uint64_t index, std::uint64_t size, Random random) {
  constexpr int rounds = 6;
  const int half = (static_cast<int>(std::bit_width(size)) + 1) / 2;
  const std::uint64_t mask = (std::uint64_t{1} << half) - 1;
  do {
    std::uint64_t left = index >> half, right = index & mask;
    for (int round = 0; round < rounds; ++round) {
      left = std::exchange(right, left ^ (random.branch(round).branch(right).bits() & mask));
    }
    index = left << half | right;
  } while (index >= size);
  return index;
}

class Sampled final : public PointSet {
 public:
  Sampled(Sampling method, std::vector<SampledAxis> axes, std::uint64_t size, std::uint64_t seed)
      : method_(method), axes_(std::move(axes)), size_(size), sobol_(std::max<std::size_t>(axes_.size(), 1)) {
    for (const SampledAxis& axis : axes_) streams_.push_back(Random(seed).branch(axis.name));
  }

  [[nodiscard]] std::uint64_t size() const override { return size_; }

  [[nodiscard]] Point point(std::uint64_t index) const override {
    Point result = method_ == Sampling::sobol ? sobol_fractions(index) : random_fractions(index);
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
      result[axis] = axes_[axis].distribution.quantile(result[axis]);
    }
    return result;
  }

  [[nodiscard]] std::vector<Point> probe(const DesignProbe& request) const override {
    std::vector<Levels> levels;
    levels.reserve(axes_.size());
    for (const SampledAxis& axis : axes_) levels.push_back(axis.distribution.probed(request.tails));
    return survey_combinations(std::move(levels), request);
  }

 private:
  [[nodiscard]] Point random_fractions(std::uint64_t index) const {
    Point result;
    for (const Random& stream : streams_) {
      const double u = stream.branch(index).uniform();
      result.push_back(method_ == Sampling::random ? u : (shuffled(index, size_, stream.branch("strata")) + u) / size_);
    }
    return result;
  }

  /// Joe and Kuo's sequence. Each design factor gets a random digital shift, which keeps the sequence's balance.
  [[nodiscard]] Point sobol_fractions(std::uint64_t index) const {
    // Boost leaves out the first point, which is the origin.
    boost::random::sobol engine = sobol_;
    if (index > 1) engine.seed(index - 1);
    Point result;
    for (const Random& stream : streams_)
      result.push_back(Random::fraction((index > 0 ? engine() : 0) ^ stream.bits()));
    return result;
  }

  Sampling method_;
  std::vector<SampledAxis> axes_;
  std::vector<Random> streams_;
  std::uint64_t size_;
  boost::random::sobol sobol_;
};

}  // namespace

std::unique_ptr<PointSet> sampled(Sampling method, std::vector<SampledAxis> axes, std::uint64_t size,
                                  std::uint64_t seed) {
  return std::make_unique<Sampled>(method, std::move(axes), size, seed);
}

}  // namespace pulsemill::population
