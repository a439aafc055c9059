#pragma once

#include <hdf5.h>

#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "base/subject_list.hpp"
#include "io/database/schema.hpp"

/// The C interface of HDF5, with owners for its handles and exceptions for its errors.
namespace pulsemill::io::h5 {

/// The message is the cause alone; callers add the file.
struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

[[noreturn]] void throw_error();

template <class Result>
Result check(Result result) {
  if (result < 0) throw_error();
  return result;
}

/// Owns a file, dataset, dataspace, type, attribute or property list.
class Id {
 public:
  Id() = default;
  explicit Id(hid_t id) : id_(check(id)) {}
  Id(Id&& other) noexcept : id_(other.release()) {}
  Id& operator=(Id&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Id() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  operator hid_t() const { return id_; }

  /// Closing may write, so an owner that has written closes this way, which can report an error.
  void close() {
    if (id_ >= 0) check(H5Idec_ref(release()));
  }

  hid_t release() { return std::exchange(id_, H5I_INVALID_HID); }

 private:
  hid_t id_ = H5I_INVALID_HID;
};

/// Starts the library, silent and without its clean-up at exit, which crashes on a file that a full disk kept from
/// closing. Call it before MPI_Init, or MPI_Finalize does that clean-up instead.
void start();

/// A new file-access list. It calls `start`.
Id file_access();

/// The size of the pieces that are compressed: small, so that reading one subject inflates little else.
inline constexpr std::size_t chunk_bytes = std::size_t{1} << 17;

/// What netCDF puts in the name of a dimension scale that has no values of its own.
inline constexpr std::string_view bare_dimension = "This is a netCDF dimension but not a netCDF variable.";

Id type_of(Type type);
Id text_type();  ///< UTF-8 of any length
Id space_of(const std::vector<hsize_t>& shape);
std::vector<hsize_t> shape_of(hid_t dataset);

void write_attribute(hid_t object, const std::string& name, hid_t type, const void* value);
void write_attribute(hid_t object, const std::string& name, const std::string& text);
std::optional<double> number_attribute(hid_t object, const char* name);
std::vector<std::string> attribute_names(hid_t object);
Attributes text_attributes(hid_t object);
std::vector<std::string> read_texts(hid_t dataset);

/// A dataset whose first dimension is the subject.
class RowDataset {
 public:
  RowDataset(hid_t file, const std::string& name);

  [[nodiscard]] hid_t id() const { return dataset_; }
  [[nodiscard]] hid_t stored_type() const { return type_; }
  [[nodiscard]] const std::vector<hsize_t>& shape() const { return shape_; }

  /// Neither is collective. With `column`, only that place on the second dimension is read.
  void read(Interval rows, hid_t type, void* values, std::optional<std::size_t> column = {}) const;
  void write(Interval rows, const void* values) const;

  void close() { dataset_.close(); }

 private:
  /// Selects in `space_`, and returns a dataspace of the selection's shape.
  [[nodiscard]] Id select(Interval rows, std::optional<std::size_t> column) const;

  Id dataset_, type_, space_;
  std::vector<hsize_t> shape_;
};

}  // namespace pulsemill::io::h5
