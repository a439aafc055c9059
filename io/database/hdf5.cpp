#include "io/database/hdf5.hpp"

#include <cerrno>
#include <memory>
#include <system_error>

namespace pulsemill::io::h5 {
namespace {

struct FreeText {
  void operator()(char* text) const { H5free_memory(text); }
};

/// Takes over a string that the library allocated.
std::string take(char* text) {
  const std::unique_ptr<char, FreeText> owner(text);
  return text != nullptr ? text : "";
}

bool is_text(hid_t type) { return check(H5Tis_variable_str(type)) > 0; }

bool is_single(hid_t attribute) { return H5Sget_simple_extent_npoints(Id(H5Aget_space(attribute))) == 1; }

}  // namespace

void throw_error() {
  const int code = errno;
  if (code == ENOSPC || code == EDQUOT || code == EFBIG || code == EIO) {
    throw Error(std::generic_category().message(code));
  }
  std::string cause;
  const auto note_deepest = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  if (H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note_deepest, &cause) < 0 || cause.empty()) cause = "unknown error";
  throw Error("HDF5: " + cause);
}

void start() {
  [[maybe_unused]] static const herr_t once = H5dont_atexit();
  check(H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr));
}

Id file_access() {
  start();
  Id access(H5Pcreate(H5P_FILE_ACCESS));
  // The format of HDF5 1.8 has checksums, but not the "open for writing" flag that a kill would leave set.
  check(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18));
  check(H5Pset_file_locking(access, false, true));  // writers hold an OutputLock, and readers need none
  check(H5Pset_sieve_buf_size(access, 0));
  check(H5Pset_cache(access, 0, 31, 2 * chunk_bytes, 1));  // for each of hundreds of variables
  return access;
}

Id type_of(Type type) {
  if (type != Type::character) {
    return Id(H5Tcopy(type == Type::int32     ? H5T_NATIVE_INT32
                      : type == Type::float32 ? H5T_NATIVE_FLOAT
                                              : H5T_NATIVE_DOUBLE));
  }
  Id character(H5Tcopy(H5T_C_S1));
  check(H5Tset_strpad(character, H5T_STR_NULLPAD));
  return character;
}

Id text_type() {
  Id type(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(type, H5T_VARIABLE));
  check(H5Tset_cset(type, H5T_CSET_UTF8));
  return type;
}

Id space_of(const std::vector<hsize_t>& shape) {
  return Id(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
}

std::vector<hsize_t> shape_of(hid_t dataset) {
  const Id space(H5Dget_space(dataset));
  std::vector<hsize_t> shape(check(H5Sget_simple_extent_ndims(space)));
  check(H5Sget_simple_extent_dims(space, shape.data(), nullptr));
  return shape;
}

void write_attribute(hid_t object, const std::string& name, hid_t type, const void* value) {
  const Id attribute(H5Acreate2(object, name.c_str(), type, Id(H5Screate(H5S_SCALAR)), H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(attribute, type, value));
}

void write_attribute(hid_t object, const std::string& name, const std::string& text) {
  const char* characters = text.c_str();
  write_attribute(object, name, text_type(), static_cast<const void*>(&characters));
}

std::optional<double> number_attribute(hid_t object, const char* name) {
  if (check(H5Aexists(object, name)) == 0) return std::nullopt;
  const Id attribute(H5Aopen(object, name, H5P_DEFAULT));
  double value = 0;
  if (!is_single(attribute) || H5Aread(attribute, H5T_NATIVE_DOUBLE, &value) < 0) return std::nullopt;
  return value;
}

std::vector<std::string> attribute_names(hid_t object) {
  std::vector<std::string> names;
  const auto note = [](hid_t, const char* name, const H5A_info_t*, void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  check(H5Aiterate2(object, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, note, &names));
  return names;
}

Attributes text_attributes(hid_t object) {
  Attributes attributes;
  for (const std::string& name : attribute_names(object)) {
    const Id attribute(H5Aopen(object, name.c_str(), H5P_DEFAULT));
    const Id type(H5Aget_type(attribute));
    if (H5Tget_class(type) != H5T_STRING || !is_single(attribute)) continue;
    if (is_text(type)) {
      char* text = nullptr;
      check(H5Aread(attribute, type, static_cast<void*>(&text)));
      attributes[name] = take(text);
    } else if (name != "CLASS" && name != "NAME" && name != "_NCProperties") {  // netCDF writes text of a fixed length
      std::string text(H5Tget_size(type), '\0');
      check(H5Aread(attribute, type, text.data()));
      attributes[name] = text.substr(0, text.find('\0'));
    }
  }
  return attributes;
}

std::vector<std::string> read_texts(hid_t dataset) {
  const Id type(H5Dget_type(dataset));
  if (!is_text(type)) throw Error("labels are not text");
  std::vector<char*> pointers(check(H5Sget_simple_extent_npoints(Id(H5Dget_space(dataset)))));
  check(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, static_cast<void*>(pointers.data())));
  std::vector<std::string> texts;
  texts.reserve(pointers.size());
  for (char* text : pointers) texts.push_back(take(text));
  return texts;
}

RowDataset::RowDataset(hid_t file, const std::string& name)
    : dataset_(H5Dopen2(file, name.c_str(), H5P_DEFAULT)),
      type_(H5Dget_type(dataset_)),
      space_(H5Dget_space(dataset_)),
      shape_(shape_of(dataset_)) {}

Id RowDataset::select(Interval rows, std::optional<std::size_t> column) const {
  std::vector<hsize_t> start(shape_.size(), 0), count = shape_;
  start.at(0) = rows.first;
  count.at(0) = rows.count;
  if (column) {
    start.at(1) = *column;
    count.at(1) = 1;
  }
  check(H5Sselect_hyperslab(space_, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr));
  return space_of(count);
}

void RowDataset::read(Interval rows, hid_t type, void* values, std::optional<std::size_t> column) const {
  if (rows.count > 0) check(H5Dread(dataset_, type, select(rows, column), space_, H5P_DEFAULT, values));
}

void RowDataset::write(Interval rows, const void* values) const {
  errno = 0;
  if (rows.count > 0) check(H5Dwrite(dataset_, type_, select(rows, {}), space_, H5P_DEFAULT, values));
}

}  // namespace pulsemill::io::h5
