#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "base/formula.hpp"
#include "simulation/columns.hpp"
#include "simulation/results.hpp"

namespace pulsemill::simulation {

/// A condition on the columns of a subject and on `subject`, its number.
class SubjectFilter {
 public:
  /// Throws InputError. The results must outlive it.
  SubjectFilter(std::string_view formula, const Results& results);

  struct Outcome {
    SubjectList passed;
    std::uint64_t unknown = 0;  ///< those for which the formula is NaN. They do not pass.
  };

  /// Of the subjects that are done.
  [[nodiscard]] Outcome apply() const;

 private:
  const Results& results_;
  std::vector<Column> columns_;  // the formula's variables after the first, which is the subject's number
  Formula formula_;
};

}  // namespace pulsemill::simulation
