#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "base/subject_list.hpp"
#include "base/text/messages.hpp"
#include "simulation/layout.hpp"

/// What a user must be told of simulated subjects, whether they are in a file or in memory.
namespace pulsemill::simulation {

/// The discretisation error indicator above which waves are under-resolved, mmHg. The PWDB stays under a third of it.
inline constexpr double tolerable_roughness = 0.25;

/// What a subject that is done stores in place of a failure's reason, if its pressure falls to this, Pa.
std::string suction_note(double pressure, std::string segment);

/// The rows of some subjects.
struct Results {
  const Layout& layout;
  const SubjectList& subjects;
  std::span<const Status> status;
  std::function<std::vector<double>(const std::string& variable, Interval rows)> numbers;  ///< one for each row
  std::function<std::vector<std::string>(Interval rows)> failure_reasons;
};

/// A line for each failed subject, or for each kind of failure if there are more than `most_lines`.
std::string describe_failures(const Results& results, std::size_t most_lines);

/// Each reason to doubt subjects that are done.
Warnings check_quality(const Results& results);

}  // namespace pulsemill::simulation
