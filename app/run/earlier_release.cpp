#include "app/run/earlier_release.hpp"

#include <spdlog/fmt/fmt.h>

#include <optional>

namespace pulsemill::app {

bool is_of_version_0_1(const io::Reader& file) {
  const io::Attributes& attributes = file.schema().attributes;
  const auto version = attributes.find("program_version");
  return version != attributes.end() && version->second.starts_with("0.1.");
}

io::Config config_for_resuming(io::Config wanted, const std::filesystem::path& output) {
  std::optional<io::Reader> file;
  try {
    file.emplace(output);
  } catch (const std::exception&) {
    return wanted;
  }
  if (!is_of_version_0_1(*file)) return wanted;

  if (wanted.inherits_published_wall && file->config() == io::without_wall_coupling(wanted.resolved, "published")) {
    io::Config stored = io::load_resolved(file->config());
    stored.name = wanted.name;
    stored.warnings = wanted.warnings;
    stored.warnings.push_back(
        output.string() +
        " was begun by pulsemill 0.1, and keeps the model that it stores: network.wall_coupling "
        "is `stated`, not `published`. For the published limb waves, start again with --overwrite");
    wanted = std::move(stored);
  }
  if (!io::same_config(file->config(), wanted.resolved)) return wanted;
  if (wanted.plan.recording) {
    wanted.records_as_version_0_1 = true;
    wanted.warnings.push_back(
        "pulsemill 0.1 recorded " + output.string() +
        " by time steps and without labels, and so it is finished. Its HR and SV counted a last part of a beat as a "
        "whole one, and new rows' do not. For labels, and far more speed, start again with --overwrite");
  }
  if (wanted.plan.sample_rate != wanted.plan.analysis_rate) {
    wanted.warnings.push_back(fmt::format(
        "the rows that pulsemill 0.1 wrote to {} have indices from {:g} Hz and unfiltered waves, and new rows have "
        "indices from {:g} Hz. For rows that are all alike, start again with --overwrite",
        output.string(), wanted.plan.sample_rate, wanted.plan.analysis_rate));
  }
  return wanted;
}

}  // namespace pulsemill::app
