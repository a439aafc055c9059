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

}  // namespace pulsemill::io
