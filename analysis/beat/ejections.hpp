#pragma once

#include <span>

namespace pulsemill::analysis {

/// How often the flow rises from under a fifth of its peak to over three fifths, going once round its period. Both are
/// measured from `floor`.
int count_ejections(std::span<const double> flow, double floor = 0);

}  // namespace pulsemill::analysis
