#include "app/commands/assess.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <iostream>
#include <type_traits>

#include "app/central/output.hpp"
#include "app/central/virtual_subjects.hpp"
#include "app/exit_status.hpp"
#include "app/log.hpp"
#include "app/parallel/launch.hpp"
#include "app/progress.hpp"
#include "app/summary/damage.hpp"
#include "base/files/output.hpp"
#include "base/text/words.hpp"
#include "measurements/central/central.hpp"

namespace pulsemill::app {

using namespace measurements::central;

namespace {

constexpr std::uint64_t round_size = 128;  // subjects for each rank between two gatherings

struct Outcome {
  bool assessed = false;
  Assessment assessment;
};
static_assert(std::is_trivially_copyable_v<Outcome>);

/// What every rank works from. Making one checks the command's input.
struct Task {
  VirtualSubjects database;
  SubjectList asked, done;
  Selection with_wave = Selection::defaults(true), with_cuff = Selection::defaults(false);

  explicit Task(const AssessOptions& options) : database(options.database) {
    for (const Method* method : parse_methods(options.methods)) {
      with_wave = with_wave.with(*method);
      if (works_from_cuff(*method)) with_cuff = with_cuff.with(*method);
    }
    if (!options.output.empty()) refuse_to_replace(options.database, options.output);
    asked = options.subjects.empty() ? database.file().subjects() : SubjectList::parse(options.subjects);
    done = asked.within(database.file().subjects_with(io::Status::done));
    if (done.empty()) throw InputError({options.database}, "none of the subjects " + asked.brief() + " is done");
  }
};

/// Collective. The outcomes of these subjects, in order, on the master. Ranks take turns, as neighbours cost alike.
std::vector<Outcome> assess_round(const World& world, const Task& task, Estimator& estimator,
                                  const SubjectList& subjects) {
  std::vector<Outcome> mine(round_size);
  together(world, [&] {
    for (std::uint64_t i = world.rank; i < subjects.size(); i += world.size) {
      world.contact.keep();
      if (const auto subject = task.database.read(subjects.at(i))) {
        mine[i / world.size] = {true,
                                measurements::central::assess(estimator, *subject, task.with_wave, task.with_cuff)};
      }
    }
  });
  const std::vector<std::string> by_rank =
      gather(world, {reinterpret_cast<const char*>(mine.data()), round_size * sizeof(Outcome)});
  std::vector<Outcome> in_order(world.is_master() ? subjects.size() : 0);
  for (std::size_t i = 0; i < in_order.size(); ++i) {
    std::memcpy(static_cast<void*>(&in_order[i]), &by_rank[i % world.size][i / world.size * sizeof(Outcome)],
                sizeof(Outcome));
  }
  return in_order;
}

/// Collective.
int assess_all(const World& world, const AssessOptions& options, const Task& task) {
  // A run may still be writing, so all take the master's view of which subjects are done.
  std::string list = task.done.text();
  broadcast(world, list);
  const SubjectList subjects = SubjectList::parse(list);

  std::optional<Progress> progress;
  together(world, [&] {
    if (!world.is_master()) return;
    if (!options.output.empty()) require_replaceable(options.output, options.overwrite);  // before the work
    if (const SubjectList others = task.asked.without(subjects); !others.empty()) {
      log_warning("left out " + count_text(others.size(), "subject") + " not done in this file: " + others.brief());
    }
    require_sound(task.database.file(), subjects, "Nothing was assessed; --subjects can take the others",
                  [&] { world.contact.keep(); });
    progress.emplace("Assessing", subjects.size());
  });

  Estimator estimator;
  AssessResults results;
  std::string csv = assess_csv_header();
  for (std::uint64_t first = 0; first < subjects.size(); first += round_size * world.size) {
    const SubjectList round = subjects.slice({first, std::min(round_size * world.size, subjects.size() - first)});
    const std::vector<Outcome> outcomes = assess_round(world, task, estimator, round);
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      if (outcomes[i].assessed) {
        results.tally.add(outcomes[i].assessment);
        if (!options.output.empty()) csv += assess_csv_row(round.at(i), outcomes[i].assessment);
      } else {
        ++results.excluded;
      }
    }
    if (progress) progress->advance(round.size());
  }
  progress.reset();

  together(world, [&] {
    if (!world.is_master()) return;
    if (!options.output.empty()) write_output(options.output, csv, options.overwrite);
    std::cout << (options.json ? assess_json(results) : assess_text(results)) << std::flush;
  });
  return exit_status::done;
}

}  // namespace

int assess(const AssessOptions& options) {
  int ranks = options.ranks;
  if (!started_as_rank()) {
    const Task task(options);  // bad input is reported before any rank starts
    if (ranks == 0 && task.done.size() <= round_size) ranks = 1;
    if (descriptor_named(options.output) > STDERR_FILENO) ranks = 1;  // mpirun hands down no other descriptor
  }
  return run_on_ranks(ranks, [&](const World& world) {
    std::unique_ptr<Task> task;
    together(world, [&] { task = std::make_unique<Task>(options); });
    return assess_all(world, options, *task);
  });
}

}  // namespace pulsemill::app
