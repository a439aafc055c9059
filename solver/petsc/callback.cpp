#include "solver/petsc/callback.hpp"

#include <pthread.h>

#include <cstdlib>
#include <stdexcept>
#include <system_error>

#include "solver/petsc/session.hpp"

namespace pulsemill::solver {

namespace {

std::recursive_mutex petsc_in_use;
bool is_lost_in_fork = false;

/// A fork copies a held lock and PETSc's state in mid-call, but not the thread that would finish it.
void check_after_fork() {
  if (!std::unique_lock(petsc_in_use, std::try_to_lock)) is_lost_in_fork = true;
}

}  // namespace

std::unique_lock<std::recursive_mutex> take_petsc_turn() {
  static const int fork_error = pthread_atfork(nullptr, nullptr, check_after_fork);
  if (fork_error != 0) throw std::system_error(fork_error, std::generic_category(), "cannot prepare PETSc for a fork");
  std::unique_lock turn(petsc_in_use, std::defer_lock);
  if (!is_lost_in_fork && turn.try_lock()) return turn;
  if (!waits_for_petsc) throw PetscBusy{};
  if (is_lost_in_fork) {
    throw std::runtime_error(
        "PETSc cannot be used in this process, which was forked while another thread was using it; fork before that "
        "thread starts, or spawn the process instead");
  }
  turn.lock();
  return turn;
}

ScopedOptions::ScopedOptions(const std::string& defaults, const std::string& user) : turn_(take_petsc_turn()) {
  start_petsc();
  check_petsc(PetscOptionsCreate(options_.out()));
  const char* environment = std::getenv("PETSC_OPTIONS");
  for (const char* text : {defaults.c_str(), environment, user.c_str()}) {
    if (text != nullptr) check_petsc(PetscOptionsInsertString(options_, text));
  }
  check_petsc(PetscOptionsPush(options_));
}

}  // namespace pulsemill::solver
