#include "solver/stepping/time_stepper.hpp"

#include <petscts.h>

#include <algorithm>
#include <cmath>

#include "solver/model/failure.hpp"
#include "solver/petsc/callback.hpp"

namespace pulsemill::solver {
namespace {

// A fifth-order L-stable Runge–Kutta method: BDF above order 2 lets undamped waves grow.
// Steps stay under 2 ms, so that none jumps over a feature of the inflow and a pulse keeps its height for metres.
constexpr const char* default_options =
    "-ts_type arkimex -ts_arkimex_type 5 -ts_adapt_dt_max 2e-3 -ts_adapt_dt_min 1e-12 -ts_adapt_wnormtype "
    "infinity "
    "-ts_max_snes_failures -1 -ts_error_if_step_fails 0 -ts_exact_final_time stepover "
    "-snes_type newtonls -snes_linesearch_type none -snes_max_it 20 -ksp_type preonly";

// These two are set by calls, as their options change name between versions.
constexpr double first_step = 1e-5;  // s
constexpr int most_rejections = 30;

/// A beat needs a few hundred steps. This many in a simulated second means that the steps have stalled.
constexpr double max_steps_per_second = 5e4;

class TimeStepper {
 public:
  TimeStepper(const Network& network, FlowEquations& equations, const Integration& integration, bool has_options)
      : network_(network), equations_(equations), integration_(integration), has_options_(has_options) {}

  long run(std::vector<double>& state) {
    const auto size = static_cast<PetscInt>(state.size());
    PetscHandle<Vec, VecDestroy> x;
    check_petsc(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, state.data(), x.out()));
    check_petsc(VecDuplicate(x, sample_.out()));
    check_petsc(MatCreateShell(PETSC_COMM_SELF, size, size, size, size, nullptr, jacobian_.out()));
    check_petsc(TSCreate(PETSC_COMM_SELF, ts_.out()));
    check_petsc(TSSetApplicationContext(ts_, this));
    check_petsc(TSSetEquationType(ts_, TS_EQ_DAE_IMPLICIT_INDEX1));
    check_petsc(TSSetIFunction(ts_, nullptr, residual, this));
    check_petsc(TSSetIJacobian(ts_, jacobian_, jacobian_, linearise, this));
    check_petsc(TSSetPostStep(ts_, after_step));
    check_petsc(TSSetTimeStep(ts_, first_step));
    check_petsc(TSSetMaxStepRejections(ts_, most_rejections));
    check_petsc(TSSetMaxTime(ts_, integration_.duration));
    check_petsc(TSSetSolution(ts_, x));
    set_tolerances(x);
    set_newton();
    check_petsc(TSSetFromOptions(ts_));

    equations_.require_valid(network_, state.data());
    if (integration_.sample(next_sample_++, state.data())) errors_.check(TSSolve(ts_, x));
    if (!is_stopped_ && time() < integration_.duration) give_up(state.data());
    return steps_;
  }

 private:
  void set_tolerances(Vec x) {
    PetscHandle<Vec, VecDestroy> absolute;
    check_petsc(VecDuplicate(x, absolute.out()));
    check_petsc(VecSet(absolute, 1e30));
    std::fill_n(VecValues<double>(absolute).data(), equations_.layout().total, integration_.tolerance);
    check_petsc(TSSetTolerances(ts_, integration_.tolerance, absolute, 0, nullptr));
  }

  void set_newton() {
    SNES snes = nullptr;
    KSP ksp = nullptr;
    PC pc = nullptr;
    check_petsc(TSGetSNES(ts_, &snes));
    check_petsc(SNESSetConvergenceTest(snes, newton_test, this, nullptr));
    check_petsc(SNESGetKSP(snes, &ksp));
    check_petsc(KSPGetPC(ksp, &pc));
    check_petsc(PCSetType(pc, PCSHELL));
    check_petsc(PCShellSetContext(pc, this));
    check_petsc(PCShellSetApply(pc, newton_step));
  }

  [[nodiscard]] double time() const {
    PetscReal now = 0;
    check_petsc(TSGetTime(ts_, &now));
    return now;
  }

  [[noreturn]] void give_up(const double* state) const {
    equations_.require_valid(network_, state, 2);  // steps stall on the way to a collapse or a shock
    throw SubjectFailure("the time steps stopped at " + std::to_string(time()) + " s",
                         std::string(has_options_ ? "check solver.petsc_options, " : "check ") +
                             "the inflow for jumps, and the units of the network");
  }

  void finish_step() {
    Vec x = nullptr;
    check_petsc(TSGetSolution(ts_, &x));
    const double now = time();
    {
      const VecValues<const double> state(x);
      equations_.require_valid(network_, state.data());
      if (++steps_ > max_steps_per_second * (now + 0.1)) give_up(state.data());
      integration_.drive.observe(now, state.data() + equations_.layout().trace);
      if (integration_.after_step) integration_.after_step(now, state.data());
    }
    while (!is_stopped_ && next_sample_ * integration_.sample_interval <= std::min(now, integration_.duration)) {
      check_petsc(TSInterpolate(ts_, next_sample_ * integration_.sample_interval, sample_));
      is_stopped_ = !integration_.sample(next_sample_++, VecValues<const double>(sample_).data());
    }
    if (is_stopped_) check_petsc(TSSetConvergedReason(ts_, TS_CONVERGED_USER));
  }

  static TimeStepper& self(void* context) { return *static_cast<TimeStepper*>(context); }

  static PetscErrorCode residual(TS /*ts*/, PetscReal time, Vec x, Vec rate, Vec f, void* context) {
    return self(context).errors_.guard([&] {
      if (const auto& set_time = self(context).integration_.set_time) set_time(time);
      self(context).equations_.residual(VecValues<const double>(x).data(), VecValues<const double>(rate).data(),
                                        self(context).integration_.drive.at(time), VecValues<double>(f).data());
    });
  }

  static PetscErrorCode linearise(TS /*ts*/, PetscReal /*time*/, Vec x, Vec /*rate*/, PetscReal sigma, Mat matrix,
                                  Mat preconditioner, void* context) {
    return self(context).errors_.guard([&] {
      if (self(context).is_new_solve_) self(context).equations_.linearise(VecValues<const double>(x).data(), sigma);
      if (matrix == preconditioner) return;
      check_petsc(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));  // -snes_mf_operator
      check_petsc(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
    });
  }

  static PetscErrorCode newton_step(PC pc, Vec f, Vec dx) {
    void* context = nullptr;
    if (const PetscErrorCode code = PCShellGetContext(pc, &context); code != 0) return code;
    return self(context).errors_.guard(
        [&] { self(context).equations_.newton_step(VecValues<const double>(f).data(), VecValues<double>(dx).data()); });
  }

  /// The residuals have mixed units, so the size of the last correction decides.
  static PetscErrorCode newton_test(SNES snes, PetscInt iteration, PetscReal /*x*/, PetscReal /*step*/, PetscReal norm,
                                    SNESConvergedReason* reason, void* context) {
    return self(context).errors_.guard([&] {
      self(context).is_new_solve_ = iteration == 0;
      *reason = std::isfinite(norm) ? SNES_CONVERGED_ITERATING : SNES_DIVERGED_DTOL;
      if (iteration == 0 || *reason != SNES_CONVERGED_ITERATING) return;
      Vec correction = nullptr;
      PetscReal size = 0;
      check_petsc(SNESGetSolutionUpdate(snes, &correction));
      check_petsc(VecNorm(correction, NORM_INFINITY, &size));
      if (size < 0.2 * self(context).integration_.tolerance) *reason = SNES_CONVERGED_SNORM_RELATIVE;
    });
  }

  static PetscErrorCode after_step(TS ts) {
    void* context = nullptr;
    if (const PetscErrorCode code = TSGetApplicationContext(ts, &context); code != 0) return code;
    return self(context).errors_.guard([&] { self(context).finish_step(); });
  }

  const Network& network_;
  FlowEquations& equations_;
  const Integration& integration_;
  bool has_options_;
  PetscHandle<Vec, VecDestroy> sample_;
  PetscHandle<Mat, MatDestroy> jacobian_;
  PetscHandle<TS, TSDestroy> ts_;
  CallbackErrors errors_;
  long steps_ = 0, next_sample_ = 0;
  bool is_new_solve_ = true, is_stopped_ = false;
};

}  // namespace

double step_tolerance(const Mesh& mesh, const std::vector<Inflow>& beats, const Settings& settings) {
  const double admittance = inlet_admittance(mesh);
  double peak = 0;
  for (const Inflow& beat : beats) {
    for (double time = 0; time < beat.period; time += 1e-3) peak = std::max(peak, std::abs(beat.flow(time)));
  }
  double pulse = peak / admittance;
  for (std::size_t i = 0; i < mesh.ports.size(); ++i) {
    const auto& wave = beats.front().port_waves.at(i);
    const double scale = mesh.ports[i].terminal < 0 ? 1 / admittance : 1;
    for (double time = 0; time < beats.front().period; time += 1e-3)
      pulse = std::max(pulse, scale * std::abs(wave(time) - wave(0)));
  }
  constexpr double least_pulse = 1, greatest_pulse = 2e4;  // Pa
  return settings.step_tolerance * std::clamp(pulse, least_pulse, greatest_pulse);
}

long integrate(const Network& network, FlowEquations& equations, const Integration& integration,
               const Settings& settings, std::vector<double>& state) {
  const ScopedOptions options(default_options, settings.petsc_options);
  return TimeStepper(network, equations, integration, !settings.petsc_options.empty()).run(state);
}

}  // namespace pulsemill::solver
