#include "app/run/simulate.hpp"

#include <algorithm>
#include <memory>
#include <string_view>
#include <unordered_map>

#include "analysis/analyser.hpp"
#include "io/config/config.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"
#include "solver/lumped/lumped_solution.hpp"
#include "solver/model/failure.hpp"
#include "solver/model/units.hpp"
#include "solver/periodic/periodic_solver.hpp"
#include "solver/transient/transient_solver.hpp"

namespace pulsemill::app {
namespace {

using Columns = std::unordered_map<std::string_view, std::size_t>;

/// One row of a block, by the names of its variables.
struct Row {
  io::RowBlock& block;
  std::size_t index;
  const Columns& columns;

  template <class T>
  [[nodiscard]] std::span<T> values(std::string_view name) const {
    return block.values<T>(columns.at(name), index);
  }

  void set(std::string_view name, double value) const { values<double>(name)[0] = value; }
  void set_integer(std::string_view name, long value) const { values<std::int32_t>(name)[0] = value; }

  /// These quantities follow one another in the schema, and their values do in `from`.
  void set_all(const std::vector<solver::Quantity>& quantities, const std::vector<double>& from) const {
    if (quantities.empty()) return;
    const std::size_t first = columns.at(quantities.front().name);
    for (std::size_t i = 0; i < quantities.size(); ++i) {
      const auto to = block.values<double>(first + i, index);
      std::copy_n(&from.at(i * to.size()), to.size(), to.begin());
    }
  }

  void set_text(std::string_view name, std::string_view text) const {
    const auto to = values<char>(name);
    std::size_t length = std::min(text.size(), to.size());
    while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;  // whole UTF-8 characters
    text.copy(to.data(), length);
  }
};

void note_suction(const solver::Network& network, const solver::Suction& suction, const Row& row) {
  constexpr double ripple = 0.1 * units::mmhg;  // round a pressure of exactly 0
  if (suction.pressure > -ripple) return;
  row.set_text(io::failure_reason_name, "warning: the pressure falls to " +
                                            io::format_number(suction.pressure / units::mmhg, 3) + " mmHg in " +
                                            io::quote(network.segments.at(suction.segment).name));
}

class Simulator {
 public:
  Simulator(const io::Config& config, const io::Schema& schema)
      : config_(config), solver_(config.settings), analyser_(config.plan) {
    for (const io::Variable& variable : schema.variables) columns_.emplace(variable.quantity.name, columns_.size());
  }

  io::Status simulate(std::uint64_t subject, io::RowBlock& block, std::size_t index, const Interruption& interruption) {
    const Row row{block, index, columns_};
    const population::Population& population = config_.population;
    try {
      const population::Model model = population.model(subject);
      block.clear(index);
      row.set_all(population.inputs(), model.inputs);
      row.set("period", model.inflow.period);
      if (model.protocol) {
        record(model.network, *model.protocol, row, interruption);
      } else if (model.lumped) {
        std::optional<solver::LumpedSolution> solution;
        store(
            model,
            [&](double rate) -> const solver::PeriodicSolution& {
              return solution.emplace(*model.lumped, model.network, model.inflow, rate);
            },
            row);
      } else {
        solver_.solve(model.network, model.inflow, interruption);
        store(model, std::bind_front(&solver::PeriodicSolver::sampled_at, &solver_), row);
      }
      return io::Status::done;
    } catch (const solver::SubjectFailure& failure) {
      block.clear(index);
      row.set_all(population.inputs(), population.input_values(subject));
      row.set_text(io::failure_reason_name, failure.what());
      return io::Status::failed;
    }
  }

 private:
  void store(const population::Model& model, const analysis::SampledBeat& beat, const Row& row) {
    const analysis::Measurement& measurement = analyser_.measure(model.network, model.inflow.period, beat, model.age);
    store(measurement, row);
    const solver::Diagnostics& diagnostics = measurement.diagnostics;
    row.set_integer("method", static_cast<int>(diagnostics.method));
    row.set_integer("sweeps", diagnostics.sweeps);
    row.set_integer("harmonics", diagnostics.harmonics);
    row.set("residual", diagnostics.residual / units::mmhg);
    row.set("roughness", diagnostics.roughness / units::mmhg);
    row.set("mass_balance", diagnostics.mass_balance);
    note_suction(model.network, diagnostics.suction, row);
  }

  void record(const solver::Network& network, const solver::Protocol& protocol, const Row& row,
              const Interruption& interruption) {
    solver::Settings settings = config_.settings;
    settings.sample_rate = analyser_.recording_rate(protocol);
    const auto recording = solver::record(network, protocol, analyser_.locations(), settings, interruption);
    store(analyser_.measure(network, protocol, recording), row);
    row.set_integer("method", static_cast<int>(solver::Method::time_steps));
    row.set_integer("time_steps", recording.steps);
    row.set("mass_balance", recording.mass_balance);
    note_suction(network, recording.suction, row);

    const auto starts = row.values<double>("beat_start");
    if (protocol.beats.size() > starts.size()) throw solver::SubjectFailure("more beats than the file has room for");
    double time = 0;
    for (std::size_t beat = 0; beat < protocol.beats.size(); ++beat) {
      starts[beat] = time;
      time += protocol.beats[beat].period;
    }
  }

  void store(const analysis::Measurement& measurement, const Row& row) const {
    row.set_integer("samples", static_cast<long>(measurement.samples));
    row.set_all(analyser_.subject_quantities(), measurement.subject_values);
    row.set_all(analyser_.site_quantities(), measurement.site_values);

    const std::size_t sites = analyser_.site_names().size();
    const float* from = measurement.signals.data();
    for (const solver::Quantity& signal : analyser_.signals()) {
      const auto to = row.values<float>(signal.name);
      const std::size_t room = to.size() / sites;
      if (measurement.samples > room) throw solver::SubjectFailure("more samples than the file has room for");
      for (std::size_t site = 0; site < sites; ++site, from += measurement.samples) {
        std::copy_n(from, measurement.samples, &to[site * room]);
      }
    }
  }

  const io::Config& config_;
  solver::PeriodicSolver solver_;
  analysis::Analyser analyser_;
  Columns columns_;
};

}  // namespace

Simulate simulator_for(const io::Config& config, const io::Schema& schema) {
  return std::bind_front(&Simulator::simulate, std::make_shared<Simulator>(config, schema));
}

}  // namespace pulsemill::app
