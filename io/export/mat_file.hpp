#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/export/output_file.hpp"

namespace pulsemill::io::exporting {

/// A level 5 MAT file of one struct, written as a stream (MathWorks, "MAT-File Format", chapter 1).
/// matio's writer does not serve: it needs the whole struct in memory, and seeks in the file for each array.
class MatFile {
 public:
  /// MATLAB reads no larger variable from this format.
  static constexpr std::uint64_t max_bytes = (std::uint64_t{1} << 31) - 1;

  /// `write` adds exactly one value to the file.
  struct Field {
    std::string name;
    std::function<void(MatFile&)> write;
  };

  /// `variable` names the one value that is added outside any other, which must be a struct.
  MatFile(const std::filesystem::path& path, std::string variable);

  /// Values go down the first column first.
  void add_matrix(std::span<const double> values, std::size_t rows, std::size_t columns);
  void add_column(std::span<const double> values) { add_matrix(values, values.size(), 1); }
  void add_number(double value) { add_column({&value, 1}); }
  void add_flags(std::span<const double> values);
  void add_text(const std::string& text);
  void add_texts(const std::vector<std::string>& texts);  ///< as a column of cells
  void add_struct(const std::vector<Field>& fields);

  /// A matrix of cells, or a row of `count` structs. `write` adds every cell, or every field of each struct in turn.
  void add_cells(std::size_t rows, std::size_t columns, const std::function<void()>& write);
  void add_structs(std::size_t count, const std::vector<std::string>& fields, const std::function<void()>& write);

  /// Appends the `column_bytes` that `add_column` would write for these values.
  static void encode_column(std::string& bytes, std::span<const float> values);
  static std::size_t column_bytes(std::size_t values);
  void add_encoded(std::string_view bytes) { file_.write(bytes); }

  /// Adds a row of cells that `fill` will write, encoded in so many bytes. Returns the offset of the first.
  std::uint64_t add_room(std::size_t cells, std::uint64_t bytes);
  void fill(std::uint64_t offset, std::string_view bytes) { file_.write_at(offset, bytes); }

  void close() { file_.close(); }

 private:
  void add_array(std::uint32_t flags, std::uint32_t type, std::size_t rows, std::size_t columns, std::string_view data);
  void add_container(std::uint32_t mat_class, std::uint32_t rows, std::uint32_t columns,
                     const std::function<void()>& write);
  void write_name_element(std::string_view letters);
  void write_padded(std::string_view bytes);

  OutputFile file_;
  std::string variable_;
};

}  // namespace pulsemill::io::exporting
