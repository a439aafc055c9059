#include "io/export/mat_file.hpp"

#include <matio.h>

#include <new>
#include <utility>

#include "io/files/descriptor.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text_file.hpp"

namespace pulsemill::io::exporting {
namespace {

constexpr std::size_t file_head_bytes = 128;
constexpr std::size_t tag_bytes = 8;         // an element's type and size
constexpr std::size_t cell_head_bytes = 48;  // tag, flags, two dimensions, and a name of up to four letters
constexpr std::uint32_t field_name_bytes = 64;

/// The bytes of a file that holds this variable, or nothing but its head.
std::string encode(const std::filesystem::path& scratch, matvar_t* variable) {
  // With no date in the head, the same data give the same file.
  std::unique_ptr<mat_t, int (*)(mat_t*)> file(
      Mat_CreateVer(scratch.c_str(), "MATLAB 5.0 MAT-file, written by pulsemill", MAT_FT_MAT5), Mat_Close);
  if (!file || (variable != nullptr && Mat_VarWrite(file.get(), variable, MAT_COMPRESSION_NONE) != 0) ||
      Mat_Close(file.release()) != 0) {
    throw_file_error("write", scratch);
  }
  std::string bytes = read_file(scratch, MatFile::max_bytes);
  if (bytes.size() < file_head_bytes) throw_file_error("write", scratch);
  return bytes;
}

std::size_t padded_size(std::size_t bytes) { return (bytes + 7) / 8 * 8; }

}  // namespace

MatFile::MatFile(const std::filesystem::path& path, std::string variable)
    : file_(path), scratch_(path.string() + ".batch"), variable_(std::move(variable)) {
  file_.write(encode(scratch_, nullptr));
}

MatFile::~MatFile() {
  std::error_code ignored;
  std::filesystem::remove(scratch_, ignored);
}

void MatFile::add_array(int mat_class, int type, std::size_t rows, std::size_t columns, const void* data, int flags) {
  constexpr std::size_t batch_limit = std::size_t{1} << 20;
  std::size_t shape[] = {rows, columns};
  // matio copies the data.
  batch_.emplace_back(Mat_VarCreate(nullptr, static_cast<matio_classes>(mat_class), static_cast<matio_types>(type), 2,
                                    shape, const_cast<void*>(data), flags),
                      Mat_VarFree);
  if (!batch_.back()) throw std::bad_alloc();
  batch_bytes_ += cell_head_bytes + tag_bytes + padded_size(batch_.back()->nbytes);
  if (batch_bytes_ > batch_limit) flush();
}

void MatFile::flush() {
  if (batch_.empty()) return;
  std::vector<matvar_t*> members;
  members.reserve(batch_.size());
  for (const Array& array : batch_) members.push_back(array.get());
  std::size_t shape[] = {1, members.size()};
  const Array cell(Mat_VarCreate("c", MAT_C_CELL, MAT_T_CELL, 2, shape, members.data(), MAT_F_DONT_COPY_DATA),
                   Mat_VarFree);
  if (!cell) throw std::bad_alloc();
  const std::string bytes = encode(scratch_, cell.get());
  // matio does not notice a full disk.
  if (bytes.size() != file_head_bytes + cell_head_bytes + batch_bytes_) throw_file_error("write", scratch_);
  file_.write(std::string_view(bytes).substr(file_head_bytes + cell_head_bytes));
  batch_.clear();
  batch_bytes_ = 0;
}

void MatFile::add_matrix(std::span<const double> values, std::size_t rows, std::size_t columns) {
  add_array(MAT_C_DOUBLE, MAT_T_DOUBLE, rows, columns, values.data());
}

void MatFile::add_flags(std::span<const double> values) {
  std::vector<std::uint8_t> flags;
  for (const double value : values) flags.push_back(value > 0 ? 1 : 0);
  add_array(MAT_C_UINT8, MAT_T_UINT8, flags.size(), 1, flags.data(), MAT_F_LOGICAL);
}

void MatFile::add_text(const std::string& text) {
  // MATLAB counts UTF-16 code units.
  const std::u16string wide = std::filesystem::path(std::u8string(text.begin(), text.end())).u16string();
  add_array(MAT_C_CHAR, MAT_T_UTF16, 1, wide.size(), wide.data());
}

void MatFile::add_texts(const std::vector<std::string>& texts) {
  add_cells(texts.size(), 1, [&] {
    for (const std::string& text : texts) add_text(text);
  });
}

void MatFile::write_element(std::uint32_t type, std::string bytes) {
  const std::uint32_t tag[] = {type, static_cast<std::uint32_t>(bytes.size())};
  file_.write_raw(tag, std::size(tag));
  bytes.resize(padded_size(bytes.size()));
  file_.write(bytes);
}

void MatFile::add_container(std::uint32_t mat_class, std::uint32_t rows, std::uint32_t columns,
                            const std::function<void()>& write) {
  flush();
  const std::uint64_t start = file_.size();
  const std::uint32_t head[] = {MAT_T_MATRIX, 0,  // the size is filled in below
                                MAT_T_UINT32, 8, mat_class, 0, MAT_T_INT32, 8, rows, columns};
  file_.write_raw(head, std::size(head));
  write_element(MAT_T_INT8, std::exchange(variable_, {}));
  write();
  flush();
  if (file_.size() - start > max_bytes) throw InputError("a MAT file holds at most 2 GB: choose fewer with --subjects");
  file_.patch(start + sizeof(std::uint32_t), file_.size() - start - tag_bytes);
}

void MatFile::add_cells(std::size_t rows, std::size_t columns, const std::function<void()>& write) {
  add_container(MAT_C_CELL, rows, columns, write);
}

void MatFile::add_structs(std::size_t count, const std::vector<std::string>& fields,
                          const std::function<void()>& write) {
  add_container(MAT_C_STRUCT, 1, count, [&] {
    const std::uint32_t name_length[] = {MAT_T_INT32 | 4U << 16, field_name_bytes};  // a tag and its data in 8 bytes
    file_.write_raw(name_length, std::size(name_length));
    std::string names(fields.size() * field_name_bytes, '\0');
    for (std::size_t i = 0; i < fields.size(); ++i) fields[i].copy(&names[i * field_name_bytes], field_name_bytes - 1);
    write_element(MAT_T_INT8, names);
    write();
  });
}

void MatFile::add_struct(const std::vector<Field>& fields) {
  std::vector<std::string> names;
  names.reserve(fields.size());
  for (const Field& field : fields) names.push_back(field.name);
  add_structs(1, names, [&] {
    for (const Field& field : fields) field.write();
  });
}

}  // namespace pulsemill::io::exporting
