#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string_view>

namespace pulsemill::io::exporting {

/// A new file, in a folder that is made if need be. Every failure throws std::system_error.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);

  void write(std::string_view bytes);

  /// The bytes of a number or an array of them, as they are in memory.
  template <class Value>
  void write_raw(const Value* values, std::size_t count) {
    write({reinterpret_cast<const char*>(values), count * sizeof(Value)});
  }

  [[nodiscard]] std::uint64_t size() const { return size_; }

  /// Replaces four bytes that were written earlier.
  void patch(std::uint64_t offset, std::uint32_t value);

  /// Call it: only then is the last write known to have worked.
  void close();

 private:
  void check() const;

  std::filesystem::path path_;
  std::ofstream stream_;
  std::uint64_t size_ = 0;
};

void write_whole(const std::filesystem::path& path, std::string_view bytes);

}  // namespace pulsemill::io::exporting
