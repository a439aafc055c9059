#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "io/export/output_file.hpp"

struct matvar_t;

namespace pulsemill::io::exporting {

/// A level 5 MAT file of one struct, written as a stream.
/// matio encodes only what is wholly in memory. A cell or a struct is stored as a short head and then its members one
/// after another, so matio encodes the arrays a batch at a time, and this class joins the batches under their heads.
class MatFile {
 public:
  /// MATLAB reads no larger variable from this format.
  static constexpr std::uint64_t max_bytes = (std::uint64_t{1} << 31) - 1;

  /// `write` adds exactly one value to the file.
  struct Field {
    std::string name;
    std::function<void()> write;
  };

  /// `variable` names the one value that is added outside any other, which must be a struct.
  MatFile(const std::filesystem::path& path, std::string variable);
  MatFile(const MatFile&) = delete;
  MatFile& operator=(const MatFile&) = delete;
  ~MatFile();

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

  void close() { file_.close(); }

 private:
  using Array = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;

  void add_array(int mat_class, int type, std::size_t rows, std::size_t columns, const void* data, int flags = 0);
  void add_container(std::uint32_t mat_class, std::uint32_t rows, std::uint32_t columns,
                     const std::function<void()>& write);
  void write_element(std::uint32_t type, std::string bytes);
  void flush();

  OutputFile file_;
  std::filesystem::path scratch_;
  std::string variable_;
  std::vector<Array> batch_;
  std::size_t batch_bytes_ = 0;
};

}  // namespace pulsemill::io::exporting
