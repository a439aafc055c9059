#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "base/subject_list.hpp"
#include "io/database/identity.hpp"
#include "io/database/schema.hpp"
#include "simulation/quality_checks.hpp"

namespace pulsemill::io {

/// Reads a database, compressed or not, a few rows at a time. Needs no MPI, is never collective, and works while a
/// run is writing. Only rows that are done hold results; failed ones hold their inputs and reason.
class Reader {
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
  [[nodiscard]] const Schema& schema() const;
  [[nodiscard]] const Identity& identity() const;
  [[nodiscard]] bool compressed() const;

  [[nodiscard]] const std::string& config() const { return identity().config; }
  [[nodiscard]] const SubjectList& subjects() const { return identity().subjects; }
  [[nodiscard]] std::uint64_t rows() const { return subjects().size(); }
  [[nodiscard]] bool has(const std::string& variable) const { return schema().find(variable) != nullptr; }

  /// Throws std::out_of_range if the file has no row for the subject.
  [[nodiscard]] std::uint64_t row_of(std::uint64_t subject) const;

  /// The variables, dimensions and groups that other tools have added. The schema leaves them out.
  [[nodiscard]] const std::vector<std::string>& added_by_others() const;

  /// Whether another tool has deleted or renamed one of our variables.
  [[nodiscard]] bool has_lost_variables() const;
  /// Whether a checksum covers its config and sites, as in files since version 0.3.
  [[nodiscard]] bool has_header_checksum() const;

  /// Empty if the file has no sites.
  [[nodiscard]] std::vector<std::string> sites() const { return schema().sites(); }

  /// Of every row, as it was when the file was opened.
  [[nodiscard]] const std::vector<Status>& status() const;

  /// The subjects that have this status.
  [[nodiscard]] SubjectList subjects_with(Status status) const;

  /// Those that are done or have failed.
  [[nodiscard]] SubjectList finished() const { return subjects().without(subjects_with(Status::pending)); }

  /// All rows, for the checks of their quality. It holds as long as this object.
  [[nodiscard]] simulation::Results results() const;

  /// Why the subject in this row failed.
  [[nodiscard]] std::string failure_reason(std::uint64_t row) const {
    return texts(failure_reason_name, {row, 1}).front();
  }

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
  void read(Interval rows, RowBlock& block) const;
  /// The coordinate `subject`, by which other tools go. In a sound file it is what `subjects` says.
  [[nodiscard]] std::vector<std::uint64_t> stored_numbers(Interval rows) const;

  /// Those that are stored, if the schema `has_checksums`.
  [[nodiscard]] std::vector<Checksum> checksums(Interval rows) const;

 private:
  struct Contents;
  std::unique_ptr<Contents> contents_;
};

}  // namespace pulsemill::io
