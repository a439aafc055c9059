#include "io/database/damage.hpp"

#include <algorithm>
#include <optional>

#include "base/text/messages.hpp"

namespace pulsemill::io {

namespace {

/// The status is not summed, but follows from what is: only a subject that is done has a `method`.
bool fits(Status status, double method) {
  return status == Status::pending || (status == Status::done) == (method > 0);
}

}  // namespace

RowChecker::RowChecker(const Reader& file, ExpectedChecksums expected, std::size_t threads)
    : file_(file), expected_(std::move(expected)), threads_(threads) {}

SubjectList RowChecker::read(const SubjectList& subjects, const Visit& visit) const {
  if (subjects.empty()) return {};
  const std::uint64_t span = file_.row_of(subjects.at(subjects.size() - 1)) - file_.row_of(subjects.at(0)) + 1;
  RowBlock block(file_.schema(), RowBlock::bytes_for(threads_), span);
  std::vector<Interval> all_sound;
  for (const Interval part : file_.blocks(subjects, block.capacity())) {
    read(part, block, subjects, [&](const Checked& checked) {
      for (const Interval range : checked.sound.ranges()) append(all_sound, range);
      visit(checked);
    });
  }
  return subjects.without(SubjectList(std::move(all_sound)));
}

void RowChecker::read(Interval rows, RowBlock& block, const SubjectList& wanted, const Visit& visit) const {
  std::optional<Checked> checked;
  try {
    checked.emplace(check(rows, block));
  } catch (const solver::InvalidInput&) {  // a compressed chunk that no longer inflates: find its rows
    if (rows.count == 1) return visit({rows, block});
    read({rows.first, rows.count / 2}, block, wanted, visit);
    return read({rows.first + rows.count / 2, rows.count - rows.count / 2}, block, wanted, visit);
  }
  checked->sound = checked->sound.within(wanted);
  visit(*checked);
}

RowChecker::Checked RowChecker::check(Interval rows, RowBlock& block) const {
  const SubjectList subjects = file_.subjects().slice(rows);
  file_.read(rows, block, threads_);
  if (!expected_) return {rows, block, subjects};
  const std::vector<std::uint64_t> numbers = file_.stored_numbers(rows);
  const std::vector<double> methods = file_.has("method") ? file_.read("method", rows) : std::vector<double>();
  const std::vector<Checksum> expected = expected_(rows);
  std::vector<Checksum> found = block.checksums(subjects, threads_);
  std::vector<Interval> sound;
  for (std::size_t row = 0; row < rows.count; ++row) {
    const bool is_sound = found[row] == expected[row] && numbers[row] == subjects.at(row) &&
                          (methods.empty() || fits(file_.status()[rows.first + row], methods[row]));
    if (is_sound) append(sound, {numbers[row], 1});
  }
  return {rows, block, SubjectList(std::move(sound)), std::move(found)};
}

ExpectedChecksums stored_checksums(const Reader& file) {
  return file.schema().has_checksums ? ExpectedChecksums(std::bind_front(&Reader::checksums, &file)) : nullptr;
}

SubjectList find_damaged(const Reader& file, const SubjectList& subjects, const ExpectedChecksums& expected,
                         std::size_t threads, const std::function<void(std::uint64_t)>& after) {
  if (!expected) return {};
  return RowChecker(file, expected, threads).read(subjects, [&](const RowChecker::Checked& checked) {
    after(checked.sound.size());
  });
}

PendingDamage find_pending_damage(const Reader& file) {
  constexpr std::uint64_t rows_at_once = 1 << 17;
  std::vector<Interval> misnumbered, summed;
  for (const Interval rows : file.blocks(file.subjects_with(Status::pending), rows_at_once)) {
    const std::vector<std::uint64_t> numbers = file.stored_numbers(rows);
    const std::vector<Checksum> checksums = file.checksums(rows);
    for (std::uint64_t row = 0; row < rows.count; ++row) {
      if (file.status()[rows.first + row] != Status::pending) continue;
      const std::uint64_t subject = file.subjects().at(rows.first + row);
      if (numbers[row] != subject) append(misnumbered, {subject, 1});
      if (checksums[row] != 0) append(summed, {subject, 1});
    }
  }
  const SubjectList candidates(std::move(summed));
  SubjectList whole =
      candidates.without(find_damaged(file, candidates, stored_checksums(file), 1, [](std::uint64_t) {}));
  // A run may have finished them since the file was opened.
  if (!whole.empty()) whole = whole.within(Reader(file.path()).subjects_with(Status::pending));
  return {SubjectList(std::move(misnumbered)), whole};
}

}  // namespace pulsemill::io
