#include "io/database/shards.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <stdexcept>

#include "base/text/words.hpp"
#include "io/config/resolved.hpp"

namespace pulsemill::io {

Shards::Shards(const std::vector<std::filesystem::path>& paths, const std::function<void(const Reader&)>& inspect) {
  SubjectList finished, failed;
  for (const std::filesystem::path& path : paths) {
    Reader file(path);
    add(file);
    if (inspect) inspect(file);
    File& entry = files_.back();
    entry.taken = entry.finished.without(finished);
    doubled_ = doubled_.with(entry.finished.within(finished));
    finished = finished.with(entry.taken);
    failed = failed.with(file.subjects_with(Status::failed).within(entry.taken));
    keep_open(files_.size() - 1, std::move(file));
  }
  SubjectList pending = subjects().without(finished);
  for (File& entry : files_) {
    entry.taken = entry.taken.with(pending.within(entry.subjects));
    pending = pending.without(entry.subjects);
  }
  status_.resize(rows(), Status::pending);
  for (const auto& [status, having] : {std::pair{Status::done, &finished}, {Status::failed, &failed}}) {
    for (const Interval run : subjects().rows_of(*having)) std::fill_n(&status_[run.first], run.count, status);
  }
  lay_out_rows();
}

void Shards::add(const Reader& file) {
  if (files_.empty()) {
    schema_ = file.schema();
    identity_ = file.identity();
  } else {
    require_belonging(file);
  }
  files_.push_back({file.path(), file.subjects(), file.finished()});
  for (const auto& names : {file.schema().names_not_in(schema_), schema_.names_not_in(file.schema())}) {
    std::ranges::copy_if(names, std::back_inserter(unshared_),
                         [&](const std::string& name) { return std::ranges::count(unshared_, name) == 0; });
  }
  schema_.keep(file.schema().names());
  schema_.has_checksums = schema_.has_checksums && file.schema().has_checksums;
  identity_.subjects = identity_.subjects.with(file.subjects());
  identity_.selection = identity_.selection.with(file.identity().selection);

  const std::string filter = file.attribute(filter_name);
  if (filter.empty()) unfiltered_ = unfiltered_.with(file.subjects());
  if (!filter.empty() && std::ranges::count(filters_, filter) == 0) filters_.push_back(filter);
  if (identity_.subjects.without(unfiltered_).empty()) {
    schema_.attributes.erase(filter_name);
  } else {
    schema_.attributes[filter_name] =
        join(filters_, " or ") + (unfiltered_.empty() ? "" : " or anything, in an unselected file");
  }
}

void Shards::require_belonging(const Reader& file) try {
  identity_.config = common_config(identity_.config, file.config());
  if (const std::vector<std::string> unlike = file.schema().names_unlike_in(schema_); !unlike.empty()) {
    throw InputError("it has another type or shape of " + some_of(unlike, 8));
  }
} catch (const InputError& difference) {
  throw InputError(file.path().string() + " does not belong with " + files_.front().path.string() + ": " +
                   difference.what());
}

void append(std::vector<Shards::Piece>& pieces, const Shards::Piece& piece) {
  Shards::Piece* last = pieces.empty() ? nullptr : &pieces.back();
  if (last != nullptr && last->file == piece.file && last->from.end() == piece.from.first &&
      last->to + last->from.count == piece.to) {
    last->from.count += piece.from.count;
  } else {
    pieces.push_back(piece);
  }
}

void Shards::lay_out_rows() {
  for (std::size_t file = 0; file < files_.size(); ++file) {
    for (const Interval range : files_[file].taken.ranges()) {
      const Interval from{files_[file].subjects.row_of(range.first).value_or(0), range.count};
      append(pieces_, {{from, row_of(range.first)}, file});
    }
  }
  std::ranges::sort(pieces_, {}, &Piece::to);
  // A block's variables are read one after another, so all of its files must stay open meanwhile.
  constexpr std::size_t most_interleaved = 32;
  if (pieces_.size() > 2 * files_.size()) most_open_ = most_interleaved;  // as are selections from one run
  if (files_.size() <= most_open_ || most_open_ == most_interleaved) return;
  for (const Piece& piece : pieces_) borders_.push_back(piece.to);
}

void Shards::keep_open(std::size_t file, Reader reader) const {
  open_.emplace_front(file, std::move(reader));
  if (open_.size() > most_open_) open_.pop_back();
}

const Reader& Shards::open(std::size_t file) const {
  const auto found = std::ranges::find_if(open_, [&](const auto& entry) { return entry.first == file; });
  if (found != open_.end()) {
    open_.splice(open_.begin(), open_, found);
    return found->second;
  }
  const File& known = files_.at(file);
  Reader reader(known.path);
  const bool is_as_it_was = reader.subjects() == known.subjects && known.finished.without(reader.finished()).empty() &&
                            schema_.names_not_in(reader.schema()).empty() &&
                            schema_.names_unlike_in(reader.schema()).empty() &&
                            common_config(config(), reader.config()) == config();
  if (!is_as_it_was) throw std::runtime_error(known.path.string() + " changed while it was being read; try again");
  keep_open(file, std::move(reader));
  return open_.front().second;
}

std::string Shards::name() const {
  const std::string first = files_.front().path.string();
  return files_.size() == 1 ? first : first + " and " + count_text(files_.size() - 1) + " more";
}

template <class Value>
void Shards::gather(Interval rows, std::size_t width, Value* values,
                    const std::function<std::vector<Value>(const Reader&, Interval)>& part) const {
  if (rows.end() > this->rows()) throw std::out_of_range("no such row in " + name());
  std::map<std::size_t, std::vector<RowMove>> by_file;
  auto piece = std::ranges::upper_bound(pieces_, rows.first, {}, &Piece::to) - 1;
  for (std::uint64_t row = rows.first; row < rows.end(); ++piece) {
    const std::uint64_t skipped = row - piece->to, count = std::min(piece->from.count - skipped, rows.end() - row);
    by_file[piece->file].push_back({{piece->from.first + skipped, count}, row - rows.first});
    row += count;
  }
  for (const auto& [file, moves] : by_file) {
    const std::uint64_t first = moves.front().from.first;
    std::vector<Value> span = part(open(file), {first, moves.back().from.end() - first});
    for (const auto [from, to] : moves) {
      std::move(span.data() + (from.first - first) * width, span.data() + (from.end() - first) * width,
                values + to * width);
    }
  }
}

std::size_t Shards::row_values(const std::string& variable) const {
  const Variable* found = schema_.find(variable);
  if (found == nullptr) throw InputError(name() + " has no variable " + quote(variable));
  return schema_.row_values(*found);
}

simulation::Results Shards::results() const {
  return {schema(), subjects(), status(),
          [this](const std::string& variable, Interval rows) { return read(variable, rows); },
          [this](Interval rows) { return texts(failure_reason_name, rows); }};
}

std::vector<std::string> Shards::texts(const std::string& variable, Interval rows) const {
  std::vector<std::string> values(rows.count);
  gather<std::string>(rows, 1, values.data(),
                      [&](const Reader& file, Interval own) { return file.texts(variable, own); });
  return values;
}

std::vector<double> Shards::read(const std::string& variable, Interval rows) const {
  const std::size_t width = row_values(variable);
  std::vector<double> values(rows.count * width);
  gather<double>(rows, width, values.data(),
                 [&](const Reader& file, Interval own) { return file.read(variable, own); });
  return values;
}

std::vector<double> Shards::read(const std::string& variable, Interval rows, std::size_t site) const {
  const std::size_t width = row_values(variable) / schema_.dimension("site").size;
  std::vector<double> values(rows.count * width);
  gather<double>(rows, width, values.data(),
                 [&](const Reader& file, Interval own) { return file.read(variable, own, site); });
  return values;
}

void Shards::read(const std::string& variable, Interval rows, float* values) const {
  if (files_.size() == 1) return open(0).read(variable, rows, values);  // waves are large, so spare the copy
  const std::size_t width = row_values(variable);
  gather<float>(rows, width, values, [&](const Reader& file, Interval own) {
    std::vector<float> part(own.count * width);
    file.read(variable, own, part.data());
    return part;
  });
}

}  // namespace pulsemill::io
