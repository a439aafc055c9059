#pragma once

#include <cstddef>
#include <string>

#include "io/database/reader.hpp"

namespace pulsemill::app {

/// A line for each failed subject, or for each kind of failure if there are more than `most_lines`.
std::string describe_failures(const io::Reader& file, std::size_t most_lines);

/// A line for each reason to doubt finished subjects: waves too sharp for the resolution, a pressure below 0, and those
/// of a fit.
std::string describe_doubts(const io::Reader& file);

}  // namespace pulsemill::app
