#pragma once

#include "analysis/plan/plan.hpp"
#include "base/yaml/config_node.hpp"
#include "base/yaml/yaml_value.hpp"
#include "population/anatomy/anatomy.hpp"
#include "simulation/fit/problem.hpp"

/// The key `fit.outlets`, which tunes a network's outlets.
namespace pulsemill::io {

/// The document with the parameters that it stands for, and the modifiers that apply them: a factor on the resistance
/// of each outlet that it names, and one on all their compliances. Entries of the same names that are already there
/// stay.
YamlPointer with_outlet_unknowns(const YamlPointer& document, const population::Anatomy& anatomy);

/// Keeps the split of the flow where a case has not measured it: the outlets beyond one measured flow, and those beyond
/// none, get one factor between them. A case that has measured only means leaves the compliance alone.
void tie_outlets(const ConfigNode& section, const population::Anatomy& anatomy, const analysis::Plan& plan,
                 simulation::fit::Problem& problem);

}  // namespace pulsemill::io
