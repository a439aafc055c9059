#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "io/config/subject_list.hpp"
#include "io/database/identity.hpp"
#include "io/database/row_block.hpp"
#include "io/database/schema.hpp"

namespace pulsemill::io {

/// Reads a database, compressed or not, a few rows at a time. Needs no MPI, is never collective, and works while a
/// run is writing. Only rows that are done hold results; failed ones hold their inputs and reason.
class Reader {
 public:
  /// Throws std::invalid_argument, naming the file, if it is missing, not ours, cut short or of a newer format.
  explicit Reader(const std::filesystem::path& path);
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

  /// Empty if the file has no sites.
  [[nodiscard]] std::vector<std::string> sites() const;

  /// Of every row, as it was when the file was opened.
  [[nodiscard]] const std::vector<Status>& status() const;

  /// The subjects that have this status.
  [[nodiscard]] SubjectList subjects_with(Status status) const;

  /// Those that are done or have failed.
  [[nodiscard]] SubjectList finished() const { return subjects().without(subjects_with(Status::pending)); }

  /// Why the subject in this row failed.
  [[nodiscard]] std::string failure_reason(std::uint64_t row) const;
  [[nodiscard]] std::vector<std::string> failure_reasons(Interval rows) const {
    return texts(failure_reason_name, rows);
  }

  /// These rows of a variable of characters.
  [[nodiscard]] std::vector<std::string> texts(const std::string& variable, Interval rows) const;

  /// These rows of a variable, the last axis fastest. A call costs about 10 µs, so read small variables many rows at a
  /// time. Throws std::invalid_argument if the file has no such variable.
  [[nodiscard]] std::vector<double> read(const std::string& variable, Interval rows) const;

  /// The same for one site alone, of a variable whose second axis is `site`.
  [[nodiscard]] std::vector<double> read(const std::string& variable, Interval rows, std::size_t site) const;

  /// The same for all sites and in single precision, into a vector that keeps its memory from one call to the next.
  void read(const std::string& variable, Interval rows, std::vector<float>& values) const;

  /// These rows of every variable, as they are stored, into the first rows of a block of this schema.
  void read(Interval rows, RowBlock& block) const;

  /// Those that are stored, if the schema `has_checksums`.
  [[nodiscard]] std::vector<Checksum> checksums(Interval rows) const;

 private:
  struct Contents;
  std::unique_ptr<Contents> contents_;
};

}  // namespace pulsemill::io
