#include "solver/petsc/options.hpp"

#include <petscts.h>

#include <stdexcept>
#include <string_view>

#include "solver/model/failure.hpp"
#include "solver/petsc/callback.hpp"

namespace pulsemill::solver {
namespace {

std::string unused_options() {
  PetscInt count = 0;
  char **names = nullptr, **values = nullptr;
  check_petsc(PetscOptionsLeftGet(nullptr, &count, &names, &values));
  std::string unused;
  for (PetscInt i = 0; i < count; ++i) {
    const bool is_read_later = std::string_view(names[i]).find("view") != std::string_view::npos;
    if (!is_read_later) unused.append(" -").append(names[i]);
  }
  check_petsc(PetscOptionsLeftRestore(nullptr, &count, &names, &values));
  return unused;
}

}  // namespace

std::string try_petsc_options(const std::string& text) try {
  if (text.empty()) return "";
  if (text.find_first_not_of(' ') != text.find('-')) throw std::runtime_error("expected options that start with '-'");
  const ScopedOptions options("-ts_type arkimex -sweep_snes_type anderson", text);
  PetscHandle<TS, TSDestroy> ts;
  check_petsc(TSCreate(PETSC_COMM_SELF, ts.out()));
  SNES newton = nullptr;
  check_petsc(TSGetSNES(ts, &newton));
  check_petsc(TSSetFromOptions(ts));

  PetscHandle<SNES, SNESDestroy> snes;
  check_petsc(SNESCreate(PETSC_COMM_SELF, snes.out()));
  check_petsc(SNESSetOptionsPrefix(snes, "sweep_"));
  check_petsc(SNESSetFromOptions(snes));
  PetscBool needs_no_jacobian = PETSC_FALSE;
  check_petsc(PetscObjectTypeCompareAny(reinterpret_cast<PetscObject>(static_cast<SNES>(snes)), &needs_no_jacobian,
                                        SNESANDERSON, SNESNGMRES, SNESNRICHARDSON, SNESQN, ""));
  if (!needs_no_jacobian) throw std::runtime_error("expected -sweep_snes_type anderson, ngmres, nrichardson or qn");
  return unused_options();
} catch (const std::runtime_error& error) {
  throw InvalidInput("solver.petsc_options '" + text + "': " + error.what());
}

}  // namespace pulsemill::solver
