#include "solver/petsc/session.hpp"

#include <cstdlib>
#include <stdexcept>
#include <string>

#include "solver/petsc/handle.hpp"

namespace pulsemill::solver {
namespace {

bool started_here = false;

}  // namespace

void check_petsc(PetscErrorCode code) {
  if (code == 0) return;
  const char* general = nullptr;
  char* specific = nullptr;
  if (PetscErrorMessage(code, &general, &specific) != 0)
    throw std::runtime_error("PETSc error " + std::to_string(code));
  const bool has_specific = specific != nullptr && *specific != '\0';
  throw std::runtime_error(std::string("PETSc: ") + (has_specific ? specific : general != nullptr ? general : "error"));
}

void start_petsc() {
  if (PetscInitializeCalled) return;
  int mpi_is_running = 0;
  if (MPI_Initialized(&mpi_is_running) != MPI_SUCCESS) throw std::runtime_error("MPI does not answer");
  if (mpi_is_running != 0) {
    PETSC_COMM_WORLD = MPI_COMM_SELF;
  } else {
    // A process on its own needs neither Open MPI's daemon nor its search for a network: 0.3 s saved.
    if (setenv("OMPI_MCA_ess_singleton_isolated", "1", 0) != 0 || setenv("OMPI_MCA_pml", "ob1", 0) != 0) {
      throw std::runtime_error("cannot set the environment for MPI");
    }
  }
  check_petsc(PetscOptionsSetValue(nullptr, "-no_signal_handler", "true"));
  check_petsc(PetscInitializeNoArguments());
  check_petsc(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
  started_here = true;
  if (mpi_is_running == 0 && std::atexit(stop_petsc) != 0) throw std::runtime_error("cannot arrange to stop PETSc");
}

void stop_petsc() {
  if (!started_here) return;
  started_here = false;
  check_petsc(PetscFinalize());
}

}  // namespace pulsemill::solver
