#pragma once

#include <string>

#include "io/database/schema.hpp"

namespace pulsemill::app {

/// The attributes that say when, how and with what a file was made:
/// program_version, created, command, processor and libraries.
io::Attributes provenance();

/// "pulsemill 0.1.0 rather than 0.2.0", or the like for the processor or the libraries; empty if both files come from
/// the same.
std::string change_of_build(const io::Attributes& earlier, const io::Attributes& later);

/// Ends a warning of such a change.
inline constexpr const char* how_builds_differ =
    ". Between processors or libraries the waves differ in their last digits, but a fiducial point on a flat shoulder "
    "can then jump, and move an index such as AI by several points";

}  // namespace pulsemill::app
