#include "io/format.hpp"

#define XXH_INLINE_ALL
#ifdef __SANITIZE_ADDRESS__
#define XXH_NO_INLINE_HINTS 1  // that build has -Og, at which GCC cannot obey them
#endif
#include <xxhash.h>

#include <stdexcept>

namespace pulsemill::io {

Checksum checksum_of(const simulation::Row& row, std::uint64_t subject) {
  XXH3_state_t state{};
  bool is_sound = XXH3_64bits_reset_withSeed(&state, subject) == XXH_OK;
  for (const std::span<std::byte> bytes : row.places) {
    is_sound = XXH3_64bits_update(&state, bytes.data(), bytes.size()) == XXH_OK && is_sound;
  }
  if (!is_sound) throw std::runtime_error("cannot make a checksum");
  return static_cast<Checksum>(XXH3_64bits_digest(&state));
}

Checksum checksum_of(const std::vector<std::string>& texts) {
  std::string bytes;
  for (const std::string& text : texts) bytes.append(text).push_back('\0');
  return static_cast<Checksum>(XXH3_64bits(bytes.data(), bytes.size()));
}

}  // namespace pulsemill::io
