#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "analysis/plan/plan.hpp"
#include "base/yaml/config_node.hpp"
#include "io/config/analysis/sites.hpp"

namespace pulsemill::io {

/// Reads "SITE.INDEX", or the name of an index of the subject. Errors are `where`'s.
using TermReader = std::function<analysis::Term(const std::string& text, const ConfigNode& where)>;

/// Reads `analysis.indices` and `analysis.filters` into a plan whose other parts are set. An index may read any other,
/// wherever it is written: the plan lists each after those that it reads. What it returns reads further terms,
/// and adds their sites, as long as `sites` and `plan` last.
/// A formula may read the subjects' `inputs` too.
TermReader read_indices(const ConfigNode& analysis, SiteReader& sites, const std::vector<solver::Quantity>& inputs,
                        analysis::Plan& plan);

/// Reads `output.indices`, which chooses among the indices and filters of this plan. Nothing if it is absent.
/// `term` is the plan's reader.
std::optional<std::set<std::string>> read_chosen_indices(const ConfigNode& list, const TermReader& term,
                                                         const analysis::Plan& plan);

}  // namespace pulsemill::io
