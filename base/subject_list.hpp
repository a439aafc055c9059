#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pulsemill {

/// Consecutive subject numbers, or consecutive rows of a database.
struct Interval {
  std::uint64_t first = 0;
  std::uint64_t count = 0;

  [[nodiscard]] std::uint64_t end() const { return first + count; }
  bool operator==(const Interval&) const = default;
};

/// A set of subject numbers in rising order, kept as ranges, so that its cost does not depend on its size.
/// A database has one row for each, from row 0.
class SubjectList {
 public:
  SubjectList() = default;

  /// The ranges may overlap and come in any order.
  explicit SubjectList(std::vector<Interval> ranges);

  /// Subjects 1 to `count`.
  static SubjectList all(std::uint64_t count);

  /// Reads "1-78,462". Throws InputError, naming the option `subjects`, for other text or a number above `last`.
  static SubjectList parse(std::string_view text, std::uint64_t last = INT64_MAX);

  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] const std::vector<Interval>& ranges() const { return ranges_; }

  /// The subject in a row, and the row of a subject.
  [[nodiscard]] std::uint64_t at(std::uint64_t row) const;
  [[nodiscard]] std::optional<std::uint64_t> row_of(std::uint64_t subject) const;

  /// The consecutive subjects from the one in this row on, but no more than `most`.
  [[nodiscard]] Interval run_from(std::uint64_t row, std::uint64_t most) const;

  /// The subjects in these rows.
  [[nodiscard]] SubjectList slice(Interval rows) const;

  /// The rows of those of these subjects that it has.
  [[nodiscard]] std::vector<Interval> rows_of(const SubjectList& subjects) const;

  /// Part `index`, from 1, of `count` consecutive parts whose sizes differ by one at most.
  [[nodiscard]] SubjectList shard(std::uint64_t index, std::uint64_t count) const;

  [[nodiscard]] SubjectList with(const SubjectList& other) const;
  [[nodiscard]] SubjectList without(const SubjectList& other) const;
  [[nodiscard]] SubjectList within(const SubjectList& other) const;

  /// As `parse` reads it.
  [[nodiscard]] std::string text() const;

  /// The first few ranges, for a message.
  [[nodiscard]] std::string brief(std::size_t most_ranges = 8) const;

  bool operator==(const SubjectList&) const = default;

 private:
  std::vector<Interval> ranges_;
  std::vector<std::uint64_t> first_rows_;
  std::uint64_t size_ = 0;
};

/// Adds a range that lies after all the others, joining it to the last if they touch.
void append(std::vector<Interval>& ranges, Interval range);

}  // namespace pulsemill
