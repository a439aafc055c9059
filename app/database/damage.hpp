#pragma once

#include <functional>
#include <string>
#include <vector>

#include "app/console/progress.hpp"
#include "io/database/shards.hpp"

namespace pulsemill::app {

/// Which of these subjects' rows are damaged. `meanwhile` is called every few megabytes.
SubjectList check_rows(const io::Reader& file, const SubjectList& subjects, Progress& progress,
                       const std::function<void()>& meanwhile = {});

/// The same in every file, with progress on standard error: a `describe_damage` for each that has any.
std::vector<std::string> check_rows(const io::Shards& database, const SubjectList& subjects,
                                    const std::function<void()>& meanwhile = {});

/// Throws std::runtime_error if any is damaged. The message ends with `consequence`.
void require_sound(const io::Shards& database, const SubjectList& subjects, const std::string& consequence,
                   const std::function<void()>& meanwhile = {});

/// Names what a file lacks that `has_lost_variables`.
std::string describe_loss(const io::Reader& file);

/// "2 rows of FILE differ from their checksums: subjects 3,7", and what to do about it.
std::string describe_damage(const io::Reader& file, const SubjectList& damaged);

}  // namespace pulsemill::app
