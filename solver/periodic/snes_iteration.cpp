#include "solver/periodic/snes_iteration.hpp"

#include <petscsnes.h>

#include <cstring>

#include "solver/numerics/block_conversion.hpp"
#include "solver/petsc/callback.hpp"

namespace pulsemill::solver {
namespace {

/// The equation x − iterate(x) = 0. The unknowns are P − P̄ and Q/τ, so that all are in Pa.
class FixedPoint {
 public:
  FixedPoint(HarmonicBalance& balance, double tolerance, const std::function<void()>& after_iteration)
      : balance_(balance), monitor_(ConvergenceMonitor::damped, tolerance), after_iteration_(after_iteration) {}

  Progress solve(const Settings& settings) {
    const ScopedOptions options("-sweep_snes_type anderson -sweep_snes_anderson_m 5", settings.petsc_options);
    const Mesh& mesh = balance_.mesh();
    const auto size = (2 * mesh.points.size() + mesh.throats.size()) * balance_.cutoff() * 2 * lanes;
    PetscHandle<Vec, VecDestroy> x;
    check_petsc(VecCreateSeq(PETSC_COMM_SELF, static_cast<PetscInt>(size), x.out()));
    save(VecValues<double>(x).data());

    PetscHandle<SNES, SNESDestroy> snes;
    check_petsc(SNESCreate(PETSC_COMM_SELF, snes.out()));
    check_petsc(SNESSetOptionsPrefix(snes, "sweep_"));
    check_petsc(SNESSetFunction(snes, nullptr, evaluate, this));
    check_petsc(SNESSetTolerances(snes, 0, 0, 0, settings.max_sweeps, 2 * settings.max_sweeps));
    check_petsc(SNESSetFromOptions(snes));
    check_petsc(SNESSetConvergenceTest(snes, test, this, nullptr));
    errors_.check(SNESSolve(snes, nullptr, x));
    return monitor_.progress();  // the spectra hold the result of the last iteration
  }

 private:
  /// Calls `visit(block of an unknown, its scale, its offset in the vector)`.
  void for_each_unknown(const auto& visit) {
    const Mesh& mesh = balance_.mesh();
    std::size_t offset = 0;
    const auto next = [&](FloatBlock& unknown, double scale) {
      visit(unknown, scale, offset);
      offset += 2 * lanes;
    };
    for (int b = 0; b < balance_.cutoff(); ++b) {
      BlockSpectra& spectra = balance_.spectra().block[b];
      for (const Element& element : mesh.elements) {
        for (int i = element.first_point; i < element.first_point + element.points; ++i) {
          next(spectra.points[i].pressure, 1);
          next(spectra.points[i].flow, element.tau);
        }
      }
      for (std::size_t i = 0; i < mesh.throats.size(); ++i) {
        next(spectra.throat_flows[i], mesh.elements[mesh.throats[i].next_element].tau);
      }
    }
  }

  void save(double* x) {
    vectorised([&] {
      for_each_unknown([&](const FloatBlock& unknown, double scale, std::size_t offset) {
        const Block scaled = (1 / scale) * widen(unknown);
        std::memcpy(x + offset, &scaled.re, sizeof scaled.re);
        std::memcpy(x + offset + lanes, &scaled.im, sizeof scaled.im);
      });
    });
  }

  void load(const double* x) {
    vectorised([&] {
      for_each_unknown([&](FloatBlock& unknown, double scale, std::size_t offset) {
        Block scaled;
        std::memcpy(&scaled.re, x + offset, sizeof scaled.re);
        std::memcpy(&scaled.im, x + offset + lanes, sizeof scaled.im);
        unknown = block_of(scale * scaled, 0);
      });
    });
  }

  static PetscErrorCode evaluate(SNES /*snes*/, Vec x, Vec residual, void* context) {
    auto& self = *static_cast<FixedPoint*>(context);
    return self.errors_.guard([&] {
      if (self.verdict() == SNES_CONVERGED_ITERATING) {  // some SNES types evaluate twice between tests
        self.load(VecValues<const double>(x).data());
        self.monitor_.record(self.balance_.iterate());
        if (self.after_iteration_) self.after_iteration_();
      }
      if (self.verdict() != SNES_CONVERGED_ITERATING) return check_petsc(VecSet(residual, 0));
      self.save(VecValues<double>(residual).data());
      check_petsc(VecAYPX(residual, -1, x));
    });
  }

  [[nodiscard]] SNESConvergedReason verdict() const {
    if (monitor_.has_converged()) return SNES_CONVERGED_FNORM_ABS;
    return monitor_.has_stalled() ? SNES_DIVERGED_DTOL : SNES_CONVERGED_ITERATING;
  }

  static PetscErrorCode test(SNES /*snes*/, PetscInt /*iteration*/, PetscReal /*x*/, PetscReal /*step*/,
                             PetscReal /*residual*/, SNESConvergedReason* reason, void* context) {
    *reason = static_cast<FixedPoint*>(context)->verdict();
    return petsc_success;
  }

  HarmonicBalance& balance_;
  ConvergenceMonitor monitor_;
  const std::function<void()>& after_iteration_;
  CallbackErrors errors_;
};

}  // namespace

Progress iterate_under_snes(HarmonicBalance& balance, const Settings& settings, double tolerance,
                            const std::function<void()>& after_iteration) {
  return FixedPoint(balance, tolerance, after_iteration).solve(settings);
}

}  // namespace pulsemill::solver
