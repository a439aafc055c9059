#include "io/database/reader.hpp"

#include <hdf5_hl.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <map>
#include <system_error>

#include "io/database/hdf5.hpp"
#include "io/files/descriptor.hpp"
#include "io/files/output.hpp"
#include "io/text/number.hpp"

namespace pulsemill::io {
namespace {

namespace fs = std::filesystem;
using h5::check;
using h5::Id;

[[noreturn]] void refuse(const fs::path& path, const std::string& reason) {
  throw std::invalid_argument(path.string() + " " + reason);
}

[[noreturn]] void refuse_damaged(const fs::path& path, const std::string& cause) {
  refuse(path, "is cut short or damaged (" + cause + ")");
}

void require_hdf5(const fs::path& path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found) refuse(path, "does not exist");
  if (!error && !fs::is_regular_file(status)) refuse(path, "is not a file; expected a pulsemill database");
  std::ifstream file(path, std::ios::binary);
  if (!file) throw_file_error("read", path);
  if (!is_database(path)) refuse(path, "is not a pulsemill database (it is not HDF5)");
}

std::string take(Attributes& attributes, const std::string& name) {
  auto entry = attributes.extract(name);
  if (entry.empty()) throw h5::Error("the attribute '" + name + "' is missing");
  return std::move(entry.mapped());
}

solver::Quantity take_quantity(const std::string& name, Attributes& attributes) {
  attributes.insert({{"units", "1"}, {"long_name", name}});  // a user may have removed them
  return {name, take(attributes, "units"), take(attributes, "long_name")};
}

SubjectList take_subjects(Attributes& attributes, const std::string& name) {
  try {
    return SubjectList::parse(take(attributes, name));
  } catch (const std::invalid_argument&) {
    throw h5::Error("the attribute '" + name + "' is not a list of subjects");
  }
}

std::vector<std::string> names_in(hid_t file) {
  std::vector<std::string> names;
  const auto note = [](hid_t, const char* name, const H5L_info_t*, void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  check(H5Literate(file, H5_INDEX_CRT_ORDER, H5_ITER_INC, nullptr, note, &names));
  return names;
}

bool is_bare(hid_t scale, std::array<char, 256>& name) {
  return H5DSget_scale_name(scale, name.data(), name.size()) > 0 && name.data() == h5::bare_dimension;
}

/// The name of the dimension scale on an axis, or nothing.
std::string axis_name(hid_t dataset, unsigned axis) {
  std::array<char, 256> name{};
  const auto note = [](hid_t, unsigned, hid_t scale, void* text) -> herr_t {
    auto& found = *static_cast<std::array<char, 256>*>(text);
    return is_bare(scale, found) && H5Iget_name(scale, found.data(), found.size()) < 0 ? -1 : 1;
  };
  if (check(H5DSget_num_scales(dataset, axis)) > 0) check(H5DSiterate_scales(dataset, axis, nullptr, note, &name));
  return name.data() + (name[0] == '/' ? 1 : 0);
}

Dimension read_dimension(hid_t scale, const std::string& name) {
  Attributes attributes = h5::text_attributes(scale);
  Dimension axis{take_quantity(name, attributes), h5::shape_of(scale).at(0)};
  if (H5Tget_class(Id(H5Dget_type(scale))) == H5T_STRING) {
    axis.labels = h5::read_texts(scale);
  } else if (std::array<char, 256> scale_name{}; !is_bare(scale, scale_name)) {
    axis.values.resize(axis.size);
    check(H5Dread(scale, H5T_NATIVE_DOUBLE, h5::space_of({axis.size}), H5S_ALL, H5P_DEFAULT, axis.values.data()));
  }
  return axis;
}

Type type_from(hid_t stored, const std::string& name) {
  for (const Type type : {Type::float64, Type::float32, Type::int32, Type::character}) {
    if (check(H5Tequal(stored, h5::type_of(type))) > 0) return type;
  }
  throw h5::Error("'" + name + "' has an unexpected type");
}

}  // namespace

struct Reader::Contents {
  fs::path path;
  Id file;
  Schema schema;
  Identity identity;
  bool compressed = false;
  std::vector<Status> status;
  std::vector<std::string> added;
  std::map<std::string, h5::RowDataset> datasets;

  void read_attributes() {
    Attributes& attributes = schema.attributes = h5::text_attributes(file);
    const auto version = h5::number_attribute(file, "format_version");
    if (!version || attributes["program"] != "pulsemill") refuse(path, "is HDF5, but not a pulsemill database");
    if (*version > format_version) {
      refuse(path, "has format version " + format_number(*version) + ", newer than the " +
                       std::to_string(format_version) + " that this program reads; use a newer pulsemill");
    }
    schema.sample_rate = h5::number_attribute(file, "sample_rate_hz").value_or(0);
    identity = {take(attributes, "config_name"), take(attributes, "config"), take_subjects(attributes, "subjects"),
                take_subjects(attributes, "selection")};
  }

  void read_status() {
    const h5::RowDataset dataset(file, "status");
    if (dataset.shape() != std::vector<hsize_t>{identity.subjects.size()}) throw h5::Error("rows are missing");
    status.resize(identity.subjects.size());
    dataset.read({0, status.size()}, H5T_NATIVE_UINT8, status.data());
    if (std::ranges::max(status) > Status::failed) throw h5::Error("a status is not 0, 1 or 2");
    compressed = H5Pget_layout(Id(H5Dget_create_plist(dataset.id()))) != H5D_CONTIGUOUS;
  }

  /// Ours come first, as the file was made whole. What users have added since, with other tools, is passed over.
  void read_objects() {
    const std::vector<std::string> names = names_in(file);
    auto end = std::ranges::find(names, failure_reason_name);
    if (end == names.end()) throw h5::Error("the variable '" + std::string(failure_reason_name) + "' is missing");
    std::for_each(names.begin(), ++end, [&](const std::string& name) { read_object(name); });
    schema.has_checksums = end != names.end() && *end == checksum_name;
    if (schema.has_checksums) datasets.try_emplace(*end++, file, checksum_name);
    added.assign(end, names.end());
  }

  void read_object(const std::string& name) {
    const Id object(H5Oopen(file, name.c_str(), H5P_DEFAULT));
    if (name == "subject" || name == "status" || H5Iget_type(object) != H5I_DATASET) return;
    if (check(H5DSis_scale(object)) > 0) return schema.dimensions.push_back(read_dimension(object, name));
    h5::RowDataset dataset(file, name);
    if (dataset.shape().empty() || axis_name(object, 0) != "subject") return;

    Variable variable{.type = type_from(dataset.stored_type(), name), .attributes = h5::text_attributes(object)};
    variable.quantity = take_quantity(name, variable.attributes);
    std::vector<hsize_t> shape{status.size()};
    for (unsigned axis = 1; axis < dataset.shape().size(); ++axis) {
      shape.push_back(schema.dimension(variable.dimensions.emplace_back(axis_name(object, axis))).size);
    }
    if (shape != dataset.shape()) throw h5::Error("'" + name + "' has the wrong shape");
    schema.variables.push_back(std::move(variable));
    datasets.emplace(name, std::move(dataset));
  }

  [[nodiscard]] const Variable& variable(const std::string& name) const {
    const Variable* found = schema.find(name);
    if (found == nullptr) refuse(path, "has no variable '" + name + "'");
    return *found;
  }

  void read(const std::string& name, Interval rows, hid_t type, void* values, std::optional<std::size_t> site) const {
    if (rows.end() > status.size()) throw std::out_of_range("reading past the last row of " + path.string());
    try {
      datasets.at(name).read(rows, type, values, site);
    } catch (const h5::Error& error) {
      refuse_damaged(path, "'" + name + "': " + error.what());
    }
  }

  void read_as_stored(const std::string& name, Interval rows, void* values) const {
    read(name, rows, datasets.at(name).stored_type(), values, {});
  }
};

Reader::Reader(const fs::path& path) : contents_(std::make_unique<Contents>()) {
  require_hdf5(path);
  contents_->path = path;
  try {
    errno = 0;
    contents_->file = Id(H5Fopen(path.c_str(), H5F_ACC_RDONLY, h5::file_access()));
    contents_->read_attributes();
    contents_->read_status();
    contents_->read_objects();
  } catch (const h5::Error& error) {
    refuse_damaged(path, error.what());
  } catch (const std::out_of_range& error) {
    refuse_damaged(path, error.what());
  }
}

Reader::Reader(Reader&&) noexcept = default;
Reader& Reader::operator=(Reader&&) noexcept = default;
Reader::~Reader() = default;

const fs::path& Reader::path() const { return contents_->path; }
const Schema& Reader::schema() const { return contents_->schema; }
const Identity& Reader::identity() const { return contents_->identity; }
bool Reader::compressed() const { return contents_->compressed; }
const std::vector<Status>& Reader::status() const { return contents_->status; }

const std::vector<std::string>& Reader::added_by_others() const { return contents_->added; }

std::uint64_t Reader::row_of(std::uint64_t subject) const {
  if (const auto row = subjects().row_of(subject)) return *row;
  throw std::out_of_range("subject " + std::to_string(subject) + " is not in the file");
}

std::vector<std::string> Reader::sites() const {
  for (const Dimension& axis : schema().dimensions) {
    if (axis.quantity.name == "site") return axis.labels;
  }
  return {};
}

SubjectList Reader::subjects_with(Status wanted) const {
  std::vector<Interval> found;
  auto row = status().begin();
  for (const Interval range : subjects().ranges()) {
    for (std::uint64_t subject = range.first; subject < range.end(); ++subject) {
      if (*row++ == wanted) append(found, {subject, 1});
    }
  }
  return SubjectList(std::move(found));
}

std::string Reader::failure_reason(std::uint64_t row) const { return failure_reasons({row, 1}).front(); }

std::vector<std::string> Reader::texts(const std::string& variable, Interval rows) const {
  const std::size_t width = schema().row_bytes(contents_->variable(variable));
  std::string letters(rows.count * width, '\0');
  contents_->read_as_stored(variable, rows, letters.data());
  std::vector<std::string> result;
  for (std::size_t row = 0; row < rows.count; ++row) {
    const std::string_view text = std::string_view(letters).substr(row * width, width);
    result.emplace_back(text.substr(0, text.find('\0')));
  }
  return result;
}

std::vector<double> Reader::read(const std::string& variable, Interval rows) const {
  std::vector<double> values(rows.count * schema().row_values(contents_->variable(variable)));
  contents_->read(variable, rows, H5T_NATIVE_DOUBLE, values.data(), {});
  return values;
}

std::vector<double> Reader::read(const std::string& variable, Interval rows, std::size_t site) const {
  std::vector<double> values(rows.count * schema().row_values(contents_->variable(variable)) /
                             schema().dimension("site").size);
  contents_->read(variable, rows, H5T_NATIVE_DOUBLE, values.data(), site);
  return values;
}

void Reader::read(const std::string& variable, Interval rows, std::vector<float>& values) const {
  values.resize(rows.count * schema().row_values(contents_->variable(variable)));
  contents_->read(variable, rows, H5T_NATIVE_FLOAT, values.data(), {});
}

void Reader::read(Interval rows, RowBlock& block) const {
  if (rows.count > block.capacity()) throw std::length_error("the block is too small for its rows");
  for (std::size_t i = 0; i < block.variables(); ++i) {
    contents_->read_as_stored(schema().variables.at(i).quantity.name, rows, block.data(i));
  }
}

std::vector<Checksum> Reader::checksums(Interval rows) const {
  std::vector<Checksum> values(rows.count);
  contents_->read(checksum_name, rows, H5T_NATIVE_INT32, values.data(), {});
  return values;
}

}  // namespace pulsemill::io
