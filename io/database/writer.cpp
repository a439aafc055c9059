#include "io/database/writer.hpp"

#include <fcntl.h>

#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "base/files/descriptor.hpp"
#include "base/platform/platform.hpp"
#include "io/database/hdf5.hpp"

namespace pulsemill::io {

struct Writer::Handles {
  std::filesystem::path path;
  Descriptor descriptor;
  h5::Id file;
  std::vector<h5::RowDataset> datasets;  // of the schema's variables
  std::optional<h5::RowDataset> status, checksums;

  explicit Handles(const std::filesystem::path& name) : path(name), descriptor(name, O_RDWR) {}

  template <class Step>
  void naming_the_file(const Step& step) const {
    try {
      step();
    } catch (const h5::Error& error) {
      throw std::runtime_error("cannot write " + path.string() + ": " + error.what());
    }
  }

  void open(const std::string& name, const Schema& schema, hid_t access) {
    file = h5::Id(H5Fopen(name.c_str(), H5F_ACC_RDWR, access));
    for (const Variable& variable : schema.variables) datasets.emplace_back(file, variable.quantity.name);
    status.emplace(file, "status");
    if (h5::check(H5Lexists(file, checksum_name, H5P_DEFAULT)) > 0) checksums.emplace(file, checksum_name);
  }
};

Writer::Writer(const std::filesystem::path& path, const Schema& schema) : handles_(std::make_unique<Handles>(path)) {
  handles_->naming_the_file([&] { handles_->open(path, schema, h5::file_access()); });
}

Writer::Writer(const std::filesystem::path& path, const Schema& schema, MPI_Comm comm)
    : handles_(std::make_unique<Handles>(path)) {
  handles_->naming_the_file([&] {
    const h5::Id access = h5::file_access();
    h5::check(H5Pset_fapl_mpio(access, comm, MPI_INFO_NULL));
    h5::check(H5Pset_all_coll_metadata_ops(access, true));  // one rank reads the metadata for all
    // ROMIO takes what comes before a colon for the kind of file system, so such a file is opened by another name.
    const bool has_colon = path.string().find(':') != std::string::npos;
    handles_->open(has_colon ? path_of_descriptor(handles_->descriptor.number()) : path.string(), schema, access);
  });
}

Writer::~Writer() = default;

bool Writer::stores_checksums() const { return handles_->checksums.has_value(); }

void Writer::write(const RowBlock& block, Interval rows) {
  handles_->naming_the_file([&] {
    for (std::size_t i = 0; i < block.variables(); ++i) {
      handles_->datasets.at(i).write(rows, block.bytes(i, {0, rows.count}).data());
    }
  });
}

void Writer::write_status(std::uint64_t first_row, std::span<const Status> status,
                          std::span<const Checksum> checksums) {
  handles_->naming_the_file([&] {
    if (handles_->checksums) handles_->checksums->write({first_row, checksums.size()}, checksums.data());
    handles_->status->write({first_row, status.size()}, status.data());
  });
}

void Writer::write_numbers(std::uint64_t first_row, Interval subjects) {
  std::vector<std::uint64_t> numbers(subjects.count);
  std::iota(numbers.begin(), numbers.end(), subjects.first);
  handles_->naming_the_file([&] {
    h5::RowDataset(handles_->file, subject_quantity.name).write({first_row, subjects.count}, numbers.data());
  });
}

void Writer::sync() const { handles_->descriptor.sync(); }

void Writer::close() {
  handles_->naming_the_file([&] {
    for (h5::RowDataset& dataset : handles_->datasets) dataset.close();
    for (auto* dataset : {&handles_->status, &handles_->checksums}) {
      if (*dataset) (*dataset)->close();
    }
    handles_->file.close();
  });
}

}  // namespace pulsemill::io
