#include "solver/petsc/callback.hpp"

#include <cstdlib>

#include "solver/petsc/session.hpp"

namespace pulsemill::solver {

namespace {

std::recursive_mutex petsc_in_use;

}  // namespace

ScopedOptions::ScopedOptions(const std::string& defaults, const std::string& user)
    : turn_(petsc_in_use, std::try_to_lock) {
  if (!turn_ && !waits_for_petsc) throw PetscBusy{};
  if (!turn_) turn_.lock();
  start_petsc();
  check_petsc(PetscOptionsCreate(options_.out()));
  const char* environment = std::getenv("PETSC_OPTIONS");
  for (const char* text : {defaults.c_str(), environment, user.c_str()}) {
    if (text != nullptr) check_petsc(PetscOptionsInsertString(options_, text));
  }
  check_petsc(PetscOptionsPush(options_));
}

}  // namespace pulsemill::solver
