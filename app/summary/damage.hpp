#pragma once

#include <string>

#include "io/database/reader.hpp"

namespace pulsemill::app {

/// Which of these subjects' rows differ from their checksums, with progress on standard error.
io::SubjectList check_rows(const io::Reader& file, const io::SubjectList& subjects);

/// "2 rows of FILE differ from their checksums: subjects 3,7", and what to do about it.
std::string describe_damage(const io::Reader& file, const io::SubjectList& damaged);

}  // namespace pulsemill::app
