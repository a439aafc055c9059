#pragma once

#include <string>

#include "base/text/messages.hpp"
#include "simulation/results.hpp"

/// What a user must be told of simulated subjects.
namespace pulsemill::simulation {

/// The discretisation error indicator above which waves are under-resolved, mmHg. The PWDB stays under a third of it.
inline constexpr double tolerable_roughness = 0.25;

/// What a subject that is done stores in place of a failure's reason, if its pressure falls to this, Pa.
std::string suction_note(double pressure, std::string segment);

/// A line for each failed subject, or for each kind of failure if there are more than `most_lines`.
std::string describe_failures(const Results& results, std::size_t most_lines);

/// Each reason to doubt subjects that are done.
Warnings check_quality(const Results& results);

}  // namespace pulsemill::simulation
