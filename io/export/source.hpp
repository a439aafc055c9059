#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/config/config.hpp"
#include "io/database/reader.hpp"
#include "io/text/input_error.hpp"
#include "io/text/number.hpp"

/// Writes a database in the file set of the Pulse Wave Database (Charlton et al. 2019, version 0.2.0).
namespace pulsemill::io::exporting {

/// A stored signal, and what the published files call it.
struct Signal {
  std::string variable;
  std::string code;
  std::string wfdb_units;
  std::string mat_units;
};

struct Site {
  std::size_t index = 0;  ///< in the database
  std::string name;
  std::string identifier;  ///< the name, made fit for a file or a MATLAB field
};

struct Channel {
  Site site;
  Signal signal;
};

/// Sites and channels that share tables and WFDB records.
struct Group {
  std::vector<Site> sites;
  std::vector<Channel> channels;  ///< by site, then by signal
};

/// Consecutive rows of the database. It reads each variable once, when first asked.
class Block {
 public:
  Block(const Reader& reader, Interval rows) : reader_(reader), rows_(rows) {}

  [[nodiscard]] std::size_t size() const { return rows_.count; }
  [[nodiscard]] std::uint64_t subject(std::size_t row) const { return reader_.subjects().at(rows_.first + row); }

  /// A variable of the subject, or of one site. NaN if the database lacks it.
  double value(const std::string& variable, std::size_t row, std::size_t site = 0);

  /// The stored samples, without their padding. `alone` reads no other site, for a pass over one channel.
  std::span<const float> wave(const Channel& channel, std::size_t row, bool alone = false);

 private:
  const Reader& reader_;
  Interval rows_;
  std::map<std::string, std::vector<double>> values_;
  std::map<std::pair<std::string, std::optional<std::size_t>>, std::vector<float>> waves_;
};

/// The subjects to export, which are all done, and what the database holds of them.
struct Source {
  /// `on_progress` is told of each wave that is written, and of each subject's rows in the tables.
  Source(const Reader& database, SubjectList chosen, std::function<void()> on_progress);

  /// Visits the subjects in order. Memory does not grow with their number.
  void for_each_row(const std::function<void(Block&, std::size_t)>& visit) const;

  [[nodiscard]] std::optional<std::size_t> find_site(const std::string& name) const;

  const Reader& reader;
  Config config;
  SubjectList subjects;
  std::function<void()> advance;
  Group all;

  /// Scripts count on the published columns, so with all the published sites, any other channel is `extra`.
  /// In any other database all are `main`.
  Group main, extra;
};

/// Names made of ASCII letters, digits and underscores that start with a letter and differ in more than case.
std::vector<std::string> identifiers(const std::vector<std::string>& names);

/// A subject's number in a file's name: four digits or more.
std::string padded(std::uint64_t subject);

}  // namespace pulsemill::io::exporting
