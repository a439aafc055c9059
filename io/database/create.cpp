#include "io/database/create.hpp"

#include <hdf5_hl.h>
#include <sys/resource.h>

#include <algorithm>
#include <cerrno>
#include <map>

#include "base/files/output.hpp"
#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "io/database/chunks.hpp"
#include "io/database/dimension_scales.hpp"
#include "io/database/hdf5.hpp"

namespace pulsemill::io {
namespace {

using h5::check;
using h5::Id;

constexpr double largest_file = 1e15;  // bytes

/// Builds the file as netCDF-4 expects it: a dimension scale for each dimension, attached to every variable that has
/// it.
class Builder {
 public:
  Builder(const std::filesystem::path& path, Storage storage, std::uint64_t shard_rows)
      : storage_(storage), shard_rows_(shard_rows) {
    const Id access = h5::file_access();
    const Id creation(H5Pcreate(H5P_FILE_CREATE));
    check(H5Pset_link_creation_order(creation, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
    file_ = Id(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, creation, access));
  }

  void describe(const Schema& schema, const Identity& identity) {
    h5::write_attribute(file_, "format_version", H5T_NATIVE_INT, &format_version);
    h5::write_attribute(file_, "sample_rate_hz", H5T_NATIVE_DOUBLE, &schema.sample_rate);
    const Checksum header_checksum = checksum_of(schema, identity);
    h5::write_attribute(file_, header_checksum_name, H5T_NATIVE_INT32, &header_checksum);
    Attributes attributes = schema.attributes;
    attributes["program"] = "pulsemill";
    attributes["config_name"] = identity.name;
    attributes["config"] = identity.config;
    attributes["subjects"] = identity.subjects.text();
    attributes["selection"] = identity.selection.text();
    for (const auto& [name, text] : attributes) h5::write_attribute(file_, name, text);
  }

  void add_subjects(const SubjectList& subjects) {
    const hid_t numbers = add(subject_quantity, H5T_NATIVE_INT64, {subjects.size()});
    check(H5DSset_scale(numbers, "subject"));
    scaled_.push_back({add(status_quantity, H5T_NATIVE_UINT8, {subjects.size()}), {numbers}});

    constexpr std::uint64_t block = 1 << 17;
    const h5::RowDataset number_rows(file_, "subject"), status_rows(file_, "status");
    for (std::uint64_t first = 0; first < subjects.size(); first += block) {
      const Interval rows{first, std::min(block, subjects.size() - first)};
      std::vector<std::uint64_t> values(rows.count);
      for (std::uint64_t i = 0; i < rows.count; ++i) values[i] = subjects.at(first + i);
      number_rows.write(rows, values.data());
      if (storage_ == Storage::plain) status_rows.write(rows, std::vector(rows.count, Status::pending).data());
    }
  }

  void add_dimension(const Dimension& axis) {
    std::string scale_name = axis.quantity.name;
    hid_t scale = H5I_INVALID_HID;
    if (!axis.labels.empty()) {
      std::vector<const char*> labels;
      labels.reserve(axis.size);
      for (const std::string& label : axis.labels) labels.push_back(label.c_str());
      const Id type = h5::text_type();
      scale = add(axis.quantity, type, {axis.size}, Id(H5Pcreate(H5P_DATASET_CREATE)));
      check(H5Dwrite(scale, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, static_cast<const void*>(labels.data())));
    } else {
      scale = add(axis.quantity, H5T_NATIVE_DOUBLE, {axis.size}, Id(H5Pcreate(H5P_DATASET_CREATE)));
      if (axis.values.empty()) {
        scale_name = h5::bare_dimension;
      } else {
        check(H5Dwrite(scale, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, axis.values.data()));
      }
    }
    check(H5DSset_scale(scale, scale_name.c_str()));
  }

  void add_variable(const Variable& variable) {
    std::vector<hid_t> scales{datasets_.at("subject")};
    for (const std::string& name : variable.dimensions) scales.push_back(datasets_.at(name));
    std::vector<hsize_t> shape;
    shape.reserve(scales.size());
    for (const hid_t scale : scales) shape.push_back(h5::shape_of(scale).front());

    const hid_t dataset = add(variable.quantity, h5::type_of(variable.type), shape);
    for (const auto& [name, text] : variable.attributes) h5::write_attribute(dataset, name, text);
    scaled_.push_back({dataset, scales});
  }

  void finish() {
    // Attaching comes last since it frees metadata, which would otherwise show through as pending rows.
    h5::attach_scales(scaled_);
    for (auto& [name, dataset] : datasets_) dataset.close();
    file_.close();
  }

 private:
  [[nodiscard]] Id row_storage(hid_t type, std::vector<hsize_t> shape) const {
    Id creation(H5Pcreate(H5P_DATASET_CREATE));
    if (storage_ == Storage::plain) {
      check(H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY));
      check(H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER));
      return creation;
    }
    shape = h5::chunk_shape(shape, H5Tget_size(type), shard_rows_);
    check(H5Pset_chunk(creation, static_cast<int>(shape.size()), shape.data()));
    check(H5Pset_shuffle(creation));
    check(H5Pset_deflate(creation, h5::deflate_level));
    return creation;
  }

  hid_t add(const solver::Quantity& quantity, hid_t type, const std::vector<hsize_t>& shape) {
    return add(quantity, type, shape, row_storage(type, shape));
  }

  hid_t add(const solver::Quantity& quantity, hid_t type, const std::vector<hsize_t>& shape, const Id& creation) {
    check(H5Pset_obj_track_times(creation, false));
    Id dataset(H5Dcreate2(file_, quantity.name.c_str(), type, h5::space_of(shape), H5P_DEFAULT, creation, H5P_DEFAULT));
    h5::write_attribute(dataset, "units", quantity.units);
    h5::write_attribute(dataset, "long_name", quantity.long_name);
    return datasets_[quantity.name] = std::move(dataset);
  }

  Storage storage_;
  std::uint64_t shard_rows_;
  Id file_;
  std::map<std::string, Id> datasets_;
  std::vector<h5::Scaled> scaled_;
};

}  // namespace

void create_database(const std::filesystem::path& path, const Schema& schema, const Identity& identity, Storage storage,
                     std::uint64_t shard_rows) {
  try {
    errno = 0;
    Builder builder(path, storage, shard_rows);
    builder.describe(schema, identity);
    builder.add_subjects(identity.subjects);
    for (const Dimension& axis : schema.dimensions) builder.add_dimension(axis);
    for (const Variable& variable : schema.variables) builder.add_variable(variable);
    if (schema.has_checksums) builder.add_variable({checksum_quantity, Type::int32});
    builder.finish();
  } catch (const h5::Error& error) {
    throw std::runtime_error("cannot write " + path.string() + ": " + error.what());
  }
}

void require_room(const std::filesystem::path& path, double bytes) {
  const std::string need = path.string() + " needs " + size_text(bytes) + ", but ";
  if (bytes > largest_file) {
    throw InputError(need + "that is too large to store; make the design smaller, or take a part of it with " +
                     option("subjects") + " or " + option("shard"));
  }
  const std::string remedy = "; make room, or store fewer subjects, sites or signals";
  std::error_code unknown;
  const auto space = std::filesystem::space(std::filesystem::absolute(link_target(path)).parent_path(), unknown);
  if (!unknown && space.capacity > 0 && bytes > space.available) {
    throw std::runtime_error(need + "its disk has only " + size_text(space.available) + " of free space" + remedy);
  }
  rlimit limit{};
  if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && bytes > limit.rlim_cur) {
    throw std::runtime_error(need + "files are limited to " + size_text(limit.rlim_cur) + " (ulimit -f)" + remedy);
  }
}

}  // namespace pulsemill::io
