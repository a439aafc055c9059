#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <iostream>

#include "app/commands/commands.hpp"
#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/database/copy.hpp"
#include "app/database/damage.hpp"
#include "app/process/process.hpp"
#include "app/summary/run_summary.hpp"
#include "base/files/output.hpp"
#include "base/files/output_lock.hpp"
#include "base/text/words.hpp"

namespace pulsemill::app {
namespace {

namespace fs = std::filesystem;

struct MergeOptions {
  Paths inputs;
  std::filesystem::path output;
  bool compress = false;
  bool overwrite = false;
  bool require_complete = false;
};

/// If a variable has been taken out of a file, no row can match its checksum, and none is known to be damaged.
bool has_useless_checksums(const io::Reader& file) {
  if (!file.has_lost_variables() || file.finished().empty()) return false;
  Progress progress("Checking", file.finished().size());
  if (check_rows(file, file.finished(), progress) != file.finished()) return false;
  log_warning(describe_loss(file) + ". Its rows are copied unchecked, so the merged file has no checksums");
  return true;
}

void require_complete(const SubjectList& missing) {
  if (missing.empty()) return;
  throw std::runtime_error("the inputs lack " + count_text(missing.size(), "subject") + " (" + missing.brief() +
                           "), so nothing was written; finish their shards, and merge again");
}

void print_merged(const MergeOptions& options, const SubjectList& doubled) {
  const io::Reader merged(options.output);
  const SubjectList missing = merged.subjects_with(io::Status::pending);
  std::cout << fmt::format("{} ({}): {}.\n", options.output.string(), size_text(fs::file_size(options.output)),
                           describe_status(merged));
  if (!doubled.empty()) {
    std::cout << fmt::format("Doubled: {} ({}); the first copy of each was kept.\n", doubled.brief(),
                             count_text(doubled.size(), "subject"));
  }
  if (!missing.empty()) {
    std::cout << fmt::format("Missing: {} ({}); merge again with their shards{}.\n", missing.brief(),
                             count_text(missing.size(), "subject"),
                             options.compress ? "" : ", or resume this file with `pulsemill run` and no --shard");
  }
}

/// Joins databases of one config into a file with a row for every subject that their runs selected. Those that no
/// input has finished are pending there. Returns the exit status.
int merge(const MergeOptions& options) {
  refuse_to_replace_any(options.inputs, options.output);
  require_file_name(options.output);
  io::CopyPlan plan{.storage = options.compress ? io::Storage::compressed : io::Storage::plain};
  std::size_t opened = 0;
  const io::Shards input = open_shards(options.inputs, [&](const io::Reader& file) {
    warn_of_additions(file);
    if (has_useless_checksums(file)) plan.unchecked.insert(opened);
    ++opened;
  });
  plan.schema = input.schema();
  plan.schema.has_checksums = plan.schema.has_checksums && plan.unchecked.empty();
  plan.identity = input.identity();
  plan.identity.subjects = plan.identity.selection;
  if (options.require_complete) require_complete(plan.identity.subjects.without(input.finished()));

  const OutputLock lock(options.output);
  require_new_output(options.output, options.overwrite);
  catch_stop_signals();
  io::DatabaseCopy copy(input, plan, options.output);
  if (!run_copy(copy, input, "Merging")) return report_stopped_copy(copy);
  if (options.require_complete) require_complete(copy.missing());
  copy.commit();
  print_merged(options, input.doubled());
  return copy.missing().within(input.finished()).empty() ? exit_status::done : exit_status::cannot_go_on;
}

}  // namespace

void add_merge(CLI::App& app, Action& action) {
  const auto options = std::make_shared<MergeOptions>();
  CLI::App& command =
      *app.add_subcommand("merge", "Join the parts (shards) of a run into one database, or compress a database");
  command.add_option("files", options->inputs, "The databases to join, which must all come from the same config")
      ->required();
  command
      .add_option("-o,--output", options->output, "The merged database to write; a merge that was stopped is resumed")
      ->required()
      ->type_name("FILE");
  command.add_flag("--compress", options->compress, "Compress the output; every command can still read it");
  command.add_flag("--overwrite", options->overwrite, "Replace the output if it exists");
  command.add_flag("--require-complete", options->require_complete, "Fail, and write nothing, if a subject is missing");
  add_example(command, "merge part1.h5 part2.h5 -o pwdb.h5");
  when_chosen(command, action, [options] { return merge(*options); });
}

}  // namespace pulsemill::app
