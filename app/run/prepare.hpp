#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "io/database/identity.hpp"
#include "io/database/reader.hpp"
#include "io/database/schema.hpp"

namespace pulsemill::app {

/// Creates the database of a run, or checks that the one there belongs to it, and returns the status of each row.
/// Either way its disk space is then reserved. A file of another run is left alone, and is InputError.
/// One of a smaller sample is grown, for as long as `may_go_on` says. Not collective. Hold the OutputLock.
std::vector<io::Status> prepare_database(const std::filesystem::path& path, io::Schema schema,
                                         const io::Identity& identity, bool overwrite,
                                         const std::function<bool()>& may_go_on);

/// Throws as `prepare_database` would for a file of another run, but changes nothing and needs no lock.
void check_output(const std::filesystem::path& path, const io::Schema& schema, const io::Identity& identity);

/// Throws InputError, with the remedy, if rows cannot be written to this file.
void require_resumable(const io::Reader& file);

}  // namespace pulsemill::app
