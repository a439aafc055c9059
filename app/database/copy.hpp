#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "app/database/open.hpp"
#include "io/database/copy.hpp"

namespace pulsemill::app {

/// Warns that a copy of this file will lack what other tools have added to it.
void warn_of_additions(const io::Reader& file);

/// Whether there is something at `path` to lose. An empty file, as mktemp leaves, is not.
bool holds_data(const std::filesystem::path& path);

/// Throws unless a new database may be written here. Hold the output's lock.
void require_new_output(const std::filesystem::path& output, bool overwrite);

/// Runs a copy with progress on standard error, under a label such as "Merging", and warns of the damaged rows that it
/// passed over. Returns false if it stopped at a checkpoint, for a signal or since `may_go_on` said so.
bool run_copy(io::DatabaseCopy& copy, const io::Shards& input, const std::string& label,
              const std::function<bool()>& may_go_on = {});

/// Says how to resume such a copy, and returns the exit status.
int report_stopped_copy(const io::DatabaseCopy& copy);

}  // namespace pulsemill::app
