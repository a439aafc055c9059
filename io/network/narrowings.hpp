#pragma once

#include <string>

#include "base/text/messages.hpp"
#include "population/anatomy/narrowings.hpp"

namespace pulsemill::io {

/// "78 % by area in 'lad_2'".
std::string describe(const population::Narrowing& narrowing, const population::Anatomy& anatomy);

/// The modifier that stands for it, in YAML.
std::string modifier_of(const population::Narrowing& narrowing, const population::Anatomy& anatomy);

/// Of the narrowings that are only in a table's radii.
Warnings narrowing_warnings(population::Anatomy anatomy);

}  // namespace pulsemill::io
