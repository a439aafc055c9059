#pragma once

#include <functional>
#include <string>

#include "analysis/plan/plan.hpp"
#include "base/yaml/config_node.hpp"
#include "io/config/analysis/sites.hpp"

namespace pulsemill::io {

/// Reads "SITE.INDEX", or the name of an index of the subject. Errors are `where`'s.
using TermReader = std::function<analysis::Term(const std::string& text, const ConfigNode& where)>;

/// Reads `analysis.indices` and `analysis.filters` into a plan whose other parts are set. An index may read any other,
/// wherever it is written: the plan lists each after those that it reads. What it returns reads further terms,
/// and adds their sites, as long as `sites` and `plan` last.
TermReader read_indices(const ConfigNode& analysis, SiteReader& sites, analysis::Plan& plan);

}  // namespace pulsemill::io
