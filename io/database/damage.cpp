#include "io/database/damage.hpp"

#include <algorithm>

#include "base/text/messages.hpp"

namespace pulsemill::io {

namespace {

/// The status is not summed, but follows from what is: only a subject that is done has a `method`.
bool fits(Status status, double method) {
  return status == Status::pending || (status == Status::done) == (method > 0);
}

}  // namespace

SubjectList find_damaged(const Reader& file, const SubjectList& subjects, const ExpectedChecksums& expected,
                         const std::function<void(std::uint64_t)>& after) {
  if (subjects.empty()) return {};
  const SubjectList read = subjects.bridged().within(file.subjects());
  RowBlock block(file.schema(), RowBlock::usual_bytes, read.size());
  std::vector<Interval> damaged;
  const std::function<void(Interval)> check = [&](Interval part) {
    const Interval rows{file.subjects().row_of(part.first).value_or(file.rows()), part.count};
    std::vector<Checksum> checksums;
    std::vector<std::uint64_t> numbers;
    std::vector<double> methods;
    try {
      file.read(rows, block);
      numbers = file.stored_numbers(rows);
      if (file.has("method")) methods = file.read("method", rows);
      checksums = expected(rows);
    } catch (const solver::InvalidInput&) {  // a compressed piece that no longer inflates: find its rows
      if (part.count == 1) return append(damaged, part);
      check({part.first, part.count / 2});
      return check({part.first + part.count / 2, part.count - part.count / 2});
    }
    for (std::size_t row = 0; row < rows.count; ++row) {
      const std::uint64_t subject = part.first + row;
      const bool is_sound = checksum_of(block.row(row), subject) == checksums[row] && numbers[row] == subject &&
                            (methods.empty() || fits(file.status()[rows.first + row], methods[row]));
      if (!is_sound) append(damaged, {subject, 1});
    }
  };
  for (const Interval part : read.pieces(block.capacity())) {
    check(part);
    std::uint64_t wanted = 0;
    for (std::uint64_t subject = part.first; subject < part.end(); ++subject)
      wanted += subjects.row_of(subject) ? 1 : 0;
    after(wanted);
  }
  return SubjectList(std::move(damaged)).within(subjects);
}

SubjectList find_damaged(const Reader& file, const SubjectList& subjects,
                         const std::function<void(std::uint64_t)>& after) {
  if (!file.schema().has_checksums) return {};
  return find_damaged(file, subjects, std::bind_front(&Reader::checksums, &file), after);
}

PendingDamage find_pending_damage(const Reader& file) {
  constexpr std::uint64_t rows_at_once = 1 << 17;
  std::vector<Interval> misnumbered, summed;
  for (const Interval part : file.subjects_with(Status::pending).pieces(rows_at_once)) {
    const Interval rows{file.row_of(part.first), part.count};
    const std::vector<std::uint64_t> numbers = file.stored_numbers(rows);
    const std::vector<Checksum> checksums = file.checksums(rows);
    for (std::uint64_t row = 0, subject = part.first; row < rows.count; ++row, ++subject) {
      if (numbers[row] != subject) append(misnumbered, {subject, 1});
      if (checksums[row] != 0) append(summed, {subject, 1});
    }
  }
  const SubjectList candidates(std::move(summed));
  SubjectList whole = candidates.without(find_damaged(file, candidates, [](std::uint64_t) {}));
  // A run may have finished them since the file was opened.
  if (!whole.empty()) whole = whole.within(Reader(file.path()).subjects_with(Status::pending));
  return {SubjectList(std::move(misnumbered)), whole};
}

}  // namespace pulsemill::io
