#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>

namespace pulsemill::testing {

/// Other people's data, which is not shipped. Empty when PULSEMILL_REFERENCE_DIR is not set.
inline std::filesystem::path reference_dir() {
  const char* folder = std::getenv("PULSEMILL_REFERENCE_DIR");
  return folder == nullptr ? "" : folder;
}

}  // namespace pulsemill::testing

#define SKIP_WITHOUT_REFERENCE() \
  if (pulsemill::testing::reference_dir().empty()) GTEST_SKIP() << "PULSEMILL_REFERENCE_DIR is not set"
