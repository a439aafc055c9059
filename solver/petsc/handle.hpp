#pragma once

#include "solver/petsc/library.hpp"

namespace pulsemill::solver {

/// PETSC_SUCCESS, which 3.18 lacks. A plain 0 does not convert to a strict PetscErrorCode.
inline constexpr PetscErrorCode petsc_success{};

/// Throws std::runtime_error with PETSc's own message unless `code` is 0.
void check_petsc(PetscErrorCode code);

/// Owns a PETSc object: `PetscHandle<Vec, VecDestroy> x; check_petsc(VecCreateSeq(PETSC_COMM_SELF, n, x.out()));`
template <class Object, const auto& destroy>
class PetscHandle {
 public:
  PetscHandle() = default;
  PetscHandle(const PetscHandle&) = delete;
  PetscHandle& operator=(const PetscHandle&) = delete;
  // NOLINTNEXTLINE(bugprone-exception-escape): PETSc is loaded by now
  ~PetscHandle() {
    if (object_ != nullptr) static_cast<void>(destroy(&object_));  // a destructor has nobody to tell
  }

  Object* out() { return &object_; }
  operator Object() const { return object_; }

 private:
  Object object_ = nullptr;
};

}  // namespace pulsemill::solver
