#include "app/run/warnings.hpp"

#include "app/console/log.hpp"
#include "io/config/config.hpp"
#include "solver/petsc/options.hpp"

namespace pulsemill::app {

void warn_of_config(const io::Config& config) {
  for (const std::string& warning : config.warnings) log_warning(warning);
  const std::string unused = solver::try_petsc_options(config.settings.petsc_options);
  if (!unused.empty()) log_warning("solver.petsc_options: PETSc does not seem to know" + unused);
}

}  // namespace pulsemill::app
