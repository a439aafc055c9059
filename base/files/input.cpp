#include "base/files/input.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <memory>

#include "base/text/messages.hpp"
#include "base/text/words.hpp"

namespace pulsemill {
namespace {

using namespace std::string_view_literals;

constexpr const char* windows_1252 = "WINDOWS-1252";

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
  if (bytes.starts_with("\x89HDF")) throw InputError({file}, "this is an HDF5 file; expected text");
}

Origin place_of(std::string_view text, std::size_t position, const Origin& start) {
  return {start.file, start.line + std::count(text.begin(), text.begin() + position, '\n')};
}

/// Returns whether all of it could be converted. `text` has what could.
bool to_utf8(std::string_view bytes, const char* encoding, const std::string& file, std::string& text) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw InputError({file}, std::string("this system cannot read ") + encoding + "; save the file as UTF-8");
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  text.resize(std::string_view(encoding) == windows_1252 ? 3 * bytes.size() : bytes.size() + bytes.size() / 2);
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it
  char* out = text.data();
  std::size_t in_left = bytes.size(), out_left = text.size();
  const bool converted = iconv(converter.get(), &in, &in_left, &out, &out_left) != static_cast<std::size_t>(-1);
  text.resize(text.size() - out_left);
  return converted;
}

DecodedText decode(std::string_view bytes, const char* encoding, const Origin& start) {
  DecodedText decoded{.first_line = start.line};
  std::string& text = decoded.text;
  if (!to_utf8(bytes, encoding, start.file, text)) {
    const Origin fault = place_of(text, text.size(), start);
    decoded.is_guessed = encoding == "UTF-8"sv && !bytes.starts_with("\uFEFF");
    if (!decoded.is_guessed || !to_utf8(bytes, windows_1252, start.file, text)) {
      throw InputError(fault, std::string("this is not ") + encoding + " text" +
                                  (decoded.is_guessed ? ", nor Windows-1252" : "") +
                                  "; save it as UTF-8 (\"CSV UTF-8\" in a spreadsheet)");
    }
  }
  text = replace_all(text, "\uFEFF", "");
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  if (text.find('\r') != std::string::npos) {
    text = replace_all(replace_all(text, "\r\r\n", "\n"), "\r\n", "\n");
    std::replace(text.begin(), text.end(), '\r', '\n');
  }
  const auto binary = std::find_if(text.begin(), text.end(),
                                   [](char byte) { return is_control(byte) && byte != '\n' && byte != '\t'; });
  if (binary != text.end()) {
    throw InputError(place_of(text, binary - text.begin(), start),
                     "found the control character " + std::to_string(*binary) + "; expected text");
  }
  return decoded;
}

/// The bytes up to the start of the last line that has begun, or 0. Lines that start before `from` are not looked at.
std::size_t whole_lines(std::string_view bytes, std::string_view encoding, std::size_t from) {
  const std::size_t width = encoding.starts_with("UTF-32") ? 4 : encoding.starts_with("UTF-16") ? 2 : 1;
  const auto is_line_end = [&](std::size_t at) {
    const std::string_view unit = bytes.substr(at, width);
    const char low = encoding.ends_with("BE") ? unit.back() : unit.front();
    return (low == '\n' || low == '\r') && std::cmp_equal(std::ranges::count(unit, '\0'), width - 1);
  };
  for (std::size_t units = bytes.size() / width; units >= 2 && units * width > from; --units) {
    if (is_line_end((units - 2) * width) && !is_line_end((units - 1) * width)) return (units - 1) * width;
  }
  return 0;
}

}  // namespace

void Inputs::note(const std::filesystem::path& path) {
  struct stat file {};
  if (current_ != nullptr && stat(path.c_str(), &file) == 0) current_->files_.emplace(file.st_dev, file.st_ino);
}

bool Inputs::include(const std::filesystem::path& path) {
  struct stat file {};
  return current_ != nullptr && stat(path.c_str(), &file) == 0 && current_->files_.contains({file.st_dev, file.st_ino});
}

std::string read_file(const std::filesystem::path& path, std::size_t max_bytes) {
  Inputs::note(path);
  const Origin origin{path.string()};
  const auto check_size = [&](std::uintmax_t size) {
    if (size <= max_bytes) return;
    throw InputError(origin, "the file is larger than the limit of " + std::to_string(max_bytes >> 20) + " MiB");
  };
  std::error_code has_no_size;
  if (const auto size = std::filesystem::file_size(path, has_no_size); !has_no_size) check_size(size);

  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
    check_size(bytes.size());
  }
  if (!file || std::ferror(file.get()) != 0) {
    throw InputError(origin, std::string("cannot read the file: ") + std::strerror(errno));
  }
  return bytes;
}

DecodedText decode_text(std::string_view bytes, const std::string& file) {
  refuse_binary_formats(bytes, file);
  return decode(bytes, encoding_of(bytes), {file, 1});
}

std::string guessed_name_warning(const Origin& origin, std::string_view name) {
  return origin.text() + ": the file is not UTF-8, so it is read as Windows-1252, which gives " + quote(name) +
         "; if that is wrong, save it as UTF-8";
}

std::optional<DecodedText> TextPieces::next() {
  std::size_t length = 0;
  while (length == 0 && stream_) {
    const std::size_t had = unread_.size();
    if (had > max_file_bytes) throw InputError({file_, line_}, "this line is too long");
    unread_.resize(had + piece_bytes_);
    stream_.read(unread_.data() + had, piece_bytes_);
    if (stream_.bad()) throw InputError({file_}, std::string("cannot read the file: ") + std::strerror(errno));
    unread_.resize(had + stream_.gcount());
    if (encoding_ == nullptr) {
      refuse_binary_formats(unread_, file_);
      encoding_ = encoding_of(unread_);
    }
    length = whole_lines(unread_, encoding_, had);
  }
  if (!stream_) length = unread_.size();
  if (length == 0) return std::nullopt;
  DecodedText piece = decode(std::string_view(unread_).substr(0, length), encoding_, {file_, line_});
  unread_.erase(0, length);
  line_ += std::ranges::count(piece.text, '\n');
  return piece;
}

}  // namespace pulsemill
