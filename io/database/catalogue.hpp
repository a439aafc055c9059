#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/subject_list.hpp"
#include "io/database/identity.hpp"
#include "io/database/schema.hpp"

namespace pulsemill::io {

/// What is known of a database, in one file or in many, before any row is read.
class Catalogue {
 public:
  [[nodiscard]] const Schema& schema() const { return schema_; }
  [[nodiscard]] const Identity& identity() const { return identity_; }

  [[nodiscard]] const std::string& config() const { return identity_.config; }
  [[nodiscard]] const SubjectList& subjects() const { return identity_.subjects; }
  [[nodiscard]] std::uint64_t rows() const { return subjects().size(); }
  [[nodiscard]] bool has(const std::string& variable) const { return schema_.find(variable) != nullptr; }

  /// Empty if it has no sites.
  [[nodiscard]] std::vector<std::string> sites() const { return schema_.sites(); }

  /// A text that describes the whole database. Empty if there is none.
  [[nodiscard]] std::string attribute(const std::string& name) const;

  /// Throws std::out_of_range if there is no row for the subject.
  [[nodiscard]] std::uint64_t row_of(std::uint64_t subject) const;

  /// Of every row, as it was when the database was opened.
  [[nodiscard]] const std::vector<Status>& status() const { return status_; }

  /// The subjects that have this status.
  [[nodiscard]] SubjectList subjects_with(Status status) const;

  /// Those that are done or have failed.
  [[nodiscard]] SubjectList finished() const { return subjects().without(subjects_with(Status::pending)); }

  /// The rows to read for these subjects, at most `most_rows` at a time. A block begins and ends with one of them, and
  /// spans the gaps that cost less to read than to skip.
  [[nodiscard]] std::vector<Interval> blocks(const SubjectList& wanted, std::uint64_t most_rows) const;

 protected:
  Schema schema_;
  Identity identity_;
  std::vector<Status> status_;
  std::vector<std::uint64_t> borders_;  ///< rising; no block runs on into one of these rows
};

}  // namespace pulsemill::io
