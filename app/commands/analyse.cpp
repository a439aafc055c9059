#include "app/commands/analyse.hpp"

#include <iostream>

#include "app/exit_status.hpp"
#include "app/log.hpp"
#include "app/measured/output.hpp"
#include "app/measured/plot.hpp"
#include "io/files/output.hpp"
#include "io/measured/recording.hpp"
#include "io/text/input_error.hpp"

namespace pulsemill::app {

int analyse_wave(const AnalyseOptions& options) {
  const std::string format = picture_format(options.plot);
  if (!options.plot.empty()) {
    io::refuse_to_replace(options.wave, options.plot);
    io::require_replaceable(options.plot, options.overwrite);
  }
  std::vector<std::string> warnings;
  analysis::MeasuredWave wave = io::read_measured_wave(options.wave, options.hints, warnings);
  for (const std::string& warning : warnings) log_warning(warning);

  analysis::MeasuredOptions settings = options.analysis;
  if (options.polarity != "auto") settings.is_inverted = options.polarity == "inverted";
  if (settings.is_inverted.value_or(false) && !wave.is_ppg) {
    throw io::InputError({options.wave}, "--polarity inverted is for a PPG, and this is a pressure");
  }
  analysis::MeasuredIndices result;
  try {
    result = analysis::analyse_measured(wave, settings);
  } catch (const std::invalid_argument& error) {
    throw io::InputError({options.wave}, error.what());
  }
  for (const std::string& warning : io::measured_warnings(result, wave.is_ppg, settings.is_inverted.has_value())) {
    log_warning(warning);
  }
  if (!options.plot.empty()) {
    const std::string name = std::filesystem::path(options.wave).filename();
    io::write_output(options.plot, draw_recording(wave, result, name, format), options.overwrite);
  }
  (options.json ? print_measured_json : print_measured_table)(std::cout, result, wave.is_ppg);
  return exit_status::done;
}

}  // namespace pulsemill::app
