#include "solver/petsc/session.hpp"

#include <fftw3.h>

#include <cstdlib>
#include <stdexcept>
#include <string>

#include "solver/numerics/planner_lock.hpp"
#include "solver/petsc/environment.hpp"
#include "solver/petsc/handle.hpp"

namespace pulsemill::solver {
namespace {

bool started_here = false, is_guest = false;

/// The type of PetscErrorMessage's last argument, which gains a const in 3.25.
template <class Text>
Text specific_text(PetscErrorCode (*)(PetscErrorCode, const char**, Text*));

/// Starts PETSc, and MPI with it, in a process that no launcher started.
void start_alone(const MpiFolder& folder) {
  // It needs neither Open MPI's daemon nor its search for a network: 0.3 s saved.
  set_default("OMPI_MCA_ess_singleton_isolated", "1");
  set_default("OMPI_MCA_pml", "ob1");
  if (!folder.exists()) set_default("OMPI_MCA_orte_create_session_dirs", "0");
  folder.while_starting([] { check_petsc(PetscInitializeNoArguments()); });
}

/// Open MPI leaves variables behind, by which a child process would take itself for a rank.
void start_as_guest() {
  const SavedEnvironment environment;
  unset_variables({"OMPI_", "PMI_", "PMIX_", "SLURM_"});
  set_default("OMPI_MCA_btl", "self");
  start_alone(MpiFolder());
}

}  // namespace

void check_petsc(PetscErrorCode code) {
  if (code == 0) return;
  const char* general = nullptr;
  decltype(specific_text(::PetscErrorMessage)) specific = nullptr;
  if (PetscErrorMessage(code, &general, &specific) != 0)
    throw std::runtime_error("PETSc error " + std::to_string(code));
  const bool has_specific = specific != nullptr && *specific != '\0';
  throw std::runtime_error(std::string("PETSc: ") + (has_specific ? specific : general != nullptr ? general : "error"));
}

void start_petsc() {
  static const PetscBool& is_running = PULSEMILL_IN_PETSC(PetscInitializeCalled);
  if (is_running) return;
  MPI_Comm& world = PULSEMILL_IN_PETSC(PETSC_COMM_WORLD);
  int mpi_is_running = 0;
  if (MPI_Initialized(&mpi_is_running) != MPI_SUCCESS) throw std::runtime_error("MPI does not answer");
  check_petsc(PetscOptionsSetValue(nullptr, "-no_signal_handler", "true"));
  const MPI_Comm hosts_world = world == MPI_COMM_NULL ? MPI_COMM_WORLD : world;
  if (mpi_is_running != 0) world = MPI_COMM_SELF;
  if (is_guest) PULSEMILL_IN_PETSC(PETSC_MPI_THREAD_REQUIRED) = MPI_THREAD_SERIALIZED;  // any thread may take its turn
  if (mpi_is_running == 0 && is_guest) {
    start_as_guest();
  } else if (mpi_is_running != 0 || std::getenv("PMIX_RANK") != nullptr || std::getenv("PMI_RANK") != nullptr) {
    check_petsc(PetscInitializeNoArguments());
  } else {
    static const MpiFolder folder;  // removed after MPI has stopped at exit
    start_alone(folder);
  }
  check_petsc(PetscPushErrorHandler(&PULSEMILL_IN_PETSC(PetscReturnErrorHandler), nullptr));
  // We use PETSC_COMM_SELF alone. A host that goes on to use PETSc expects all of its ranks.
  if (is_guest && mpi_is_running != 0) world = hosts_world;
  if (is_guest) return;
  started_here = true;
  if (mpi_is_running == 0 && std::atexit(stop_petsc) != 0) throw std::runtime_error("cannot arrange to stop PETSc");
}

void run_petsc_as_guest() {
  is_guest = true;
  FreshPlanner::expect_other_code();
}

std::string numerical_libraries() {
  const std::string fftw = fftwf_version;  // "fftw-3.3.10-sse2-avx"
  return "PETSc " + std::to_string(PETSC_VERSION_MAJOR) + "." + std::to_string(PETSC_VERSION_MINOR) + "." +
         std::to_string(PETSC_VERSION_SUBMINOR) + ", FFTW " + fftw.substr(fftw.find('-') + 1);
}

void stop_petsc() {
  if (!started_here) return;
  started_here = false;
  check_petsc(PetscFinalize());
}

}  // namespace pulsemill::solver
