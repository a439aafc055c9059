#pragma once

#include "base/text/messages.hpp"
#include "population/anatomy/anatomy.hpp"
#include "population/model.hpp"

namespace pulsemill::io {

/// Values that are possible but far from any in a human, each with the slip of units that most often explains it.
/// The model is one subject made from the anatomy.
Warnings unit_warnings(const population::Anatomy& anatomy, const population::Model& model);

}  // namespace pulsemill::io
