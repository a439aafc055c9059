#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <iostream>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "app/commands/commands.hpp"
#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/console/progress.hpp"
#include "app/database/damage.hpp"
#include "app/database/open.hpp"
#include "app/parallel/launch.hpp"
#include "app/summary/central_summary.hpp"
#include "base/files/output.hpp"
#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "io/config/config.hpp"
#include "io/database/reader.hpp"
#include "io/database/stored_model.hpp"
#include "measurements/central/assessment.hpp"
#include "measurements/central/central.hpp"
#include "measurements/central/methods/aorta.hpp"
#include "measurements/central/patient/limits.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::app {

using namespace measurements::central;

namespace {

struct AssessOptions {
  Paths files;
  std::string output;    ///< empty for none
  std::string subjects;  ///< empty for all that are done
  std::vector<std::string> methods;
  int ranks = 0;  ///< 0 for every core
  bool json = false;
  bool overwrite = false;
};

/// The subjects of a PWDB or 0-D database, as patients whose true central pressure and parameters are known.
class VirtualSubjects {
 public:
  /// Throws InputError, naming what is missing, for a database that cannot be assessed. Not collective.
  explicit VirtualSubjects(const Paths& files);

  [[nodiscard]] const io::Shards& file() const { return file_; }

  /// The subject must be done. Nothing if its central pressure is outside the limits for the assessment.
  [[nodiscard]] std::optional<measurements::central::VirtualSubject> read(std::uint64_t subject) const;

 private:
  /// A stored beat, from the foot of the pressure at its site.
  struct Stored {
    measurements::central::Beat beat;
    std::ptrdiff_t onset = 0;  ///< in samples after the start of the inflow
  };

  [[nodiscard]] std::size_t site_index(const std::string& site) const;
  [[nodiscard]] Stored read_beat(std::uint64_t row, const std::string& site, const std::string& signal,
                                 double unit) const;
  [[nodiscard]] Stored read_pressure(std::uint64_t row, const std::string& site) const;
  [[nodiscard]] Stored read_flow(std::uint64_t row, const std::string& site) const;
  [[nodiscard]] double read_distance(std::uint64_t row, const std::string& site) const;

  io::Shards file_;
  io::Config config_;
  std::vector<std::string> sites_;
  std::vector<std::size_t> vessels_;  ///< indices into Network::segments
};

const std::string ejection_time_variable = "wk_ejection_time";

VirtualSubjects::VirtualSubjects(const Paths& files)
    : file_(files), config_(io::load_resolved(file_.config())), sites_(file_.sites()) {
  const CentralConstants& constants = central_constants();
  const auto require = [&](bool present, const std::string& what) {
    if (present) return;
    throw InputError({file_.name()}, "the assessment needs " + what + ", as `run pwdb` and `run windkessel` store");
  };
  require(!config_.population.is_recording(), "one periodic beat for each subject");
  require(file_.has("pressure"), "the signal 'pressure'");
  require(file_.has("flow") || (file_.has("velocity") && file_.has("area")), "'flow', or 'velocity' and 'area'");
  require(site_index(constants.root_site) < sites_.size(), "the site " + quote(constants.root_site));
  if (file_.has(ejection_time_variable)) return;

  for (const std::string& site :
       {constants.descending_site, constants.carotid_site, constants.cuff_site, constants.femoral_site}) {
    require(site_index(site) < sites_.size(), "the site " + quote(site));
  }
  const auto& arteries = config_.population.anatomy().arteries;
  for (const CentralConstants::Piece& vessel : constants.vessels) {
    const auto found = std::ranges::find(arteries, vessel.segment, &population::Artery::name);
    require(found != arteries.end(), "the segment " + quote(vessel.segment));
    vessels_.push_back(found - arteries.begin());
  }
}

std::size_t VirtualSubjects::site_index(const std::string& site) const {
  return std::ranges::find(sites_, site) - sites_.begin();
}

VirtualSubjects::Stored VirtualSubjects::read_beat(std::uint64_t row, const std::string& site,
                                                   const std::string& signal, double unit) const {
  std::vector<double> samples = file_.read(signal, {row, 1}, site_index(site));
  samples.erase(std::ranges::find_if(samples, [](double x) { return !std::isfinite(x); }), samples.end());
  const double period = file_.read("period", {row, 1}).at(0);
  const double onset = file_.read("onset", {row, 1}, site_index(site)).at(0);
  if (samples.size() < 2 || !(period > 0 && std::abs(onset) <= 2 * period)) {
    throw InputError({file_.name()}, "subject " + std::to_string(file_.subjects().at(row)) + " has no " + signal +
                                         " at " + quote(site));
  }
  for (double& x : samples) x *= unit;
  return {Beat::closed(period, std::move(samples)), std::lround(onset * config_.plan.sample_rate)};
}

VirtualSubjects::Stored VirtualSubjects::read_pressure(std::uint64_t row, const std::string& site) const {
  return read_beat(row, site, "pressure", units::mmhg);
}

VirtualSubjects::Stored VirtualSubjects::read_flow(std::uint64_t row, const std::string& site) const {
  if (file_.has("flow")) return read_beat(row, site, "flow", 1);
  Stored flow = read_beat(row, site, "velocity", 1);
  const Beat area = read_beat(row, site, "area", 1).beat;
  for (std::size_t n = 0; n < flow.beat.size(); ++n) flow.beat.samples[n] *= area.samples.at(n);
  return flow;
}

double VirtualSubjects::read_distance(std::uint64_t row, const std::string& site) const {
  return file_.read("distance", {row, 1}, site_index(site)).at(0);
}

std::optional<VirtualSubject> VirtualSubjects::read(std::uint64_t subject) const {
  const CentralConstants& constants = central_constants();
  const std::uint64_t row = file_.row_of(subject);
  const Stored central = read_pressure(row, constants.root_site);
  const Levels levels = Levels::of_wave(central.beat);
  if (!constants.assessed.contain(levels)) return std::nullopt;

  const Stored flow = read_flow(row, constants.root_site);
  const population::Model model = io::stored_model(file_, config_, subject);
  if (model.lumped) {
    return lumped_subject(central.beat.rotated(-central.onset), flow.beat.rotated(-flow.onset), *model.lumped,
                          file_.read(ejection_time_variable, {row, 1}).at(0));
  }

  const solver::Network& network = model.network;
  const Stored carotid = read_pressure(row, constants.carotid_site);
  const Stored femoral = read_pressure(row, constants.femoral_site);
  const Stored descending = read_flow(row, constants.descending_site);

  Geometry geometry = geometry_of(network, vessels_, levels.diastolic);
  geometry[descending_aorta].mean_flow = descending.beat.mean();

  const Patient patient{
      .flow = flow.beat,
      .peripheral = Levels::of_wave(carotid.beat),
      .pressure = carotid.beat,
      .flow_pair = WavePair{flow.beat, descending.beat.rotated(flow.onset - descending.onset), aortic_length(geometry)},
      .pressure_pair =
          WavePair{carotid.beat, femoral.beat.rotated(carotid.onset - femoral.onset),
                   read_distance(row, constants.femoral_site) - read_distance(row, constants.carotid_site)},
      .geometry = geometry,
      .root_area = solver::lumen_area({.radius = geometry.front().radius_in}),
      .blood = constants.blood};
  return distributed_subject(patient, central.beat, read_pressure(row, constants.cuff_site).beat,
                             parameters_of(network, vessels_.front(), levels.diastolic));
}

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

  explicit Task(const AssessOptions& options) : database(options.files) {
    for (const Method* method : parse_methods(options.methods)) {
      with_wave = with_wave.with(*method);
      if (works_from_cuff(*method)) with_cuff = with_cuff.with(*method);
    }
    if (!options.output.empty()) refuse_to_replace_any(options.files, options.output);
    asked = options.subjects.empty() ? database.file().subjects() : SubjectList::parse(options.subjects);
    done = asked.within(database.file().subjects_with(io::Status::done));
    if (done.empty()) throw InputError({database.file().name()}, "none of the subjects " + asked.brief() + " is done");
  }
};

/// Collective. The outcomes of these subjects, in order, on the master. Ranks take turns, as neighbours cost alike.
std::vector<Outcome> assess_round(const World& world, const Task& task, Estimator& estimator,
                                  const SubjectList& subjects) {
  std::vector<Outcome> mine(round_size);
  collectively(world, [&] {
    for (std::uint64_t i = world.rank; i < subjects.size(); i += world.size) {
      world.heartbeat.poll();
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
  collectively(world, [&] {
    if (!world.is_master()) return;
    if (!options.output.empty()) require_replaceable(options.output, options.overwrite);  // before the work
    if (const SubjectList others = task.asked.without(subjects); !others.empty()) {
      log_warning("left out " + count_text(others.size(), "subject") + " not done in this file: " + others.brief());
    }
    require_sound(task.database.file(), subjects, "Nothing was assessed; --subjects can take the others",
                  [&] { world.heartbeat.poll(); });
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

  collectively(world, [&] {
    if (!world.is_master()) return;
    if (!options.output.empty()) write_output(options.output, csv, options.overwrite);
    std::cout << (options.json ? assess_json(results) : assess_text(results)) << std::flush;
  });
  return exit_status::done;
}

/// Scores every method and model of `central` on the subjects of a database. Returns the exit status.
int assess(const AssessOptions& options) {
  int ranks = options.ranks;
  if (!started_as_rank()) {
    const Task task(options);  // bad input is reported before any rank starts
    if (ranks == 0 && task.done.size() <= round_size) ranks = 1;
    if (descriptor_named(options.output) > STDERR_FILENO) ranks = 1;  // mpirun hands down no other descriptor
  }
  return run_on_ranks(ranks, [&](const World& world) {
    std::unique_ptr<Task> task;
    collectively(world, [&] { task = std::make_unique<Task>(options); });
    return assess_all(world, options, *task);
  });
}

}  // namespace

void add_assess(CLI::App& app, Action& action) {
  const auto options = std::make_shared<AssessOptions>();
  CLI::App& command =
      *app.add_subcommand("assess", "Measure the errors of the methods and models of `central` on virtual subjects");
  add_files(command, options->files, "A database from `pulsemill run pwdb` or `pulsemill run windkessel`");
  command
      .add_option("-o,--output", options->output,
                  "Write each subject's estimates and reference values to this CSV file")
      ->type_name("FILE");
  command
      .add_option("--subjects", options->subjects, "Only these subjects, such as 1-78,462 (default: all that are done)")
      ->type_name("LIST");
  add_methods(command, options->methods,
              "The parameter-estimation methods that the models use, as in `central`\n(default: those of "
              "Mariscal-Harana et al. 2021)");
  command.add_option("--ranks", options->ranks, "The number of MPI processes to start (default: one for each core)")
      ->check(CLI::Range(1, 1 << 20).description(""));
  command.add_flag("--json", options->json, "Print the tables as JSON");
  add_overwrite(command, options->overwrite);
  add_example(command, "assess pwdb.h5 --subjects 1-500 -o estimates.csv");
  when_chosen(command, action, [options] { return assess(*options); });
}

}  // namespace pulsemill::app
