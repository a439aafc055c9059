#pragma once

#include <sys/stat.h>

#include <cstddef>
#include <filesystem>
#include <istream>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>

#include "base/text/messages.hpp"

namespace pulsemill {

/// While it lives, it learns of every file that this thread reads as an input, so that no output replaces one: a config
/// may name tables, and a table recordings.
class Inputs {
 public:
  Inputs() : outer_(std::exchange(current_, this)) {}
  Inputs(const Inputs&) = delete;
  Inputs& operator=(const Inputs&) = delete;
  ~Inputs() { current_ = outer_; }

  static void note(const std::filesystem::path& path);
  /// By whatever path or link.
  static bool include(const std::filesystem::path& path);

 private:
  static inline thread_local Inputs* current_ = nullptr;
  Inputs* outer_;
  std::set<std::pair<dev_t, ino_t>> files_;
};

inline constexpr std::size_t max_file_bytes = std::size_t{256} << 20;

/// The bytes of a file or pipe. Throws InputError if it cannot be read or is larger than the limit.
std::string read_file(const std::filesystem::path& path, std::size_t max_bytes = max_file_bytes);

/// UTF-8 with "\n" line ends.
struct DecodedText {
  std::string text;
  std::size_t first_line = 1;
  bool is_guessed = false;  ///< it was not Unicode, and was taken for Windows-1252
};

/// From UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends. Throws InputError, naming `file`, if it is not text.
DecodedText decode_text(std::string_view bytes, const std::string& file);

/// The warning about a name from text whose code page was guessed.
std::string guessed_name_warning(const Origin& origin, std::string_view name);

/// Decodes a file of any length a megabyte or so at a time, in whole lines.
class TextPieces {
 public:
  /// The stream must outlive this object.
  TextPieces(std::istream& stream, std::string file, std::size_t piece_bytes = 1 << 20)
      : stream_(stream), file_(std::move(file)), piece_bytes_(piece_bytes) {}

  /// Nothing at the end. Throws InputError.
  std::optional<DecodedText> next();

 private:
  std::istream& stream_;
  std::string file_, unread_;
  std::size_t piece_bytes_;
  const char* encoding_ = nullptr;
  std::size_t line_ = 1;
};

/// The text of every file in configs/, by its path there: "pwdb.yaml", "tables/network-116.csv".
/// cmake/EmbedConfigs.cmake writes the definition.
const std::map<std::string_view, std::string_view>& built_in_files();

}  // namespace pulsemill
