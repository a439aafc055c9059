#include "app/run/earlier_release.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <optional>

#include "base/text/words.hpp"
#include "io/config/resolved.hpp"

namespace pulsemill::app {

namespace {

void warn_of_version_0_1(const std::filesystem::path& output, bool keeps_wall, io::Config& config) {
  if (keeps_wall) {
    config.warnings.push_back(output.string() +
                              " was begun by pulsemill 0.1, and keeps the model that it stores: network.wall_coupling "
                              "is `stated` (the standard coupling), not `published` (Nektar1D-compatible). For the "
                              "published limb waves, start again with --overwrite");
  }
  if (config.plan.recording) {
    config.warnings.push_back(
        "pulsemill 0.1 simulated " + output.string() +
        " by time stepping and without beat labels, and it is finished in the same way. Its HR and SV counted a last "
        "part of a beat as a "
        "whole one, and new rows' do not. For labels, and far more speed, start again with --overwrite");
  }
  if (config.plan.sample_rate != config.plan.analysis_rate) {
    config.warnings.push_back(fmt::format(
        "the rows that pulsemill 0.1 wrote to {} have indices from {:g} Hz and unfiltered waves, and new rows have "
        "indices from {:g} Hz. For rows that are all alike, start again with --overwrite",
        output.string(), config.plan.sample_rate, config.plan.analysis_rate));
  }
}

}  // namespace

bool is_of_version_0_1(const io::Catalogue& file) { return file.attribute("program_version").starts_with("0.1."); }

Continuation continuation_of(io::Config wanted, const std::filesystem::path& output) {
  io::Schema schema = io::schema_for(wanted);
  std::optional<io::Reader> file;
  try {
    file.emplace(output);
  } catch (const std::exception&) {
    return {std::move(wanted), std::move(schema)};
  }

  std::string then =
      io::with_size_of(wanted.resolved, file->config());  // what the command came to when it began the file
  if (std::ranges::all_of(wanted.own_indices, std::bind_front(&io::Reader::has, &*file))) {
    then = io::without_further_indices(then, file->config());
  }
  const bool keeps_wall = is_of_version_0_1(*file) && wanted.inherits_published_wall &&
                          file->config() == io::without_wall_coupling(then, "published");
  if (!keeps_wall && !io::same_config(file->config(), then)) return {std::move(wanted), std::move(schema)};

  const std::string stored = io::with_size_of(file->config(), wanted.resolved);
  io::Config config = io::same_config(stored, wanted.resolved) ? wanted : io::load_resolved(stored);
  config.name = wanted.name;
  config.warnings = wanted.warnings;
  if (const std::vector<std::string> gained = schema.names_not_in(file->schema()); !gained.empty()) {
    config.warnings.push_back(
        fmt::format("{} has no place for {}, and is finished with the variables that it has. For "
                    "all of them, start again with --overwrite",
                    output.string(), some_of(gained, 8)));
  }
  if (is_of_version_0_1(*file)) warn_of_version_0_1(output, keeps_wall, config);
  schema.keep(file->schema().names());
  return {std::move(config), std::move(schema)};
}

}  // namespace pulsemill::app
