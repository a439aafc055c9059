#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "simulation/layout.hpp"

namespace pulsemill::simulation::sensitivity {

/// The subjects that give no value of an output. One of them costs its whole base point, so the indices then describe
/// only the part of the inputs' range where the output exists.
struct Gaps {
  std::uint64_t base_points = 0;                        ///< that are whole, and so are used
  std::uint64_t failed = 0, absent = 0, not_found = 0;  ///< subjects; the last are done, with NaN

  /// The output's SD over the whole base points, as a share of that over every A and B that has a value; and the
  /// difference of the two means, in that SD.
  double sd_ratio = 1, mean_shift = 0;

  /// The input whose change most often makes a value come or go, if any does.
  std::optional<std::size_t> driver;
};

class GapCounter {
 public:
  explicit GapCounter(std::size_t inputs) : flips_(inputs) {}

  /// The subjects of one base point, with NaN where there is no value. Returns whether it is whole.
  bool add(std::span<const Status> status, std::span<const double> outputs);

  /// Any of the design's subjects that were not added are absent.
  [[nodiscard]] Gaps result(std::uint64_t subjects) const;

 private:
  /// Welford's.
  struct Moments {
    double count = 0, mean = 0, squares = 0;
    void add(double value);
    [[nodiscard]] double sd() const;
  };

  Gaps gaps_;
  std::uint64_t finished_ = 0;
  Moments all_, kept_;
  std::vector<std::uint64_t> flips_;
};

}  // namespace pulsemill::simulation::sensitivity
