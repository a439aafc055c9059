#pragma once

#include "base/yaml/yaml_value.hpp"
#include "population/anatomy.hpp"

namespace pulsemill::io {

/// The document with `fit.outlets` written out: for each outlet that it names, an unknown factor on the resistance and
/// a modifier that applies it. Entries of the same names that are already there stay.
YamlPointer with_outlet_unknowns(const YamlPointer& document, const population::Anatomy& anatomy);

}  // namespace pulsemill::io
