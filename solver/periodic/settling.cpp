#include "solver/periodic/settling.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/heart/ventricle_integrator.hpp"
#include "solver/model/failure.hpp"
#include "solver/model/units.hpp"
#include "solver/numerics/fourier.hpp"
#include "solver/stepping/rest.hpp"
#include "solver/stepping/time_stepper.hpp"

namespace pulsemill::solver {
namespace {

using States = std::vector<std::vector<double>>;

void transform_beat(const States& beat, const FlowEquations& equations, Spectra& spectra) {
  Fourier fourier(static_cast<int>(beat.size()));
  const auto transform = [&](const auto& value, const auto& store) {
    for (std::size_t n = 0; n < beat.size(); ++n) fourier.samples()[n] = value(beat[n].data());
    fourier.to_spectrum();
    for (int b = 0; b < spectra.blocks; ++b) store(spectra.block[b], real_harmonics(fourier, b));
  };
  for (BlockSpectra& block : spectra.block) block.inactive_points.clear();
  const StateLayout& at = equations.layout();
  for (int i = 0; i < std::ssize(spectra.base); ++i) {
    transform([&](const double* x) { return x[at.total + i] - equations.kinetic(x, i) - spectra.base[i]; },
              [&](BlockSpectra& block, const FloatBlock& found) { block.points[i].pressure = found; });
    transform([&](const double* x) { return equations.flow(x, i); },
              [&](BlockSpectra& block, const FloatBlock& found) { block.points[i].flow = found; });
    transform([&](const double* x) { return equations.kinetic(x, i); },
              [&](BlockSpectra& block, const FloatBlock& found) { block.points[i].kinetic = found; });
  }
  for (int i = 0; i < at.size - at.trace; ++i) {
    const double offset = beat[0][at.trace + i];
    transform([&](const double* x) { return x[at.trace + i] - offset; },
              [&](BlockSpectra& block, const FloatBlock& found) { block.traces[i] = found; });
    spectra.mean_traces[i] = offset + spectra.block[0].traces[i].re[0];
    spectra.block[0].traces[i].re[0] = 0;
  }
  for (int i = 0; i < at.total - at.throat; ++i) {
    transform([&](const double* x) { return equations.throat_flow(x, i); },
              [&](BlockSpectra& block, const FloatBlock& found) { block.throat_flows[i] = found; });
  }
}

}  // namespace

Progress settle_by_time_steps(const Network& network, const Mesh& mesh, const Inflow& inflow, const Settings& settings,
                              Spectra& spectra, const std::function<void()>& after_step) {
  FlowEquations equations(mesh);
  const StateLayout& at = equations.layout();
  const long instants = 2L * lanes * spectra.blocks;
  const std::vector<Inflow> beats{inflow};
  const BeatSequence sequence(beats);
  Drive drive(network, mesh, sequence, inflow.period / 20);  // a jump from rest would ring
  Integration integration{.drive = drive,
                          .duration = settings.max_beats * inflow.period,
                          .sample_interval = inflow.period / instants,
                          .tolerance = step_tolerance(mesh, beats, settings)};
  // The steps differ from beat to beat, and their errors with them. The slow filling shows in the mean of the change.
  const double repeat_tolerance = std::max(settings.tolerance, 10 * integration.tolerance);
  const double drift_tolerance = std::max(settings.tolerance, integration.tolerance / 2);

  States beat(instants, std::vector<double>(at.size));
  std::vector<double> squares(mesh.points.size());
  std::vector<double> in_outlets(at.throat - at.stored);  // which a prescribed pressure hides from the vessels
  double drift = 0;
  Progress progress;
  bool repeats = false;
  integration.sample = [&](long n, const double* x) {
    std::vector<double>& before = beat[n % instants];
    for (std::size_t i = 0; i < squares.size(); ++i) {
      const double change = x[at.total + i] - before[at.total + i];
      squares[i] += change * change / instants;
      drift += change / (instants * squares.size());
    }
    for (std::size_t i = 0; i < in_outlets.size(); ++i) {
      in_outlets[i] += std::pow(x[at.stored + i] - before[at.stored + i], 2) / instants;
    }
    std::copy_n(x, at.size, before.begin());
    if ((n + 1) % instants != 0) return true;
    progress = {progress.iterations + 1, std::sqrt(*std::max_element(squares.begin(), squares.end()))};
    for (double& square : in_outlets) {
      const double change = std::sqrt(std::exchange(square, 0));
      if (change > repeat_tolerance) progress.change = std::max(progress.change, change);
    }
    repeats = progress.change <= repeat_tolerance && std::abs(drift) <= drift_tolerance;
    std::fill(squares.begin(), squares.end(), 0);
    drift = 0;
    return !repeats;
  };
  if (after_step) integration.after_step = [&](double /*time*/, const double* /*state*/) { after_step(); };

  std::vector<double> state = state_at_rest(mesh, equations, spectra.base, drive);
  integrate(network, equations, integration, settings, state);
  if (!repeats) {
    throw SubjectFailure("the iteration did not converge: after " + std::to_string(progress.iterations) +
                             " beats of time steps the pressure still changes by " +
                             std::to_string(progress.change / units::mmhg) + " mmHg a beat",
                         "raise solver.max_beats");
  }
  transform_beat(beat, equations, spectra);
  if (drive.has_heart()) {
    spectra.heart = drive.heart_beat((progress.iterations - 1) * inflow.period, inflow.period);
    VentricleIntegrator::require_ejection(spectra.heart);
  }
  return progress;
}

}  // namespace pulsemill::solver
