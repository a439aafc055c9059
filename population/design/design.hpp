#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "population/design/point_set.hpp"
#include "population/design/saltelli.hpp"
#include "solver/model/quantity.hpp"

namespace pulsemill::population {

/// Individuals, each simulated in every case or intervention (the key `conditions`) in turn. The first is the control.
class Design {
 public:
  /// `axes` are the design factors of the individuals, then those of the cases. There may be no cases (null).
  Design(std::vector<solver::Quantity> axes, std::unique_ptr<PointSet> individuals,
         std::unique_ptr<PointSet> conditions, std::optional<Saltelli> saltelli = std::nullopt);

  [[nodiscard]] const std::vector<solver::Quantity>& axes() const { return axes_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }

  /// How many subjects each individual gives.
  [[nodiscard]] std::uint64_t conditions() const { return conditions_->size(); }

  /// How the subjects are laid out, if this is a design for a sensitivity analysis.
  [[nodiscard]] const std::optional<Saltelli>& saltelli() const { return saltelli_; }

  /// `index` counts from 0.
  [[nodiscard]] Point point(std::uint64_t index) const;

  [[nodiscard]] std::vector<Point> probe(const DesignProbe& request) const;

 private:
  std::vector<solver::Quantity> axes_;
  std::unique_ptr<PointSet> individuals_, conditions_;
  std::uint64_t size_;
  std::optional<Saltelli> saltelli_;
};

}  // namespace pulsemill::population
