#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/config/config.hpp"
#include "io/database/reader.hpp"
#include "measurements/central/assessment.hpp"

namespace pulsemill::app {

/// The subjects of a PWDB or 0-D database, as patients whose true central pressure and parameters are known.
class VirtualSubjects {
 public:
  /// Throws std::invalid_argument, naming what is missing, for a database that cannot be assessed. Not collective.
  explicit VirtualSubjects(const std::filesystem::path& path);

  [[nodiscard]] const io::Reader& file() const { return file_; }

  /// The subject must be done. Nothing if its central pressure is outside the limits for the assessment.
  [[nodiscard]] std::optional<measurements::central::VirtualSubject> read(std::uint64_t subject) const;

 private:
  /// A stored beat, from the foot of the pressure at its site.
  struct Stored {
    measurements::central::Beat beat;
    std::ptrdiff_t onset = 0;  ///< in samples after the start of the inflow
  };

  [[nodiscard]] std::size_t site_index(const std::string& site) const;
  [[nodiscard]] Stored read_beat(std::uint64_t row, const std::string& site, const std::string& signal,
                                 double unit) const;
  [[nodiscard]] Stored read_pressure(std::uint64_t row, const std::string& site) const;
  [[nodiscard]] Stored read_flow(std::uint64_t row, const std::string& site) const;
  [[nodiscard]] double read_distance(std::uint64_t row, const std::string& site) const;

  io::Reader file_;
  io::Config config_;
  std::vector<std::string> sites_;
  std::vector<std::size_t> vessels_;  ///< indices into Network::segments
};

}  // namespace pulsemill::app
