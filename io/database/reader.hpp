#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "base/subject_list.hpp"
#include "io/database/catalogue.hpp"
#include "simulation/results.hpp"

namespace pulsemill::io {

namespace h5 {
class RowDataset;
}

/// Reads one file of a database, compressed or not, a few rows at a time. Needs no MPI, is never collective, and works
/// while a run is writing. Only rows that are done hold results; failed ones hold their inputs and reason.
class Reader : public Catalogue {
 public:
  /// Throws InputError, naming the file, if it is missing, not ours, cut short or of a newer format;
  /// std::runtime_error if its config, its sites or its sample times are not those that were written.
  explicit Reader(const std::filesystem::path& path);

  /// For a file that this run has made or resumed, and so knows to have this schema and identity. That spares reading
  /// the description of every variable, which would take longer than solving a few subjects.
  Reader(const std::filesystem::path& path, const Schema& schema, const Identity& identity);

  Reader(Reader&&) noexcept;
  Reader& operator=(Reader&&) noexcept;
  ~Reader();

  [[nodiscard]] const std::filesystem::path& path() const;
  [[nodiscard]] bool compressed() const;

  /// The variables, dimensions and groups that other tools have added. The schema leaves them out.
  [[nodiscard]] const std::vector<std::string>& added_by_others() const;

  /// Whether another tool has deleted or renamed one of our variables.
  [[nodiscard]] bool has_lost_variables() const;
  /// Whether a checksum covers its config and sites, as in files since version 0.3.
  [[nodiscard]] bool has_header_checksum() const;

  /// All rows, for a study of them. It holds as long as this object.
  [[nodiscard]] simulation::Results results() const;

  /// These rows of a variable of characters.
  [[nodiscard]] std::vector<std::string> texts(const std::string& variable, Interval rows) const;

  /// These rows of a variable, the last dimension fastest. A call costs about 10 µs, so read small variables many rows
  /// at a time. Throws InputError if the file has no such variable.
  [[nodiscard]] std::vector<double> read(const std::string& variable, Interval rows) const;

  /// The same for one site alone, of a variable whose second dimension is `site`.
  [[nodiscard]] std::vector<double> read(const std::string& variable, Interval rows, std::size_t site) const;

  /// The same for all sites and in single precision, into memory that has room for them.
  void read(const std::string& variable, Interval rows, float* values) const;

  /// These rows of each of the block's variables, as they are stored, into its first rows. The file must have them.
  void read(Interval rows, RowBlock& block, std::size_t threads) const;
  /// The coordinate `subject`, by which other tools go. In a sound file it is what `subjects` says.
  [[nodiscard]] std::vector<std::uint64_t> stored_numbers(Interval rows) const;

  /// Those that are stored, if the schema `has_checksums`.
  [[nodiscard]] std::vector<Checksum> checksums(Interval rows) const;

  /// For a copy that takes a variable's chunks as they are.
  [[nodiscard]] const h5::RowDataset& dataset(const std::string& variable) const;

 private:
  struct Contents;

  [[nodiscard]] const Variable& variable(const std::string& name) const;

  std::unique_ptr<Contents> contents_;
};

}  // namespace pulsemill::io
