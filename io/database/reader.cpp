#include "io/database/reader.hpp"

#include <hdf5_hl.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <map>
#include <optional>
#include <system_error>

#include "base/files/descriptor.hpp"
#include "base/files/output.hpp"
#include "base/text/messages.hpp"
#include "base/text/number.hpp"
#include "io/database/global_heap.hpp"
#include "io/database/hdf5.hpp"
#include "io/database/inflater.hpp"

namespace pulsemill::io {
namespace {

namespace fs = std::filesystem;
using h5::check;
using h5::Id;

[[noreturn]] void refuse(const fs::path& path, const std::string& reason) {
  throw InputError(path.string() + " " + reason);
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
  } catch (const solver::InvalidInput&) {
    throw h5::Error("the attribute '" + name + "' is not a list of subjects");
  }
}

struct Link {
  std::string name;
  std::int64_t order;  // of its creation; that of a deleted link is not used again
};

std::vector<Link> links_in(hid_t file) {
  std::vector<Link> links;
  const auto note = [](hid_t, const char* name, const H5L_info_t* info, void* list) -> herr_t {
    static_cast<std::vector<Link>*>(list)->push_back({name, info->corder});
    return 0;
  };
  check(H5Literate(file, H5_INDEX_CRT_ORDER, H5_ITER_INC, nullptr, note, &links));
  return links;
}

bool is_bare(hid_t scale, std::array<char, 256>& name) {
  return H5DSget_scale_name(scale, name.data(), name.size()) > 0 && name.data() == h5::bare_dimension;
}

/// The name of the dimension scale attached to a dimension, or nothing.
std::string axis_name(hid_t dataset, unsigned axis) {
  std::array<char, 256> name{};
  const auto note = [](hid_t, unsigned, hid_t scale, void* text) -> herr_t {
    auto& found = *static_cast<std::array<char, 256>*>(text);
    return is_bare(scale, found) && H5Iget_name(scale, found.data(), found.size()) < 0 ? -1 : 1;
  };
  if (check(H5DSget_num_scales(dataset, axis)) > 0) check(H5DSiterate_scales(dataset, axis, nullptr, note, &name));
  return name.data() + (name[0] == '/' ? 1 : 0);
}

Dimension read_dimension(hid_t scale, const std::string& name, h5::GlobalHeap& heap) {
  Attributes attributes = h5::text_attributes(scale);
  Dimension axis{take_quantity(name, attributes), h5::shape_of(scale).at(0)};
  if (H5Tget_class(Id(H5Dget_type(scale))) == H5T_STRING) {
    heap.check_values(scale);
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
  Schema schema;  // these three move to the Catalogue once they are read
  Identity identity;
  std::vector<Status> status;
  bool compressed = false, has_lost_variables = false;
  std::optional<double> header_checksum;
  std::vector<std::string> added;
  mutable std::map<std::string, h5::RowDataset> datasets;
  mutable h5::Inflater inflater;

  /// Opened when it is first asked for.
  const h5::RowDataset& dataset(const std::string& name) const {
    return datasets.try_emplace(name, file, name).first->second;
  }

  void open(Reader& reader, const auto& read_the_rest) {
    require_hdf5(path);
    try {
      errno = 0;
      file = Id(H5Fopen(path.c_str(), H5F_ACC_RDONLY, h5::file_access()));
      read_the_rest();
    } catch (const h5::Error& error) {
      refuse_unreadable(error.what());
    } catch (const std::out_of_range& error) {
      refuse_unreadable(error.what());
    }
    reader.schema_ = std::move(schema);
    reader.identity_ = std::move(identity);
    reader.status_ = std::move(status);
  }

  [[noreturn]] void refuse_unreadable(const std::string& why) const {
    // The mark of a file that a netCDF library has created.
    if (H5Iis_valid(file) <= 0 || H5Aexists(file, "_NCProperties") <= 0) refuse_damaged(path, why);
    refuse(path, "was written anew by another tool, such as xarray, and is no longer a pulsemill database (" + why +
                     "); use the file that pulsemill wrote");
  }

  void read_structure() {
    h5::GlobalHeap heap(path);
    read_attributes(heap);
    read_status();
    read_objects(heap);
  }

  void read_attributes(h5::GlobalHeap& heap) {
    heap.check_attributes(file);
    Attributes& attributes = schema.attributes = h5::text_attributes(file);
    const auto version = h5::number_attribute(file, "format_version");
    if (!version || attributes["program"] != "pulsemill") refuse(path, "is HDF5, but not a pulsemill database");
    if (*version > format_version) {
      refuse(path, "has format version " + format_number(*version) + ", newer than the " +
                       std::to_string(format_version) + " that this program reads; use a newer pulsemill");
    }
    schema.sample_rate = h5::number_attribute(file, "sample_rate_hz").value_or(0);
    header_checksum = h5::number_attribute(file, header_checksum_name);
    identity = {take(attributes, "config_name"), take(attributes, "config"), take_subjects(attributes, "subjects"),
                take_subjects(attributes, "selection")};
  }

  void read_status() {
    for (const char* name : {"subject", "status"}) {
      if (dataset(name).shape() != std::vector<hsize_t>{identity.subjects.size()}) throw h5::Error("rows are missing");
    }
    status.resize(identity.subjects.size());
    dataset("status").read({0, status.size()}, H5T_NATIVE_UINT8, status.data());
    if (std::ranges::max(status) > Status::failed) throw h5::Error("a status is not 0, 1 or 2");
    compressed = H5Pget_layout(Id(H5Dget_create_plist(dataset("status").id()))) != H5D_CONTIGUOUS;
  }

  /// Ours come first, as the file was made whole. What users have added since, with other tools, is passed over.
  void read_objects(h5::GlobalHeap& heap) {
    const std::vector<Link> links = links_in(file);
    auto end = std::ranges::find(links, failure_reason_name, &Link::name);
    if (end == links.end()) throw h5::Error("the variable '" + std::string(failure_reason_name) + "' is missing");
    has_lost_variables = end->order != end - links.begin();
    std::for_each(links.begin(), ++end, [&](const Link& link) { read_object(link.name, heap); });
    schema.has_checksums = end != links.end() && end->name == checksum_name;
    if (schema.has_checksums) {
      heap.check_attributes(dataset(checksum_name).id());
      ++end;
    }
    for (; end != links.end(); ++end) added.push_back(end->name);
  }

  /// What all rows share. Without `row_checksum` nothing is checked, so that a user can edit a file.
  void check_header() const {
    if (!schema.has_checksums) return;
    const auto refuse_changed = [&](const std::string& what) {
      throw std::runtime_error(path.string() + " is damaged: " + what +
                               ". Copy it again or, if the change is your own, delete its variable row_checksum");
    };
    if (header_checksum && *header_checksum != checksum_of(schema, identity)) {
      refuse_changed("its config, its list of subjects or the names of its sites differ from their checksum");
    }
    for (const Dimension& axis : schema.dimensions) {
      for (std::size_t n = 0; axis.quantity.name == "sample" && n < axis.values.size(); ++n) {
        if (axis.values[n] != n / schema.sample_rate) refuse_changed("the times in `sample` do not follow its rate");
      }
    }
  }

  void read_object(const std::string& name, h5::GlobalHeap& heap) {
    const Id object(H5Oopen(file, name.c_str(), H5P_DEFAULT));
    heap.check_attributes(object);
    if (name == "subject" || name == "status" || H5Iget_type(object) != H5I_DATASET) return;
    if (check(H5DSis_scale(object)) > 0) return schema.dimensions.push_back(read_dimension(object, name, heap));

    h5::RowDataset rows(file, name);
    if (rows.shape().empty() || axis_name(object, 0) != "subject") return;

    Variable variable{.type = type_from(rows.stored_type(), name), .attributes = h5::text_attributes(object)};
    variable.quantity = take_quantity(name, variable.attributes);
    std::vector<hsize_t> shape{status.size()};
    for (unsigned axis = 1; axis < rows.shape().size(); ++axis) {
      shape.push_back(schema.dimension(variable.dimensions.emplace_back(axis_name(object, axis))).size);
    }
    if (shape != rows.shape()) throw h5::Error("'" + name + "' has the wrong shape");
    schema.variables.push_back(std::move(variable));
    datasets.emplace(name, std::move(rows));
  }

  void read(const std::string& name, Interval rows, hid_t type, void* values, std::optional<std::size_t> site) const {
    try {
      if (rows.end() > dataset(name).shape().at(0)) throw std::out_of_range("no such row in " + path.string());
      dataset(name).read(rows, type, values, site);
    } catch (const h5::Error& error) {
      refuse_damaged(path, "'" + name + "': " + error.what());
    }
  }

  void read_as_stored(const std::string& name, Interval rows, void* values) const {
    read(name, rows, dataset(name).stored_type(), values, {});
  }
};

Reader::Reader(const fs::path& path) : contents_(std::make_unique<Contents>()) {
  contents_->path = path;
  contents_->open(*this, [&] {
    contents_->read_structure();
    contents_->check_header();
  });
}

Reader::Reader(const fs::path& path, const Schema& schema, const Identity& identity)
    : contents_(std::make_unique<Contents>(Contents{.path = path, .schema = schema, .identity = identity})) {
  contents_->open(*this, [&] {
    contents_->read_status();
    contents_->schema.has_checksums = check(H5Lexists(contents_->file, checksum_name, H5P_DEFAULT)) > 0;
  });
}

Reader::Reader(Reader&&) noexcept = default;
Reader& Reader::operator=(Reader&&) noexcept = default;
Reader::~Reader() = default;

const fs::path& Reader::path() const { return contents_->path; }
bool Reader::compressed() const { return contents_->compressed; }

const std::vector<std::string>& Reader::added_by_others() const { return contents_->added; }

bool Reader::has_lost_variables() const { return contents_->has_lost_variables; }
bool Reader::has_header_checksum() const { return contents_->header_checksum.has_value(); }

const Variable& Reader::variable(const std::string& name) const {
  const Variable* found = schema().find(name);
  if (found == nullptr) refuse(path(), "has no variable '" + name + "'");
  return *found;
}

const h5::RowDataset& Reader::dataset(const std::string& variable) const { return contents_->dataset(variable); }

simulation::Results Reader::results() const {
  return {schema(), subjects(), status(),
          [this](const std::string& variable, Interval rows) { return read(variable, rows); },
          [this](Interval rows) { return texts(failure_reason_name, rows); }};
}

std::vector<std::string> Reader::texts(const std::string& variable, Interval rows) const {
  const std::size_t width = schema().row_bytes(this->variable(variable));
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
  std::vector<double> values(rows.count * schema().row_values(this->variable(variable)));
  contents_->read(variable, rows, H5T_NATIVE_DOUBLE, values.data(), {});
  return values;
}

std::vector<double> Reader::read(const std::string& variable, Interval rows, std::size_t site) const {
  std::vector<double> values(rows.count * schema().row_values(this->variable(variable)) /
                             schema().dimension("site").size);
  contents_->read(variable, rows, H5T_NATIVE_DOUBLE, values.data(), site);
  return values;
}

void Reader::read(const std::string& variable, Interval rows, float* values) const {
  contents_->read(this->variable(variable).quantity.name, rows, H5T_NATIVE_FLOAT, values, {});
}

void Reader::read(Interval rows, RowBlock& block, std::size_t threads) const try {
  if (rows.count > block.capacity()) throw std::length_error("the block is too small for its rows");
  if (rows.end() > this->rows()) throw std::out_of_range("no such row in " + path().string());
  std::vector<h5::Inflater::Request> requests;
  for (std::size_t i = 0; i < block.variables(); ++i) requests.push_back({&dataset(block.name(i)), block.data(i)});
  contents_->inflater.read(requests, rows, threads);
} catch (const h5::Error& error) {
  refuse_damaged(path(), error.what());
}

std::vector<std::uint64_t> Reader::stored_numbers(Interval rows) const {
  std::vector<std::uint64_t> numbers(rows.count);
  contents_->read(subject_quantity.name, rows, H5T_NATIVE_INT64, numbers.data(), {});
  return numbers;
}

std::vector<Checksum> Reader::checksums(Interval rows) const {
  std::vector<Checksum> values(rows.count);
  contents_->read(checksum_name, rows, H5T_NATIVE_INT32, values.data(), {});
  return values;
}

}  // namespace pulsemill::io
