#include "base/files/input.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <memory>
#include <sstream>

#include "base/text/messages.hpp"
#include "base/text/words.hpp"

namespace pulsemill {
namespace {

using namespace std::string_view_literals;

/// The encoding that a byte-order mark declares or, without one, that the zero bytes of the first letters show.
const char* encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() >= 4 && bytes[1] == 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes.size() >= 4 && bytes[0] == 0 && bytes[2] == 0) return "UTF-16BE";
  return "UTF-8";
}

void refuse_binary_formats(std::string_view bytes, const std::string& file) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError({file}, "this is a workbook or an archive, not text; save the sheet as CSV");
  }
  if (bytes.starts_with("\x1F\x8B")) throw InputError({file}, "this is compressed with gzip; unpack it first");
  for (const auto& [mark, kind] : {std::pair{"\x89HDF", "an HDF5"},
                                   {"MATLAB 5.0 MAT-file", "a MATLAB"},
                                   {"MATLAB 7.3 MAT-file", "a MATLAB"},
                                   {"\x93NUMPY", "a NumPy"},
                                   {"PAR1\x15", "a Parquet"}}) {
    if (bytes.starts_with(mark)) throw InputError({file}, std::string("this is ") + kind + " file; expected text");
  }
}

[[noreturn]] void refuse_unreadable(const std::string& file, int error) {
  throw InputError({file}, std::string("cannot read the file: ") + std::strerror(error));
}

/// The length of the text before its last line that has begun, or 0. A line's end may be several characters.
std::size_t whole_lines(std::string_view text) { return text.find_last_of("\r\n", text.find_last_not_of("\r\n")) + 1; }

}  // namespace

void Inputs::note(const std::filesystem::path& path) {
  struct stat file {};
  if (current_ != nullptr && stat(path.c_str(), &file) == 0) current_->files_.emplace(file.st_dev, file.st_ino);
}

bool Inputs::include(const std::filesystem::path& path) {
  struct stat file {};
  return current_ != nullptr && stat(path.c_str(), &file) == 0 && current_->files_.contains({file.st_dev, file.st_ino});
}

std::unique_ptr<std::istream> open_input(const std::filesystem::path& path) {
  Inputs::note(path);
  if (std::error_code absent; std::filesystem::is_directory(path, absent)) refuse_unreadable(path, EISDIR);
  auto stream = std::make_unique<std::ifstream>(path, std::ios::binary);
  if (!*stream) refuse_unreadable(path, errno);
  return stream;
}

std::string read_file(const std::filesystem::path& path, std::size_t max_bytes) {
  const auto check_size = [&](std::uintmax_t size) {
    if (size <= max_bytes) return;
    throw InputError({path}, "the file is larger than the limit of " + std::to_string(max_bytes >> 20) + " MiB");
  };
  const std::unique_ptr<std::istream> stream = open_input(path);
  std::error_code has_no_size;
  if (const auto size = std::filesystem::file_size(path, has_no_size); !has_no_size) check_size(size);

  std::string bytes;
  for (std::array<char, 1 << 16> block{}; *stream; check_size(bytes.size())) {
    bytes.append(block.data(), stream->read(block.data(), block.size()).gcount());
  }
  if (stream->bad()) refuse_unreadable(path, errno);
  return bytes;
}

void TextReader::use_encoding(const char* name) {
  iconv_t opened = iconv_open("UTF-8", encoding_ = name);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw InputError({file_}, std::string("this system cannot read ") + name + "; save the file as UTF-8");
  }
  converter_.reset(opened, iconv_close);
}

/// Returns false, and takes none of the bytes, if they are not in the encoding. Part of a character waits for the rest.
bool TextReader::convert() {
  const std::size_t had = text_.size();
  text_.resize(had + 3 * bytes_.size());
  char *in = bytes_.data(), *out = &text_[had];
  std::size_t in_left = bytes_.size(), out_left = 3 * bytes_.size();
  const bool is_sound =
      iconv(converter_.get(), &in, &in_left, &out, &out_left) != SIZE_MAX || (errno == EINVAL && stream_);
  text_.resize(text_.size() - out_left);
  if (is_sound) bytes_.erase(0, bytes_.size() - in_left);
  return is_sound;
}

Origin TextReader::place_of(std::string_view text_before) const {
  return {file_, line_ + std::ranges::count(text_before, '\n')};
}

void TextReader::read_more() {
  const std::size_t waiting = bytes_.size(), decoded = text_.size();
  bytes_.resize(waiting + piece_bytes_);
  if (stream_.read(&bytes_[waiting], piece_bytes_).bad()) refuse_unreadable(file_, errno);
  bytes_.resize(waiting + stream_.gcount());
  if (!converter_) {
    refuse_binary_formats(bytes_, file_);
    use_encoding(encoding_of(bytes_));
    may_guess_ = encoding_ == "UTF-8"sv && !bytes_.starts_with("\uFEFF");
  }
  if (convert()) return;

  const Origin fault = place_of(text_);
  const std::string expected = encoding_ + std::string(may_guess_ ? " text, nor Windows-1252" : " text");
  if (may_guess_) {  // for this piece alone
    text_.resize(decoded);
    use_encoding("WINDOWS-1252");
    if ((is_guessed_ = convert())) return use_encoding("UTF-8");
  }
  throw InputError(fault, "this is not " + expected + "; save it as UTF-8 (\"CSV UTF-8\" in a spreadsheet)");
}

std::optional<DecodedText> TextReader::next() {
  std::size_t length = 0;
  while (length == 0 && stream_) {
    if (text_.size() > max_file_bytes) throw InputError({file_, line_}, "this line is too long");
    const std::size_t searched = std::max<std::size_t>(text_.size(), 1) - 1;
    read_more();
    if (text_.find_first_of("\r\n", searched) == std::string::npos && stream_) continue;
    length = stream_ ? whole_lines(text_) : text_.size();
  }
  if (length == 0) return std::nullopt;

  std::string text = text_.substr(0, length);
  text_.erase(0, length);
  for (const auto& [from, to] : {std::pair{"\uFEFF", ""}, {"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}}) {
    if (text.find(from) != std::string::npos) text = replace_all(text, from, to);
  }
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  const auto binary =
      std::ranges::find_if(text, [](char byte) { return is_control(byte) && byte != '\n' && byte != '\t'; });
  if (binary != text.end()) {
    throw InputError(place_of({text.begin(), binary}),
                     "found the control character " + std::to_string(*binary) + "; expected text");
  }
  const std::size_t first_line = std::exchange(line_, place_of(text).line);
  return DecodedText{std::move(text), first_line};
}

std::string decode_text(std::string_view bytes, const std::string& file, Warnings& warnings) {
  std::istringstream stream{std::string(bytes)};
  TextReader reader(stream, file, bytes.size() + 1);
  std::string text = reader.next().value_or(DecodedText{}).text;
  if (reader.is_guessed()) {
    warnings.push_back(
        file + ": the file is not UTF-8, so it is read as Windows-1252; if a name comes out wrong, save it as UTF-8");
  }
  return text;
}

}  // namespace pulsemill
