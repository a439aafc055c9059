#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

/// The one rule for every output of every command:
///   - a symbolic link is followed, even if its target is not there yet;
///   - /dev/stdout and its like, a pipe and a device are streams, which are written to and never replaced;
///   - a database or a read-only file is replaced only on request, and one of the command's Inputs never.
namespace pulsemill::io {

/// Where the links at the end of a path lead. They are not followed into an open descriptor.
std::filesystem::path link_target(const std::filesystem::path& path);

/// The open descriptor that a path such as /dev/stdout or /dev/fd/3 stands for.
std::optional<int> descriptor_named(const std::filesystem::path& path);

bool is_stream(const std::filesystem::path& path);

/// Whether this is a file in HDF5: a database of ours, whole or damaged, or someone else's.
bool is_database(const std::filesystem::path& path);

/// Throws std::invalid_argument for a folder or a stream, which cannot hold a database.
void require_file_name(const std::filesystem::path& output);

/// Throws unless the rule lets this output be written. Changes nothing, so call it before any long work.
void require_replaceable(const std::filesystem::path& output, bool overwrite);

/// Writes a whole output under the rule. A file takes its name only when it is whole.
void write_output(const std::filesystem::path& output, std::string_view contents, bool overwrite);

/// Makes an output folder, or the one that its link leads to, unless it is there.
void make_folder(const std::filesystem::path& folder);

/// Throws std::invalid_argument if both name one file, by whatever path or link.
void refuse_to_replace(const std::filesystem::path& input, const std::filesystem::path& output);

}  // namespace pulsemill::io
