#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pulsemill::io::exporting {

/// Splits things that each need a file into batches that can be open at once.
template <class Item>
std::vector<std::span<const Item>> batches_of_files(const std::vector<Item>& items) {
  constexpr std::size_t most = 200;  // well within the usual limit of 1,024
  std::vector<std::span<const Item>> batches;
  for (std::size_t first = 0; first < items.size(); first += most) {
    batches.emplace_back(&items[first], std::min(most, items.size() - first));
  }
  return batches;
}

/// Numbers as they are in memory.
template <class Value, std::size_t Extent>
std::string_view bytes_of(std::span<Value, Extent> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

/// A new file, in a folder that is made if need be. Every failure throws std::system_error.
/// It has a buffer of its own, because a standard stream makes a system call for each seek.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);

  void write(std::string_view bytes);

  /// Leaves room for `write_at`.
  void skip(std::uint64_t bytes);

  /// Fills room that was skipped, or replaces bytes that came from one earlier `write`.
  void write_at(std::uint64_t offset, std::string_view bytes);

  [[nodiscard]] std::uint64_t size() const { return buffer_offset_ + buffer_.size(); }

  /// Call it: only then is the last write known to have worked.
  void close();

 private:
  void flush();
  void store(std::uint64_t offset, std::string_view bytes) const;

  std::filesystem::path path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::string buffer_;
  std::uint64_t buffer_offset_ = 0;  ///< in the file
};

void write_whole(const std::filesystem::path& path, std::string_view bytes);

}  // namespace pulsemill::io::exporting
