#pragma once

#include <string>
#include <vector>

#include "analysis/central/estimator.hpp"

/// The words of --model and --methods. Each parser throws std::invalid_argument for one that is wrong.
namespace pulsemill::app {

analysis::central::Model parse_model(const std::string& name);

/// At most one for each parameter.
std::vector<const analysis::central::Method*> parse_methods(const std::vector<std::string>& names);

/// Whether it can do without a pressure wave.
bool works_from_cuff(const analysis::central::Method& method);

/// The methods with their summaries, for --help.
std::string method_list();

}  // namespace pulsemill::app
