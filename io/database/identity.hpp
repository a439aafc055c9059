#pragma once

#include <string>

#include "base/subject_list.hpp"
#include "io/database/schema.hpp"

namespace pulsemill::io {

/// Which run a database belongs to.
struct Identity {
  std::string name;       ///< of the config
  std::string config;     ///< resolved, with its tables, as `load_resolved` takes it
  SubjectList subjects;   ///< one for each row of this file
  SubjectList selection;  ///< of the whole run: more than `subjects` in a shard
};

/// Of the config, the selection and the names of the sites.
Checksum checksum_of(const Schema& schema, const Identity& identity);

/// A resolved config without its line `network.wall_coupling`, if that has this value.
std::string without_wall_coupling(std::string config, const std::string& value);

/// Whether two resolved configs mean the same. One that does not name its wall coupling has the standard one.
bool same_config(const std::string& a, const std::string& b);

/// A resolved config without those definitions under `analysis.indices` that the other lacks. An index changes no
/// other value, so the two may still be of one run.
std::string without_further_indices(std::string config, const std::string& other);

/// Where two resolved configs first differ, for a message: "under 'solver' it has 'x' in place of 'y'".
std::string first_difference(const std::string& found, const std::string& expected);

}  // namespace pulsemill::io
