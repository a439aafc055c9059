#pragma once

#include <filesystem>

#include "io/files/output.hpp"

namespace pulsemill::app {

/// Whether writing both would write one file, by whatever path or link. Neither need exist yet.
inline bool is_same_name(const std::filesystem::path& a, const std::filesystem::path& b) {
  const auto whole = [](const auto& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(io::link_target(path)));
  };
  return !io::is_stream(b) && whole(a) == whole(b);
}

}  // namespace pulsemill::app
