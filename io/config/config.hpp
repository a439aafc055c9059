#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "base/text/messages.hpp"
#include "base/yaml/yaml_value.hpp"
#include "io/config/fit/beat_cell.hpp"
#include "io/network/inflow.hpp"
#include "simulation/layout.hpp"
#include "simulation/study.hpp"

namespace pulsemill::io {

/// Everything that a run needs, checked.
struct Config : simulation::Study {
  std::string name;
  std::string description;
  Warnings warnings;                     ///< for the user; each says where and what to do
  bool inherits_published_wall = false;  ///< from a built-in config, rather than by the user's own word
  std::vector<std::string> own_indices;  ///< those that the user defines, rather than a built-in config
  InflowBeats inflow_beats;

  /// YAML that needs no other file, with its tables inside. It is the same for the same meaning, whatever the
  /// comments, paths, encodings or spellings of numbers.
  std::string resolved;
};

/// A table of people to fit. A cell may name the file of a wave, from `folder`, or stand for one of `waves`.
struct Measurements {
  Table table;
  std::filesystem::path folder;
  WavesInMemory waves;

  static Measurements read(const std::filesystem::path& path) { return {Table::read(path), path.parent_path()}; }
};

/// Reads a built-in config, a config file, or a model of openBF or svOneDSolver. Each override is "KEY=VALUE". Throws
/// InputError. Not collective.
Config load_config(const std::string& name_or_path, const std::vector<std::string>& overrides = {},
                   const std::optional<Measurements>& measurements = std::nullopt);

/// The same, of a document that is already laid over all that it extends.
Config read_config(const YamlPointer& written, const std::string& default_name, Warnings warnings = {},
                   const WavesInMemory& waves = {});

/// Its warnings, with those of PETSc, which throws InputError if it refuses the config's options. That may start MPI,
/// so a command that uses ranks calls this on one of them.
Warnings all_warnings(const Config& config);

/// The config whose `resolved` text this is. Reads no file.
Config load_resolved(const std::string& resolved);

/// The config with a design of one subject, at these values of these design factors, in place of its own, and with
/// nothing to fit. Reads no file.
Config with_one_subject(const Config& config, const std::vector<std::pair<std::string, double>>& axes);

struct Example {
  std::uint64_t subject = 0;
  population::Model model;
};

/// A subject to judge a config by. Nothing if the first twenty are all impossible.
std::optional<Example> first_possible_subject(const population::Population& population);

/// The variables of this config's subjects, with room for the longest. Throws InputError if two of them
/// share a name, or one has a name that a database cannot hold.
simulation::Layout layout_for(const Config& config);

}  // namespace pulsemill::io
