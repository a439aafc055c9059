#include "measurements/central/methods/simplex.hpp"

#include <petsctao.h>

#include <cmath>

#include "solver/petsc/callback.hpp"
#include "solver/petsc/handle.hpp"
#include "solver/petsc/session.hpp"

namespace pulsemill::measurements::central {
namespace {

using solver::check_petsc;

constexpr PetscInt most_evaluations = 1000;

/// TAO's first simplex has edges of 1, so it works on x, where the point is start·(1 + 0.05 x).
struct Problem {
  const Cost& cost;
  std::vector<double> start;
  std::vector<double> point;

  PetscErrorCode move_to(Vec x) {
    const PetscScalar* values = nullptr;
    if (const PetscErrorCode code = VecGetArrayRead(x, &values); code != 0) return code;
    for (std::size_t i = 0; i < start.size(); ++i) point[i] = start[i] * (1 + 0.05 * values[i]);
    return VecRestoreArrayRead(x, &values);
  }
};

PetscErrorCode evaluate(Tao /*tao*/, Vec x, PetscReal* value, void* context) {
  Problem& problem = *static_cast<Problem*>(context);
  const PetscErrorCode code = problem.move_to(x);
  *value = std::fmin(problem.cost(problem.point), 1e100);  // NaN included: TAO would stop on it
  return code;
}

}  // namespace

std::vector<double> minimise(const Cost& cost, std::vector<double> start, double tolerance) {
  const auto turn = solver::take_petsc_turn();
  solver::start_petsc();
  Problem problem{cost, start, std::move(start)};
  solver::PetscHandle<Vec, VecDestroy> x;
  check_petsc(VecCreateSeq(PETSC_COMM_SELF, problem.start.size(), x.out()));
  check_petsc(VecZeroEntries(x));

  solver::PetscHandle<Tao, TaoDestroy> tao;
  check_petsc(TaoCreate(PETSC_COMM_SELF, tao.out()));
  check_petsc(TaoSetType(tao, TAONM));
  check_petsc(TaoSetSolution(tao, x));
  check_petsc(TaoSetObjective(tao, evaluate, &problem));
  check_petsc(TaoSetTolerances(tao, tolerance, 0, 0));
  check_petsc(TaoSetMaximumFunctionEvaluations(tao, most_evaluations));
  check_petsc(TaoSolve(tao));
  check_petsc(problem.move_to(x));
  return std::move(problem.point);
}

}  // namespace pulsemill::measurements::central
