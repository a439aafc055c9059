#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <iostream>
#include <set>
#include <stdexcept>
#include <utility>
#include <vector>

#include "app/commands/commands.hpp"
#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/console/progress.hpp"
#include "app/process/process.hpp"
#include "app/run/prepare.hpp"
#include "app/run/provenance.hpp"
#include "app/summary/damage.hpp"
#include "base/files/output.hpp"
#include "base/files/output_lock.hpp"
#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "io/database/create.hpp"
#include "io/database/reader.hpp"
#include "io/database/writer.hpp"

namespace pulsemill::app {
namespace {

namespace fs = std::filesystem;

struct MergeOptions {
  std::vector<std::filesystem::path> inputs;
  std::filesystem::path output;
  bool compress = false;
  bool overwrite = false;
  bool require_complete = false;
};

/// What the merged file will be, and where each subject comes from. Inputs are open one at a time, as there may be
/// thousands.
struct MergeInputs {
  io::Schema schema;
  io::Identity identity;
  std::vector<SubjectList> taken;  // from each input
  SubjectList finished, failed, doubled, damaged;
  std::set<std::string> dropped;  // the variables that only some inputs have
};

void require_belonging(const io::Reader& input, const MergeInputs& found, const fs::path& first) {
  const std::string problem = input.path().string() + " does not belong with " + first.string() + ": ";
  const std::string config = io::without_further_indices(input.config(), found.identity.config);
  if (!io::same_config(config, found.identity.config)) {
    throw InputError(problem + "its config differs: " + io::first_difference(config, found.identity.config));
  }
  if (const std::vector<std::string> unlike = input.schema().names_unlike_in(found.schema); !unlike.empty()) {
    throw InputError(problem + "it has another type or shape of " + some_of(unlike, 8));
  }
}

/// Leaves in `found` the indices and the variables that this input has too.
void keep_shared(const io::Reader& input, MergeInputs& found) {
  found.identity.config = io::without_further_indices(found.identity.config, input.config());
  for (const auto& names : {input.schema().names_not_in(found.schema), found.schema.names_not_in(input.schema())}) {
    found.dropped.insert(names.begin(), names.end());
  }
  found.schema.keep(input.schema().names());
}

/// If a variable has been taken out of a file, no row can match its checksum, and none is known to be damaged.
SubjectList damaged_rows(const io::Reader& input, MergeInputs& found) {
  SubjectList damaged = check_rows(input, input.finished());
  if (damaged.empty()) return damaged;
  if (input.has_lost_variables() && damaged == input.finished()) {
    log_warning(describe_loss(input) + ". Its rows are copied unchecked, so the merged file has no checksums");
    found.schema.has_checksums = false;
    return {};
  }
  log_warning(describe_damage(input, damaged));
  return damaged;
}

MergeInputs inspect_inputs(const std::vector<fs::path>& inputs) {
  MergeInputs found;
  bool warned = false;
  for (const fs::path& path : inputs) {
    const io::Reader input(path);
    if (found.taken.empty()) {
      found.schema = input.schema();
      found.identity = input.identity();
    }
    keep_shared(input, found);
    require_belonging(input, found, inputs.front());
    const std::string change = change_of_build(input.schema().attributes, found.schema.attributes);
    if (!change.empty() && !std::exchange(warned, true)) {
      log_warning(path.string() + " was made with " + change + ", so its rows may differ from a single run's");
    }

    if (!input.added_by_others().empty()) {
      log_warning("what other tools added to " + path.string() +
                  " is not copied: " + some_of(input.added_by_others(), 8));
    }
    found.schema.has_checksums = found.schema.has_checksums && input.schema().has_checksums;

    const SubjectList damaged = damaged_rows(input, found), finished = input.finished().without(damaged);
    found.damaged = found.damaged.with(damaged);
    found.taken.push_back(finished.without(found.finished));
    found.failed = found.failed.with(input.subjects_with(io::Status::failed).within(found.taken.back()));
    found.doubled = found.doubled.with(finished.within(found.finished));
    found.finished = found.finished.with(finished);
    found.identity.selection = found.identity.selection.with(input.identity().selection);
  }
  if (!found.dropped.empty()) {
    log_warning("the merged file keeps the variables that all inputs have, and so lacks " +
                some_of({found.dropped.begin(), found.dropped.end()}, 8));
  }
  found.identity.subjects = found.identity.selection;
  return found;
}

/// Returns false if it was stopped by a signal.
bool copy_subjects(const io::Reader& input, const SubjectList& subjects, const MergeInputs& found, io::Writer& writer,
                   Progress& progress) {
  io::RowBlock block(found.schema, io::RowBlock::usual_bytes, subjects.size() + 1);
  const bool has_same_variables = input.schema().names() == found.schema.names();
  for (const auto [first, count] : subjects.pieces(block.capacity())) {
    if (stop_signalled()) return false;
    const auto from = input.subjects().row_of(first), to = found.identity.subjects.row_of(first);
    if (!from || !to) throw std::runtime_error(input.path().string() + " changed during the merge");
    input.read({*from, count}, block);
    writer.write(block, {*to, count});
    std::vector<io::Checksum> checksums;
    if (found.schema.has_checksums) checksums = input.checksums({*from, count});
    for (std::size_t row = 0; !has_same_variables && row < checksums.size(); ++row) {
      checksums[row] = io::checksum_of(block.row(row), first + row);
    }
    writer.write_status(*to, std::span(input.status()).subspan(*from, count), checksums);
    progress.advance(count);
  }
  return true;
}

bool write_merged(const MergeOptions& options, const MergeInputs& found) {
  if (!options.compress) io::require_room(options.output, io::file_size(found.schema, found.identity.subjects.size()));
  StagedFile staged(options.output);
  io::create_database(staged.path(), found.schema, found.identity,
                      options.compress ? io::Storage::compressed : io::Storage::plain);
  io::Writer writer(staged.path(), found.schema);
  Progress progress("Merging", found.finished.size());
  for (std::size_t i = 0; i < options.inputs.size(); ++i) {
    const io::Reader input(options.inputs[i]);
    require_belonging(input, found, options.inputs.front());
    if (!copy_subjects(input, found.taken[i], found, writer, progress)) return false;
  }
  writer.close();
  staged.commit(/*durable=*/true);
  return true;
}

/// Joins databases of one config into a file with a row for every subject that their runs selected. Those that no
/// input has finished are pending there. Returns the exit status.
int merge(const MergeOptions& options) {
  for (const fs::path& input : options.inputs) refuse_to_replace(input, options.output);
  require_file_name(options.output);
  const MergeInputs found = inspect_inputs(options.inputs);
  const SubjectList missing = found.identity.subjects.without(found.finished);
  if (options.require_complete && !missing.empty()) {
    log_error("the inputs lack " + count_text(missing.size(), "subject") + " (" + missing.brief() +
              "), so nothing was written; finish their shards, and merge again");
    return exit_status::cannot_go_on;
  }
  const OutputLock lock(options.output);
  if (!options.overwrite && holds_data(options.output)) {
    throw InputError(options.output.string() + " exists: choose another output, or replace it with --overwrite");
  }
  require_replaceable(options.output, options.overwrite);
  remove_stale_stages(options.output);
  catch_stop_signals();
  if (!write_merged(options, found)) {
    log_info("Stopped on request; nothing was written.");
    return exit_status::stopped;
  }

  std::cout << fmt::format("{} ({}): {} done, {} failed, {} pending.\n", options.output.string(),
                           size_text(fs::file_size(options.output)),
                           count_text(found.finished.size() - found.failed.size()), count_text(found.failed.size()),
                           count_text(missing.size()));
  if (!found.doubled.empty()) {
    std::cout << fmt::format("Doubled: {} ({}); the first copy of each was kept.\n", found.doubled.brief(),
                             count_text(found.doubled.size(), "subject"));
  }
  if (!missing.empty()) {
    std::cout << fmt::format("Missing: {} ({}); merge again with their shards{}.\n", missing.brief(),
                             count_text(missing.size(), "subject"),
                             options.compress ? "" : ", or resume this file with `pulsemill run` and no --shard");
  }
  return found.damaged.within(missing).empty() ? exit_status::done : exit_status::cannot_go_on;
}

}  // namespace

void add_merge(CLI::App& app, Action& action) {
  const auto options = std::make_shared<MergeOptions>();
  CLI::App& command =
      *app.add_subcommand("merge", "Join the parts (shards) of a run into one database, or compress a database");
  command.add_option("files", options->inputs, "The databases to join, which must all come from the same config")
      ->required();
  command.add_option("-o,--output", options->output, "The merged database to write")->required()->type_name("FILE");
  command.add_flag("--compress", options->compress, "Compress the output; every command can still read it");
  command.add_flag("--overwrite", options->overwrite, "Replace the output if it exists");
  command.add_flag("--require-complete", options->require_complete, "Fail, and write nothing, if a subject is missing");
  add_example(command, "merge part1.h5 part2.h5 -o pwdb.h5");
  when_chosen(command, action, [options] { return merge(*options); });
}

}  // namespace pulsemill::app
