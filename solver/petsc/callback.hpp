#pragma once

#include <petscvec.h>

#include <exception>
#include <mutex>
#include <string>
#include <type_traits>
#include <utility>

#include "solver/petsc/handle.hpp"

namespace pulsemill::solver {

/// Exceptions must not cross PETSc's C frames. A callback runs under `guard`, and `check` throws again outside.
class CallbackErrors {
 public:
  PetscErrorCode guard(const auto& callback) noexcept {
    try {
      callback();
      return petsc_success;
    } catch (...) {
      caught_ = std::current_exception();
      return PETSC_ERR_USER;
    }
  }

  void check(PetscErrorCode code) {
    if (caught_) std::rethrow_exception(std::exchange(caught_, nullptr));
    check_petsc(code);
  }

 private:
  std::exception_ptr caught_;
};

/// The values of a vector, for as long as this lives. Scalar is `double` or `const double`.
template <class Scalar>
class VecValues {
 public:
  explicit VecValues(Vec vector) : vector_(vector) {
    if constexpr (std::is_const_v<Scalar>) {
      check_petsc(VecGetArrayRead(vector_, &values_));
    } else {
      check_petsc(VecGetArray(vector_, &values_));
    }
  }
  VecValues(const VecValues&) = delete;
  VecValues& operator=(const VecValues&) = delete;
  // NOLINTNEXTLINE(bugprone-exception-escape): PETSc is loaded by now
  ~VecValues() {
    if constexpr (std::is_const_v<Scalar>) {
      static_cast<void>(VecRestoreArrayRead(vector_, &values_));
    } else {
      static_cast<void>(VecRestoreArray(vector_, &values_));
    }
  }

  [[nodiscard]] Scalar* data() const { return values_; }

 private:
  Vec vector_;
  Scalar* values_ = nullptr;
};

/// PETSc is not thread-safe, so hold this for any use of it; see `waits_for_petsc`.
std::unique_lock<std::recursive_mutex> take_petsc_turn();

/// While it lives, it holds that lock, and PETSc's options are `defaults`, overridden by PETSC_OPTIONS and then by the
/// user's.
class ScopedOptions {
 public:
  ScopedOptions(const std::string& defaults, const std::string& user);
  ScopedOptions(const ScopedOptions&) = delete;
  ScopedOptions& operator=(const ScopedOptions&) = delete;
  // NOLINTNEXTLINE(bugprone-exception-escape): PETSc is loaded by now
  ~ScopedOptions() { static_cast<void>(PetscOptionsPop()); }

 private:
  std::unique_lock<std::recursive_mutex> turn_;
  PetscHandle<PetscOptions, PetscOptionsDestroy> options_;
};

}  // namespace pulsemill::solver
