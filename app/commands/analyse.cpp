#include "app/commands/analyse.hpp"

#include <iostream>

#include "app/exit_status.hpp"
#include "app/log.hpp"
#include "app/measured/output.hpp"
#include "app/measured/plot.hpp"
#include "base/files/output.hpp"
#include "base/text/messages.hpp"
#include "measurements/waves/formats/recording.hpp"

namespace pulsemill::app {

int analyse_wave(const AnalyseOptions& options) {
  const std::string format = picture_format(options.plot);
  if (!options.plot.empty()) {
    refuse_to_replace(options.wave, options.plot);
    require_replaceable(options.plot, options.overwrite);
  }
  Warnings warnings;
  measurements::MeasuredWave wave = measurements::read_measured_wave(options.wave, options.hints, warnings);
  for (const std::string& warning : warnings) log_warning(warning);

  measurements::MeasuredOptions settings = options.analysis;
  if (options.polarity != "auto") settings.is_inverted = options.polarity == "inverted";
  if (settings.is_inverted.value_or(false) && !wave.is_ppg) {
    throw InputError({options.wave}, "--polarity inverted is for a PPG, and this is a pressure");
  }
  measurements::MeasuredIndices result;
  try {
    result = measurements::analyse_measured(wave, settings);
  } catch (const std::invalid_argument& error) {
    throw InputError({options.wave}, error.what());
  }
  for (const std::string& warning :
       measurements::measured_warnings(result, wave.is_ppg, settings.is_inverted.has_value())) {
    log_warning(warning);
  }
  if (!options.plot.empty()) {
    const std::string name = std::filesystem::path(options.wave).filename();
    write_output(options.plot, draw_recording(wave, result, name, format), options.overwrite);
  }
  (options.json ? print_measured_json : print_measured_table)(std::cout, result, wave.is_ppg);
  return exit_status::done;
}

}  // namespace pulsemill::app
