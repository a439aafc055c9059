#include "io/export/mat_file.hpp"

#include <cstring>
#include <utility>

#include "base/text/messages.hpp"

namespace pulsemill::io::exporting {
namespace {

// The codes of MathWorks' "MAT-File Format", level 5: the types of data, and the classes of arrays.
constexpr std::uint32_t mi_int8 = 1, mi_uint8 = 2, mi_int32 = 5, mi_uint32 = 6, mi_double = 9, mi_matrix = 14,
                        mi_utf16 = 17;
constexpr std::uint32_t mx_cell = 1, mx_struct = 2, mx_char = 4, mx_double = 6, mx_uint8 = 9, logical_flag = 0x200;

constexpr std::size_t tag_bytes = 8;  // an element's type and size
constexpr std::uint32_t field_name_bytes = 64;

std::size_t padded_size(std::size_t bytes) { return (bytes + 7) / 8 * 8; }

/// With no date in it, the same data give the same file.
std::string file_head() {
  constexpr std::size_t text_bytes = 116, subsystem_bytes = 8;
  std::string head = "MATLAB 5.0 MAT-file, written by pulsemill";
  head.push_back('\0');
  head.resize(text_bytes + subsystem_bytes, ' ');
  return head.append({0, 1, 'I', 'M'});  // version 0x0100, and the byte order
}

/// What every value starts with: its tag, its class and flags, and its dimensions. Its name comes next.
struct ValueHead {
  ValueHead(std::uint32_t flags, std::uint32_t rows, std::uint32_t columns, std::uint32_t bytes_after_tag)
      : words{mi_matrix, bytes_after_tag, mi_uint32, 8, flags, 0, mi_int32, 8, rows, columns} {}

  std::uint32_t words[10];
};

/// All that comes before the data of an array without a name.
struct ArrayHead {
  ArrayHead(std::uint32_t flags, std::uint32_t type, std::uint32_t rows, std::uint32_t columns, std::uint32_t bytes)
      : value(flags, rows, columns, sizeof(ArrayHead) - tag_bytes + padded_size(bytes)), data_tag{type, bytes} {}

  ValueHead value;
  std::uint32_t name_tag[2] = {mi_int8, 0};
  std::uint32_t data_tag[2];
};

}  // namespace

MatFile::MatFile(const std::filesystem::path& path, std::string variable)
    : file_(path), variable_(std::move(variable)) {
  file_.write(file_head());
}

std::size_t MatFile::column_bytes(std::size_t values) { return sizeof(ArrayHead) + values * sizeof(double); }

void MatFile::encode_column(std::string& bytes, std::span<const float> values) {
  const ArrayHead head(mx_double, mi_double, values.size(), 1, values.size() * sizeof(double));
  const std::size_t start = bytes.size();
  bytes.resize(start + column_bytes(values.size()));
  char* out = bytes.data() + start;
  std::memcpy(out, &head, sizeof head);
  out += sizeof head;
  for (const double value : values) {
    std::memcpy(out, &value, sizeof value);
    out += sizeof value;
  }
}

void MatFile::add_array(std::uint32_t flags, std::uint32_t type, std::size_t rows, std::size_t columns,
                        std::string_view data) {
  const ArrayHead head(flags, type, rows, columns, data.size());
  file_.write(bytes_of(std::span(&head, 1)));
  write_padded(data);
}

void MatFile::add_matrix(std::span<const double> values, std::size_t rows, std::size_t columns) {
  add_array(mx_double, mi_double, rows, columns, bytes_of(values));
}

void MatFile::add_flags(std::span<const double> values) {
  std::vector<std::uint8_t> flags;
  for (const double value : values) flags.push_back(value > 0 ? 1 : 0);
  add_array(mx_uint8 | logical_flag, mi_uint8, flags.size(), 1, bytes_of(std::span(flags)));
}

void MatFile::add_text(const std::string& text) {
  // MATLAB counts UTF-16 code units.
  const std::u16string wide = std::filesystem::path(std::u8string(text.begin(), text.end())).u16string();
  add_array(mx_char, mi_utf16, 1, wide.size(), bytes_of(std::span(wide)));
}

void MatFile::add_texts(const std::vector<std::string>& texts) {
  add_cells(texts.size(), 1, [&] {
    for (const std::string& text : texts) add_text(text);
  });
}

void MatFile::write_padded(std::string_view bytes) {
  constexpr char zeros[8] = {};
  file_.write(bytes);
  if (const std::size_t missing = padded_size(bytes.size()) - bytes.size(); missing > 0) file_.write({zeros, missing});
}

void MatFile::write_name_element(std::string_view letters) {
  const std::uint32_t tag[] = {mi_int8, static_cast<std::uint32_t>(letters.size())};
  file_.write(bytes_of(std::span(tag)));
  write_padded(letters);
}

void MatFile::add_container(std::uint32_t mat_class, std::uint32_t rows, std::uint32_t columns,
                            const std::function<void()>& write) {
  const std::uint64_t start = file_.size();
  const ValueHead head(mat_class, rows, columns, 0);  // the size is filled in below
  file_.write(bytes_of(std::span(&head, 1)));
  write_name_element(std::exchange(variable_, {}));
  write();
  if (file_.size() - start > max_bytes)
    throw InputError("a MAT file holds at most 2 GB: choose fewer with " + option("subjects"));
  const std::uint32_t bytes_after_tag = file_.size() - start - tag_bytes;
  file_.write_at(start + sizeof(std::uint32_t), bytes_of(std::span(&bytes_after_tag, 1)));
}

void MatFile::add_cells(std::size_t rows, std::size_t columns, const std::function<void()>& write) {
  add_container(mx_cell, rows, columns, write);
}

std::uint64_t MatFile::add_room(std::size_t cells, std::uint64_t bytes) {
  add_cells(1, cells, [&] { file_.skip(bytes); });
  return file_.size() - bytes;
}

void MatFile::add_structs(std::size_t count, const std::vector<std::string>& fields,
                          const std::function<void()>& write) {
  add_container(mx_struct, 1, count, [&] {
    const std::uint32_t name_length[] = {mi_int32 | 4U << 16, field_name_bytes};  // a tag and its data in 8 bytes
    file_.write(bytes_of(std::span(name_length)));
    std::string names(fields.size() * field_name_bytes, '\0');
    for (std::size_t i = 0; i < fields.size(); ++i) fields[i].copy(&names[i * field_name_bytes], field_name_bytes - 1);
    write_name_element(names);
    write();
  });
}

void MatFile::add_struct(const std::vector<Field>& fields) {
  std::vector<std::string> names;
  names.reserve(fields.size());
  for (const Field& field : fields) names.push_back(field.name);
  add_structs(1, names, [&] {
    for (const Field& field : fields) field.write(*this);
  });
}

}  // namespace pulsemill::io::exporting
