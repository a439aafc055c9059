#include "app/run/warnings.hpp"

#include <spdlog/fmt/fmt.h>

#include <algorithm>

#include "app/log.hpp"
#include "app/progress.hpp"
#include "io/config/config.hpp"
#include "io/database/reader.hpp"
#include "solver/petsc/options.hpp"

namespace pulsemill::app {

void warn_of_config(const io::Config& config) {
  for (const std::string& warning : config.warnings) log_warning(warning);
  const std::string unused = solver::try_petsc_options(config.settings.petsc_options);
  if (!unused.empty()) log_warning("solver.petsc_options: PETSc does not seem to know" + unused);
}

std::string describe_roughness(const io::Reader& file) {
  constexpr double tolerable = 0.25;  // mmHg; the PWDB stays under a third of this
  constexpr std::uint64_t rows_at_once = 100'000;
  if (file.schema().find("roughness") == nullptr) return "";
  std::uint64_t count = 0, worst_row = 0;
  double worst = 0;
  for (std::uint64_t first = 0; first < file.rows(); first += rows_at_once) {
    const auto values = file.read("roughness", {first, std::min(rows_at_once, file.rows() - first)});
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (file.status()[first + i] != io::Status::done || !(values[i] > tolerable)) continue;
      ++count;
      if (values[i] > worst) worst_row = first + i;
      worst = std::max(worst, values[i]);
    }
  }
  if (count == 0) return "";
  return fmt::format(
      "Waves are too sharp for the resolution in {} (`roughness` up to {:.2g} mmHg, in subject {}). Lower "
      "solver.element_length_m and raise solver.max_frequency_hz; if it stays, a shock has formed.\n",
      count_text(count, "subject"), worst, file.subjects().at(worst_row));
}

}  // namespace pulsemill::app
