#include "io/text/text_file.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <memory>

#include "io/text/input_error.hpp"
#include "io/text/words.hpp"

namespace pulsemill::io {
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

Origin place_of(std::string_view text, std::size_t position, const std::string& file) {
  return {file, 1 + static_cast<std::size_t>(std::count(text.begin(), text.begin() + position, '\n'))};
}

std::string to_utf8(std::string_view bytes, const char* encoding, const std::string& file) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw InputError({file}, std::string("this system cannot read ") + encoding + "; save the file as UTF-8");
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text(bytes.size() + bytes.size() / 2, '\0');
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it
  char* out = text.data();
  std::size_t in_left = bytes.size(), out_left = text.size();
  const bool converted = iconv(converter.get(), &in, &in_left, &out, &out_left) != static_cast<std::size_t>(-1);
  text.resize(text.size() - out_left);
  if (!converted) {
    throw InputError(place_of(text, text.size(), file),
                     std::string("this is not ") + encoding +
                         " text, and its code page cannot be known; save it as UTF-8 (\"CSV UTF-8\" in a spreadsheet)");
  }
  return text;
}

}  // namespace

std::string read_file(const std::filesystem::path& path, std::size_t max_bytes) {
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

std::string decode_text(std::string_view bytes, const std::string& file) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError({file}, "this is a workbook or an archive, not text; save the sheet as CSV");
  }
  if (bytes.starts_with("\x89HDF")) throw InputError({file}, "this is an HDF5 file; expected text");

  std::string text = replace_all(to_utf8(bytes, encoding_of(bytes), file), "\uFEFF", "");
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  if (text.find('\r') != std::string::npos) {
    text = replace_all(replace_all(text, "\r\r\n", "\n"), "\r\n", "\n");
    std::replace(text.begin(), text.end(), '\r', '\n');
  }
  const auto binary = std::find_if(text.begin(), text.end(),
                                   [](char byte) { return is_control(byte) && byte != '\n' && byte != '\t'; });
  if (binary != text.end()) {
    throw InputError(place_of(text, binary - text.begin(), file),
                     "found the control character " + std::to_string(*binary) + "; expected text");
  }
  return text;
}

}  // namespace pulsemill::io
