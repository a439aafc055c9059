#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "base/subject_list.hpp"
#include "simulation/layout.hpp"

namespace pulsemill::simulation {

/// The rows of some subjects, whether they are in files or in memory.
struct Results {
  const Layout& layout;
  const SubjectList& subjects;
  std::span<const Status> status;
  std::function<std::vector<double>(const std::string& variable, Interval rows)>
      numbers;  ///< the last dimension fastest
  std::function<std::vector<std::string>(Interval rows)> failure_reasons;
};

}  // namespace pulsemill::simulation
