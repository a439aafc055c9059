#include "io/database/identity.hpp"

namespace pulsemill::io {

Checksum checksum_of(const Schema& schema, const Identity& identity) {
  std::vector<std::string> texts = schema.sites();
  texts.insert(texts.begin(), {identity.config, identity.selection.text()});
  return checksum_of(texts);
}

}  // namespace pulsemill::io
