#include "app/commands/merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <set>
#include <stdexcept>
#include <utility>

#include "app/exit_status.hpp"
#include "app/log.hpp"
#include "app/parallel/stop_signal.hpp"
#include "app/progress.hpp"
#include "app/run/prepare.hpp"
#include "app/run/provenance.hpp"
#include "app/summary/damage.hpp"
#include "base/files/output.hpp"
#include "base/files/output_lock.hpp"
#include "base/text/words.hpp"
#include "io/database/create.hpp"
#include "io/database/reader.hpp"
#include "io/database/writer.hpp"

namespace pulsemill::app {
namespace {

namespace fs = std::filesystem;

/// What the merged file will be, and where each subject comes from. Inputs are open one at a time, as there may be
/// thousands.
struct Survey {
  io::Schema schema;
  io::Identity identity;
  std::vector<SubjectList> taken;  // from each input
  SubjectList finished, failed, doubled, damaged;
  std::set<std::string> dropped;  // the variables that only some inputs have
};

void require_belonging(const io::Reader& input, const Survey& survey, const fs::path& first) {
  const std::string problem = input.path().string() + " does not belong with " + first.string() + ": ";
  const std::string config = io::without_further_indices(input.config(), survey.identity.config);
  if (!io::same_config(config, survey.identity.config)) {
    throw std::invalid_argument(problem +
                                "its config differs: " + io::first_difference(config, survey.identity.config));
  }
  if (const std::vector<std::string> unlike = input.schema().names_unlike_in(survey.schema); !unlike.empty()) {
    throw std::invalid_argument(problem + "it has another type or shape of " + some_of(unlike, 8));
  }
}

/// Leaves in the survey the indices and the variables that this input has too.
void keep_shared(const io::Reader& input, Survey& survey) {
  survey.identity.config = io::without_further_indices(survey.identity.config, input.config());
  for (const auto& names : {input.schema().names_not_in(survey.schema), survey.schema.names_not_in(input.schema())}) {
    survey.dropped.insert(names.begin(), names.end());
  }
  survey.schema.keep(input.schema().names());
}

/// If a variable has been taken out of a file, no row can match its checksum, and none is known to be damaged.
SubjectList damaged_rows(const io::Reader& input, Survey& survey) {
  SubjectList damaged = check_rows(input, input.finished());
  if (damaged.empty()) return damaged;
  if (input.has_lost_variables() && damaged == input.finished()) {
    log_warning(describe_loss(input) + ". Its rows are copied unchecked, so the merged file has no checksums");
    survey.schema.has_checksums = false;
    return {};
  }
  log_warning(describe_damage(input, damaged));
  return damaged;
}

Survey survey_inputs(const std::vector<fs::path>& inputs) {
  Survey survey;
  bool warned = false;
  for (const fs::path& path : inputs) {
    const io::Reader input(path);
    if (survey.taken.empty()) {
      survey.schema = input.schema();
      survey.identity = input.identity();
    }
    keep_shared(input, survey);
    require_belonging(input, survey, inputs.front());
    const std::string change = change_of_build(input.schema().attributes, survey.schema.attributes);
    if (!change.empty() && !std::exchange(warned, true)) {
      log_warning(path.string() + " was made with " + change + ", so its rows may differ from a single run's");
    }

    if (!input.added_by_others().empty()) {
      log_warning("what other tools added to " + path.string() +
                  " is not copied: " + some_of(input.added_by_others(), 8));
    }
    survey.schema.has_checksums = survey.schema.has_checksums && input.schema().has_checksums;

    const SubjectList damaged = damaged_rows(input, survey), finished = input.finished().without(damaged);
    survey.damaged = survey.damaged.with(damaged);
    survey.taken.push_back(finished.without(survey.finished));
    survey.failed = survey.failed.with(input.subjects_with(io::Status::failed).within(survey.taken.back()));
    survey.doubled = survey.doubled.with(finished.within(survey.finished));
    survey.finished = survey.finished.with(finished);
    survey.identity.selection = survey.identity.selection.with(input.identity().selection);
  }
  if (!survey.dropped.empty()) {
    log_warning("the merged file keeps the variables that all inputs have, and so lacks " +
                some_of({survey.dropped.begin(), survey.dropped.end()}, 8));
  }
  survey.identity.subjects = survey.identity.selection;
  return survey;
}

/// Returns false if it was stopped by a signal.
bool copy_subjects(const io::Reader& input, const SubjectList& subjects, const Survey& survey, io::Writer& writer,
                   Progress& progress) {
  io::RowBlock block(survey.schema, io::RowBlock::usual_bytes, subjects.size() + 1);
  const bool has_same_variables = input.schema().names() == survey.schema.names();
  for (const auto [first, count] : subjects.pieces(block.capacity())) {
    if (stop_signalled()) return false;
    const auto from = input.subjects().row_of(first), to = survey.identity.subjects.row_of(first);
    if (!from || !to) throw std::runtime_error(input.path().string() + " changed during the merge");
    input.read({*from, count}, block);
    writer.write(block, {*to, count});
    std::vector<io::Checksum> checksums;
    if (survey.schema.has_checksums) checksums = input.checksums({*from, count});
    for (std::size_t row = 0; !has_same_variables && row < checksums.size(); ++row) {
      checksums[row] = io::checksum_of(block.row(row), first + row);
    }
    writer.write_status(*to, std::span(input.status()).subspan(*from, count), checksums);
    progress.advance(count);
  }
  return true;
}

bool write_merged(const MergeOptions& options, const Survey& survey) {
  if (!options.compress)
    io::require_room(options.output, io::file_size(survey.schema, survey.identity.subjects.size()));
  StagedFile staged(options.output);
  io::create_database(staged.path(), survey.schema, survey.identity,
                      options.compress ? io::Storage::compressed : io::Storage::plain);
  io::Writer writer(staged.path(), survey.schema);
  Progress progress("Merging", survey.finished.size());
  for (std::size_t i = 0; i < options.inputs.size(); ++i) {
    const io::Reader input(options.inputs[i]);
    require_belonging(input, survey, options.inputs.front());
    if (!copy_subjects(input, survey.taken[i], survey, writer, progress)) return false;
  }
  writer.close();
  staged.commit(/*durable=*/true);
  return true;
}

}  // namespace

int merge(const MergeOptions& options) {
  for (const fs::path& input : options.inputs) refuse_to_replace(input, options.output);
  require_file_name(options.output);
  const Survey survey = survey_inputs(options.inputs);
  const SubjectList missing = survey.identity.subjects.without(survey.finished);
  if (options.require_complete && !missing.empty()) {
    log_error("the inputs lack " + count_text(missing.size(), "subject") + " (" + missing.brief() +
              "), so nothing was written; finish their shards, and merge again");
    return exit_status::cannot_go_on;
  }
  const OutputLock lock(options.output);
  if (!options.overwrite && holds_data(options.output)) {
    throw std::invalid_argument(options.output.string() +
                                " exists: choose another output, or replace it with --overwrite");
  }
  require_replaceable(options.output, options.overwrite);
  remove_stale_stages(options.output);
  catch_stop_signals();
  if (!write_merged(options, survey)) {
    log_info("Stopped on request; nothing was written.");
    return exit_status::stopped;
  }

  std::cout << fmt::format("{} ({}): {} done, {} failed, {} pending.\n", options.output.string(),
                           io::size_text(fs::file_size(options.output)),
                           count_text(survey.finished.size() - survey.failed.size()), count_text(survey.failed.size()),
                           count_text(missing.size()));
  if (!survey.doubled.empty()) {
    std::cout << fmt::format("Doubled: {} ({}); the first copy of each was kept.\n", survey.doubled.brief(),
                             count_text(survey.doubled.size(), "subject"));
  }
  if (!missing.empty()) {
    std::cout << fmt::format("Missing: {} ({}); merge again with their shards{}.\n", missing.brief(),
                             count_text(missing.size(), "subject"),
                             options.compress ? "" : ", or resume this file with `pulsemill run` and no --shard");
  }
  return survey.damaged.within(missing).empty() ? exit_status::done : exit_status::cannot_go_on;
}

}  // namespace pulsemill::app
