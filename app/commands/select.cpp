#include <fmt/format.h>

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
#include "simulation/subject_filter.hpp"

namespace pulsemill::app {
namespace {

struct SelectOptions {
  Paths inputs;
  std::string formula;
  std::filesystem::path output;
  bool compress = false;
  bool overwrite = false;
};

simulation::SubjectFilter read_filter(const std::string& formula, const simulation::Results& results) try {
  return {formula, results};
} catch (const InputError& error) {
  throw InputError(std::string("--where: ") + error.what());
}

io::CopyPlan plan_selection(const io::Shards& input, const SubjectList& passed, const SelectOptions& options) {
  io::CopyPlan plan{input.schema(), input.identity(), options.compress ? io::Storage::compressed : io::Storage::plain};
  plan.identity.subjects = plan.identity.selection = passed;
  const std::string earlier = input.attribute(io::filter_name);
  plan.schema.attributes[io::filter_name] =
      earlier.empty() ? options.formula : fmt::format("({}) and ({})", earlier, options.formula);
  return plan;
}

/// Writes the subjects that pass a formula as a database of their own. Returns the exit status.
int select_subjects(const SelectOptions& options) {
  refuse_to_replace_any(options.inputs, options.output);
  require_file_name(options.output);
  const io::Shards input = open_database(options.inputs, warn_of_additions);
  if (options.inputs.size() == 1 && input.identity().selection.size() > input.rows()) {
    log_warning("this is one shard, so the selection is from " + count_text(input.rows()) + " of its run's " +
                count_text(input.identity().selection.size(), "subject"));
  }
  const simulation::Results results = input.results();
  const simulation::SubjectFilter filter = read_filter(options.formula, results);
  const OutputLock lock(options.output);
  require_new_output(options.output, options.overwrite);

  const SubjectList done = input.subjects_with(io::Status::done);
  require_sound(input, done, "Nothing was selected");  // or damage could keep a subject out unseen
  const auto [passed, unknown] = filter.apply();
  if (done.size() < input.rows())
    log_warning("only subjects that are done can pass, and there are " + describe_status(input));
  if (unknown > 0) {
    log_warning("the formula is NaN for " + count_text(unknown, "subject") +
                ", and so left out; isnan() can let them pass");
  }
  if (passed.empty()) {
    throw InputError("none of the " + count_text(done.size(), "subject") + " passes " + quote(options.formula) +
                     ", so nothing was written");
  }

  catch_stop_signals();
  io::DatabaseCopy copy(input, plan_selection(input, passed, options), options.output);
  if (!run_copy(copy, input, "Copying")) return report_stopped_copy(copy);
  if (!copy.missing().empty()) throw std::runtime_error(input.name() + " changed while it was being read; try again");
  copy.commit();
  std::cout << fmt::format("{} ({}): {} of {}.\n", options.output.string(),
                           size_text(std::filesystem::file_size(options.output)), count_text(passed.size()),
                           count_text(done.size(), "subject"));
  return exit_status::done;
}

}  // namespace

void add_select(CLI::App& app, Action& action) {
  const auto options = std::make_shared<SelectOptions>();
  CLI::App& command =
      *app.add_subcommand("select", "Write the subjects that meet a condition as a database of their own");
  add_files(command, options->inputs, "The database to select from");
  command
      .add_option("--where", options->formula,
                  "The condition, a formula of inputs and indices such as\n\"age > 60 and Radial.SBP >= 140\"")
      ->required()
      ->type_name("FORMULA");
  command.add_option("-o,--output", options->output, "The database to write, in which subjects keep their numbers")
      ->required()
      ->type_name("FILE");
  command.add_flag("--compress", options->compress, "Compress the output; every command can still read it");
  command.add_flag("--overwrite", options->overwrite, "Replace the output if it exists");
  add_example(command, "select pwdb.h5 --where \"PWV_cf > 10\" -o stiff.h5");
  when_chosen(command, action, [options] { return select_subjects(*options); });
}

}  // namespace pulsemill::app
