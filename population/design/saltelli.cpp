#include "population/design/saltelli.hpp"

#include <utility>

#include "base/text/messages.hpp"

namespace pulsemill::population {
namespace {

class SaltelliPoints final : public PointSet {
 public:
  SaltelliPoints(Saltelli plan, std::vector<SampledAxis> axes, std::uint64_t seed)
      : plan_(std::move(plan)), size_(count_product(plan_.base_points, plan_.subjects_each())) {
    std::vector<SampledAxis> twice;
    for (const char* half : {"", " of B"}) {
      for (const std::size_t input : plan_.inputs) twice.push_back({axes[input].name + half, axes[input].distribution});
    }
    pairs_ = sampled(Sampling::sobol, std::move(twice), plan_.base_points, seed);
    range_ = sampled(Sampling::random, std::move(axes), 1, seed);
    constants_ = range_->point(0);
  }

  [[nodiscard]] std::uint64_t size() const override { return size_; }

  [[nodiscard]] Point point(std::uint64_t index) const override {
    const std::size_t k = plan_.inputs.size(), place = index % plan_.subjects_each();
    const Point pair = pairs_->point(index / plan_.subjects_each());
    Point result = constants_;
    for (std::size_t i = 0; i < k; ++i) result[plan_.inputs[i]] = pair[place == i + 1 || place == k + 1 ? k + i : i];
    return result;
  }

  [[nodiscard]] std::vector<Point> probe(const DesignProbe& request) const override { return range_->probe(request); }

 private:
  Saltelli plan_;
  std::uint64_t size_;
  std::unique_ptr<PointSet> pairs_;
  std::unique_ptr<PointSet> range_;  // a plain sample, which spans what this design does
  Point constants_;
};

}  // namespace

Saltelli plan_saltelli(const std::vector<SampledAxis>& axes, std::uint64_t base_points) {
  Saltelli plan{.base_points = base_points};
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    const Distribution& distribution = axes[axis].distribution;
    if (!distribution.discrete || distribution.stated.size() > 1) plan.inputs.push_back(axis);
  }
  if (plan.inputs.empty()) {
    throw InputError("a sensitivity design needs a design factor that varies; give one under `axes` a distribution");
  }
  return plan;
}

std::unique_ptr<PointSet> saltelli_points(const Saltelli& plan, std::vector<SampledAxis> axes, std::uint64_t seed) {
  return std::make_unique<SaltelliPoints>(plan, std::move(axes), seed);
}

}  // namespace pulsemill::population
