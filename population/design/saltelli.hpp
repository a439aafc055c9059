#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "population/design/point_set.hpp"

namespace pulsemill::population {

/// The design of Saltelli et al. (2010) for Sobol indices. Each base point is a pair of independent draws A and B of
/// the k inputs. It gives k + 2 consecutive subjects: A, then A with each input in turn taken from B, and then B.
struct Saltelli {
  std::vector<std::size_t> inputs;  ///< the places of the design factors that vary
  std::uint64_t base_points = 0;

  [[nodiscard]] std::size_t subjects_each() const { return inputs.size() + 2; }
};

/// The design over those of these design factors that have more than one value. Throws InputError if none has.
Saltelli plan_saltelli(const std::vector<SampledAxis>& axes, std::uint64_t base_points);

/// Its points. A and B are the halves of one Sobol sequence, so more base points keep the earlier ones.
std::unique_ptr<PointSet> saltelli_points(const Saltelli& plan, std::vector<SampledAxis> axes, std::uint64_t seed);

}  // namespace pulsemill::population
