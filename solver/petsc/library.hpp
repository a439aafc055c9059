#pragma once

#include <petsctao.h>
#include <petscts.h>

/// PETSc is loaded when it is first called. Most runs never call it, and its sixty or so libraries take a quarter of
/// the time of a small one.
///
/// Within our namespace, each of PETSc's functions below is hidden by one that finds it and then calls it. One that is
/// missing here still works, but makes the linker load PETSc at the start, which a test notices. A PETSc that is not a
/// shared library is linked as usual.
#ifdef PULSEMILL_PETSC_LIBRARY

namespace pulsemill {

/// The address of a function or a variable of PETSc. Throws std::runtime_error if it cannot be loaded.
void* find_in_petsc(const char* name);

#define PULSEMILL_IN_PETSC(name) (*reinterpret_cast<decltype(::name)*>(find_in_petsc(#name)))

// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name
#define PULSEMILL_ON_DEMAND(name)                        \
  inline constexpr auto name = [](auto&&... arguments) { \
    static auto& function = PULSEMILL_IN_PETSC(name);    \
    return function(arguments...);                       \
  }
// NOLINTEND(bugprone-macro-parentheses)

PULSEMILL_ON_DEMAND(KSPGetPC);
PULSEMILL_ON_DEMAND(MatAssemblyBegin);
PULSEMILL_ON_DEMAND(MatAssemblyEnd);
PULSEMILL_ON_DEMAND(MatCreateShell);
PULSEMILL_ON_DEMAND(MatDestroy);
PULSEMILL_ON_DEMAND(PCSetType);
PULSEMILL_ON_DEMAND(PCShellGetContext);
PULSEMILL_ON_DEMAND(PCShellSetApply);
PULSEMILL_ON_DEMAND(PCShellSetContext);
PULSEMILL_ON_DEMAND(PetscErrorMessage);
PULSEMILL_ON_DEMAND(PetscFinalize);
PULSEMILL_ON_DEMAND(PetscInitializeNoArguments);
PULSEMILL_ON_DEMAND(PetscObjectTypeCompareAny);
PULSEMILL_ON_DEMAND(PetscOptionsCreate);
PULSEMILL_ON_DEMAND(PetscOptionsDestroy);
PULSEMILL_ON_DEMAND(PetscOptionsInsertString);
PULSEMILL_ON_DEMAND(PetscOptionsLeftGet);
PULSEMILL_ON_DEMAND(PetscOptionsLeftRestore);
PULSEMILL_ON_DEMAND(PetscOptionsPop);
PULSEMILL_ON_DEMAND(PetscOptionsPush);
PULSEMILL_ON_DEMAND(PetscOptionsSetValue);
PULSEMILL_ON_DEMAND(PetscPushErrorHandler);
PULSEMILL_ON_DEMAND(SNESCreate);
PULSEMILL_ON_DEMAND(SNESDestroy);
PULSEMILL_ON_DEMAND(SNESGetKSP);
PULSEMILL_ON_DEMAND(SNESGetSolutionUpdate);
PULSEMILL_ON_DEMAND(SNESSetConvergenceTest);
PULSEMILL_ON_DEMAND(SNESSetFromOptions);
PULSEMILL_ON_DEMAND(SNESSetFunction);
PULSEMILL_ON_DEMAND(SNESSetOptionsPrefix);
PULSEMILL_ON_DEMAND(SNESSetTolerances);
PULSEMILL_ON_DEMAND(SNESSolve);
PULSEMILL_ON_DEMAND(TSCreate);
PULSEMILL_ON_DEMAND(TSDestroy);
PULSEMILL_ON_DEMAND(TSGetApplicationContext);
PULSEMILL_ON_DEMAND(TSGetSNES);
PULSEMILL_ON_DEMAND(TSGetSolution);
PULSEMILL_ON_DEMAND(TSGetTime);
PULSEMILL_ON_DEMAND(TSInterpolate);
PULSEMILL_ON_DEMAND(TSSetApplicationContext);
PULSEMILL_ON_DEMAND(TSSetConvergedReason);
PULSEMILL_ON_DEMAND(TSSetEquationType);
PULSEMILL_ON_DEMAND(TSSetFromOptions);
PULSEMILL_ON_DEMAND(TSSetIFunction);
PULSEMILL_ON_DEMAND(TSSetIJacobian);
PULSEMILL_ON_DEMAND(TSSetMaxStepRejections);
PULSEMILL_ON_DEMAND(TSSetMaxTime);
PULSEMILL_ON_DEMAND(TSSetPostStep);
PULSEMILL_ON_DEMAND(TSSetSolution);
PULSEMILL_ON_DEMAND(TSSetTimeStep);
PULSEMILL_ON_DEMAND(TSSetTolerances);
PULSEMILL_ON_DEMAND(TSSolve);
PULSEMILL_ON_DEMAND(TaoCreate);
PULSEMILL_ON_DEMAND(TaoDestroy);
PULSEMILL_ON_DEMAND(TaoSetMaximumFunctionEvaluations);
PULSEMILL_ON_DEMAND(TaoSetObjective);
PULSEMILL_ON_DEMAND(TaoSetSolution);
PULSEMILL_ON_DEMAND(TaoSetTolerances);
PULSEMILL_ON_DEMAND(TaoSetType);
PULSEMILL_ON_DEMAND(TaoSolve);
PULSEMILL_ON_DEMAND(VecAYPX);
PULSEMILL_ON_DEMAND(VecCreateSeq);
PULSEMILL_ON_DEMAND(VecCreateSeqWithArray);
PULSEMILL_ON_DEMAND(VecDestroy);
PULSEMILL_ON_DEMAND(VecDuplicate);
PULSEMILL_ON_DEMAND(VecGetArray);
PULSEMILL_ON_DEMAND(VecGetArrayRead);
PULSEMILL_ON_DEMAND(VecNorm);
PULSEMILL_ON_DEMAND(VecRestoreArray);
PULSEMILL_ON_DEMAND(VecRestoreArrayRead);
PULSEMILL_ON_DEMAND(VecSet);
PULSEMILL_ON_DEMAND(VecZeroEntries);

#undef PULSEMILL_ON_DEMAND

}  // namespace pulsemill

#else
#define PULSEMILL_IN_PETSC(name) ::name
#endif
