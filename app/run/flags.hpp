#pragma once

#include <string_view>

#include "base/subject_list.hpp"

/// The values of `run`'s flags. Each throws std::invalid_argument for text that it cannot use.
namespace pulsemill::app {

/// The part of `selection` that --shard I/N names.
SubjectList parse_shard(std::string_view text, const SubjectList& selection);

/// Seconds, from "90", "90s", "30m", "12h", "2d" or "12:00:00".
double parse_time_limit(std::string_view text);

}  // namespace pulsemill::app
