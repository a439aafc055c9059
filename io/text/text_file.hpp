#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace pulsemill::io {

inline constexpr std::size_t max_file_bytes = std::size_t{256} << 20;

/// The bytes of a file or pipe. Throws InputError if it cannot be read or is larger than the limit.
std::string read_file(const std::filesystem::path& path, std::size_t max_bytes = max_file_bytes);

/// UTF-8 with "\n" line ends, from UTF-8, UTF-16 or UTF-32 with any line ends.
/// Throws InputError, naming `file`, for anything else: a legacy code page cannot be told from another.
std::string decode_text(std::string_view bytes, const std::string& file);

}  // namespace pulsemill::io
