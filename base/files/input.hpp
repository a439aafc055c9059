#pragma once

#include <sys/stat.h>

#include <cstddef>
#include <filesystem>
#include <istream>
#include <map>
#include <memory>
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

/// A file or a pipe, to be read as bytes. Throws InputError.
std::unique_ptr<std::istream> open_input(const std::filesystem::path& path);

/// All of its bytes. Throws InputError if it cannot be read or is larger than the limit.
std::string read_file(const std::filesystem::path& path, std::size_t max_bytes = max_file_bytes);

/// UTF-8 with "\n" line ends.
struct DecodedText {
  std::string text;
  std::size_t first_line = 1;
};

/// Decodes a stream of any length in pieces of whole lines: from UTF-8, UTF-16, UTF-32 or Windows-1252.
class TextReader {
 public:
  /// The stream must outlive this object.
  TextReader(std::istream& stream, std::string file, std::size_t piece_bytes = 1 << 20)
      : stream_(stream), file_(std::move(file)), piece_bytes_(piece_bytes) {}

  /// Nothing at the end. Throws InputError if it is not text.
  std::optional<DecodedText> next();

  /// Whether it was not Unicode, and was taken for Windows-1252.
  [[nodiscard]] bool is_guessed() const { return is_guessed_; }

 private:
  void read_more();
  void use_encoding(const char* name);
  bool convert();
  [[nodiscard]] Origin place_of(std::string_view text_before) const;

  std::istream& stream_;
  std::string file_;
  std::size_t piece_bytes_, line_ = 1;
  std::string bytes_, text_;  // not yet decoded, and not yet given out
  const char* encoding_ = nullptr;
  std::shared_ptr<void> converter_;
  bool may_guess_ = false, is_guessed_ = false;
};

/// The same for a whole file, with a warning if its encoding was guessed.
std::string decode_text(std::string_view bytes, const std::string& file, Warnings& warnings);

/// The text of every file in configs/, by its path there: "pwdb.yaml", "tables/network-116.csv".
/// cmake/EmbedConfigs.cmake writes the definition.
const std::map<std::string_view, std::string_view>& built_in_files();

}  // namespace pulsemill
