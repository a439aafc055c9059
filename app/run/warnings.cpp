#include "app/run/warnings.hpp"

#include <spdlog/fmt/fmt.h>

#include <algorithm>

#include "app/log.hpp"
#include "app/progress.hpp"
#include "io/config/config.hpp"
#include "io/database/reader.hpp"
#include "solver/petsc/options.hpp"

namespace pulsemill::app {
namespace {

constexpr std::uint64_t rows_at_once = 20'000;

std::string describe_roughness(const io::Reader& file) {
  constexpr double tolerable = 0.25;  // mmHg; the PWDB stays under a third of this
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

std::string describe_suction(const io::Reader& file) {
  std::vector<io::Interval> subjects;
  std::string example;
  for (std::uint64_t first = 0; first < file.rows(); first += rows_at_once) {
    const auto notes = file.failure_reasons({first, std::min(rows_at_once, file.rows() - first)});
    for (std::size_t i = 0; i < notes.size(); ++i) {
      if (file.status()[first + i] != io::Status::done || notes[i].empty()) continue;
      io::append(subjects, {file.subjects().at(first + i), 1});
      if (example.empty()) example = fmt::format("  subject {}: {}\n", subjects.front().first, notes[i]);
    }
  }
  if (subjects.empty()) return "";
  const io::SubjectList all(std::move(subjects));
  return fmt::format(
      "The pressure falls below 0 mmHg in {} ({}). A real artery would collapse there, and the wall law no longer "
      "holds.\n{}",
      count_text(all.size(), "subject"), all.brief(), example);
}

}  // namespace

void warn_of_config(const io::Config& config) {
  for (const std::string& warning : config.warnings) log_warning(warning);
  const std::string unused = solver::try_petsc_options(config.settings.petsc_options);
  if (!unused.empty()) log_warning("solver.petsc_options: PETSc does not seem to know" + unused);
}

std::string describe_doubts(const io::Reader& file) { return describe_roughness(file) + describe_suction(file); }

}  // namespace pulsemill::app
