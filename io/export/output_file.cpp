#include "io/export/output_file.hpp"

#include <unistd.h>

#include <bit>
#include <cerrno>
#include <utility>

#include "base/files/descriptor.hpp"

namespace pulsemill::io::exporting {
namespace {

static_assert(std::endian::native == std::endian::little, "WFDB's format 16 and our MAT files are little-endian");

std::FILE* create_file(const std::filesystem::path& path) {
  std::FILE* file = std::fopen(path.c_str(), "wbe");
  if (file == nullptr && errno == ENOENT) {
    std::filesystem::create_directories(path.parent_path());
    file = std::fopen(path.c_str(), "wbe");
  }
  if (file == nullptr) throw_file_error("write", path);
  return file;
}

}  // namespace

OutputFile::OutputFile(std::filesystem::path path) : path_(std::move(path)), file_(create_file(path_), std::fclose) {}

void OutputFile::write(std::string_view bytes) {
  constexpr std::size_t full_buffer = std::size_t{1} << 18, worth_a_call = std::size_t{1} << 15;
  if (bytes.size() >= worth_a_call) {
    skip(bytes.size());
    return store(size() - bytes.size(), bytes);
  }
  buffer_.append(bytes);
  if (buffer_.size() >= full_buffer) flush();
}

void OutputFile::skip(std::uint64_t bytes) {
  flush();
  buffer_offset_ += bytes;
}

void OutputFile::write_at(std::uint64_t offset, std::string_view bytes) {
  if (offset < buffer_offset_) return store(offset, bytes);
  buffer_.replace(offset - buffer_offset_, bytes.size(), bytes);
}

void OutputFile::close() {
  flush();
  if (std::fclose(file_.release()) != 0) throw_file_error("write", path_);
}

void OutputFile::flush() {
  store(buffer_offset_, buffer_);
  buffer_offset_ += buffer_.size();
  buffer_.clear();
}

void OutputFile::store(std::uint64_t offset, std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = pwrite(fileno(file_.get()), bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) throw_file_error("write", path_);
    bytes.remove_prefix(written);
    offset += written;
  }
}

void write_whole(const std::filesystem::path& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.close();
}

}  // namespace pulsemill::io::exporting
