#include "io/database/copy.hpp"

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "base/platform/platform.hpp"
#include "io/database/compressed_writer.hpp"
#include "io/database/damage.hpp"
#include "io/database/partial_copy.hpp"
#include "io/database/writer.hpp"

namespace pulsemill::io {
namespace {

namespace fs = std::filesystem;

Checksum fingerprint_of(const Shards& input, const CopyPlan& plan) {
  std::vector<std::string> texts = plan.schema.names();
  texts.insert(texts.end(), {plan.identity.config, plan.identity.subjects.text(), plan.identity.selection.text(),
                             plan.storage == Storage::plain ? "plain" : "compressed"});
  for (const auto& [name, text] : plan.schema.attributes) texts.push_back(text);
  for (const Shards::File& file : input.files()) {
    texts.insert(texts.end(), {fs::canonical(file.path), file.finished.text(), std::to_string(fs::file_size(file.path)),
                               std::to_string(fs::last_write_time(file.path).time_since_epoch().count())});
  }
  return checksum_of(texts);
}

/// Sixteen checkpoints, but neither so often that they cost much, nor so seldom that a kill does.
std::uint64_t rows_between_checkpoints(const CopyPlan& plan) {
  const double row_bytes = plan.schema.row_bytes();
  return 1 +
         static_cast<std::uint64_t>(std::clamp(row_bytes * plan.identity.subjects.size() / 16, 4e6, 2e9) / row_bytes);
}

}  // namespace

class DatabaseCopy::Work {
 public:
  Work(const Shards& input, CopyPlan plan, const fs::path& output)
      : input_(input),
        plan_(std::move(plan)),
        output_(output),
        partial_(output, fingerprint_of(input, plan_)),
        block_(plan_.schema, RowBlock::bytes_for(threads_), std::min(rows(), rows_between_checkpoints(plan_))) {
    if (std::optional<CopyProgress> earlier = partial_.recorded()) {
      progress_ = std::move(*earlier);
      return;
    }
    progress_.damaged.resize(input.files().size());
    partial_.start_again();
    if (plan_.storage == Storage::plain) require_room(output, file_size(plan_.schema, rows()));
    create_database(partial_.path(), plan_.schema, plan_.identity, plan_.storage,
                    input.files().front().subjects.size());
  }

  [[nodiscard]] std::uint64_t rows() const { return plan_.identity.subjects.size(); }
  [[nodiscard]] const CopyProgress& progress() const { return progress_; }

  bool run(const std::function<bool(std::uint64_t)>& after) try {
    if (plan_.storage == Storage::plain) {
      plain_ = std::make_unique<Writer>(partial_.path(), plan_.schema);
    } else {
      compressed_ = std::make_unique<CompressedWriter>(partial_.path(), plan_.schema, progress_.rows, threads_);
    }
    std::uint64_t recorded = progress_.rows;
    for (std::uint64_t row = compressed_ ? compressed_->next_row() : progress_.rows; row < rows();) {
      const Interval part{row, std::min<std::uint64_t>(block_.capacity(), rows() - row)};
      copy(part);
      row = part.end();
      const std::uint64_t gained = row - std::min(row, progress_.rows);
      progress_.rows += gained;
      const bool is_stopped = !after(gained);
      if (row == rows()) break;
      if (is_stopped || progress_.rows - recorded >= rows_between_checkpoints(plan_)) {
        checkpoint();
        recorded = progress_.rows;
      }
      if (is_stopped) {
        partial_.keep();
        return false;
      }
    }
    return true;
  } catch (const h5::Error& error) {
    throw std::runtime_error("cannot write " + output_.string() + ": " + error.what());
  }

  [[nodiscard]] SubjectList missing() const {
    SubjectList lacking = plan_.identity.subjects;
    for (std::size_t file = 0; file < input_.files().size(); ++file) {
      lacking = lacking.without(input_.files()[file].finished.without(progress_.damaged[file]));
    }
    return lacking;
  }

  void commit() try {
    if (plain_) plain_->close();
    if (compressed_) {
      partial_.sync();
      partial_.forget();
      compressed_->close();
    }
    if (std::error_code absent; fs::equivalent(output_, input_.files().front().path, absent)) {
      fs::permissions(partial_.path(), fs::status(output_).permissions());
    }
    partial_.commit();
  } catch (const h5::Error& error) {
    throw std::runtime_error("cannot write " + output_.string() + ": " + error.what());
  }

 private:
  void copy(Interval rows) {
    const SubjectList subjects = plan_.identity.subjects.slice(rows);
    status_.assign(rows.count, Status::pending);
    checksums_.assign(rows.count, 0);
    SubjectList wanted = subjects;
    const auto earlier = static_cast<std::ptrdiff_t>(origins_.size());
    for (std::size_t file = 0; file < input_.files().size() && !wanted.empty(); ++file) {
      const SubjectList offered = wanted.within(input_.files()[file].finished);
      if (!offered.empty()) wanted = wanted.without(take(file, offered, rows));
    }
    std::sort(origins_.begin() + earlier, origins_.end(), [](auto& a, auto& b) { return a.to < b.to; });
    if (plain_ && wanted == subjects) return;

    for (const Interval pending : subjects.rows_of(wanted)) block_.clear(pending);
    if (compressed_) {
      compressed_->append(block_, status_, checksums_, std::bind_front(&Work::stored_band, this));
    } else {
      plain_->write(block_, rows);
      plain_->write_status(rows.first, status_, checksums_);
    }
  }

  /// Puts these subjects of a file into the block, which is for these rows. Returns those that were sound.
  SubjectList take(std::size_t file, const SubjectList& subjects, Interval rows) {
    const Reader& reader = input_.open(file);
    const RowChecker checker(reader, plan_.unchecked.contains(file) ? nullptr : stored_checksums(reader), threads_);
    const bool sums_alike = reader.schema().names() == plan_.schema.names();  // the same variables, in the same order
    const SubjectList damaged = checker.read(subjects, [&](const RowChecker::Checked& checked) {
      std::vector<RowMove> moves;
      for (const Interval range : checked.sound.ranges()) {
        const std::uint64_t from = reader.row_of(range.first), to = plan_.identity.subjects.row_of(range.first).value();
        const RowMove move{{from - checked.rows.first, range.count}, to - rows.first};
        moves.push_back(move);
        std::copy_n(&reader.status()[from], range.count, &status_[move.to]);
        if (compressed_ && reader.compressed()) append(origins_, {{{from, range.count}, to}, file});
      }
      block_.take(checked.block, moves, threads_);
      if (!plan_.schema.has_checksums) return;
      for (const auto [from, to] : moves) {
        for (std::uint64_t i = 0; i < from.count; ++i) {
          checksums_[to + i] = sums_alike
                                   ? checked.checksums[from.first + i]
                                   : checksum_of(block_.row(to + i), plan_.identity.subjects.at(rows.first + to + i));
        }
      }
    });
    if (!damaged.empty()) progress_.damaged[file] = progress_.damaged[file].with(damaged);
    return subjects.without(damaged);
  }

  /// These rows of the output as an input stores them, if they are exactly one of its bands.
  [[nodiscard]] std::optional<h5::Band> stored_band(const std::string& variable, Interval rows,
                                                    const h5::Chunks& like) const {
    const auto next = std::ranges::upper_bound(origins_, rows.first, {}, &Shards::Piece::to);
    if (next == origins_.begin()) return std::nullopt;
    const Shards::Piece& origin = *(next - 1);
    const std::uint64_t first = origin.from.first + (rows.first - origin.to);
    if (rows.count != like.rows() || first % like.rows() != 0 || first + rows.count > origin.from.end()) {
      return std::nullopt;
    }
    const std::optional<h5::Chunks> chunks = h5::Chunks::of(input_.open(origin.file).dataset(variable));
    return chunks && chunks->shape() == like.shape() ? chunks->load(first) : std::nullopt;
  }

  void checkpoint() {
    if (compressed_) {
      partial_.sync();  // first, so that the time without a record is short
      partial_.forget();
      compressed_->checkpoint();
    }
    partial_.record(progress_);
  }

  const Shards& input_;
  CopyPlan plan_;
  fs::path output_;
  std::size_t threads_ = usable_cores();
  PartialCopy partial_;
  CopyProgress progress_;
  RowBlock block_;
  std::vector<Status> status_;  // these two are of the block's rows
  std::vector<Checksum> checksums_;
  std::vector<Shards::Piece> origins_;  // in compressed inputs, in the order of the output's rows
  std::unique_ptr<Writer> plain_;
  std::unique_ptr<CompressedWriter> compressed_;
};

DatabaseCopy::DatabaseCopy(const Shards& input, CopyPlan plan, const fs::path& output)
    : work_(std::make_unique<Work>(input, std::move(plan), output)) {}
DatabaseCopy::~DatabaseCopy() = default;

std::uint64_t DatabaseCopy::rows() const { return work_->rows(); }
std::uint64_t DatabaseCopy::rows_done() const { return work_->progress().rows; }
bool DatabaseCopy::run(const std::function<bool(std::uint64_t)>& after) { return work_->run(after); }
const std::vector<SubjectList>& DatabaseCopy::damaged() const { return work_->progress().damaged; }
SubjectList DatabaseCopy::missing() const { return work_->missing(); }
void DatabaseCopy::commit() { work_->commit(); }

}  // namespace pulsemill::io
