#include "io/export/output_file.hpp"

#include <bit>
#include <utility>

#include "io/files/descriptor.hpp"

namespace pulsemill::io::exporting {

static_assert(std::endian::native == std::endian::little, "WFDB's format 16 is little-endian");

OutputFile::OutputFile(std::filesystem::path path) : path_(std::move(path)) {
  std::filesystem::create_directories(path_.parent_path());
  stream_.open(path_, std::ios::binary);
  check();
}

void OutputFile::write(std::string_view bytes) {
  stream_.write(bytes.data(), std::ssize(bytes));
  size_ += bytes.size();
  check();
}

void OutputFile::patch(std::uint64_t offset, std::uint32_t value) {
  stream_.seekp(offset).write(reinterpret_cast<const char*>(&value), sizeof value).seekp(size_);
  check();
}

void OutputFile::close() {
  stream_.close();
  check();
}

void OutputFile::check() const {
  if (!stream_) throw_file_error("write", path_);
}

void write_whole(const std::filesystem::path& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.close();
}

}  // namespace pulsemill::io::exporting
