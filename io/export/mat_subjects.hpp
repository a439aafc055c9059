#pragma once

#include <vector>

#include "io/export/mat_fields.hpp"

namespace pulsemill::io::exporting::mat {

/// The fields of the struct `data` that follow its waves: `haemods`, `pw_inds` of these sites, `plausibility` and
/// `config`.
Fields subject_fields(const Source& source, const std::vector<Site>& sites);

}  // namespace pulsemill::io::exporting::mat
