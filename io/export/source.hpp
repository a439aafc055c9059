#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/text/messages.hpp"
#include "base/text/number.hpp"
#include "io/config/config.hpp"
#include "io/database/shards.hpp"

/// Writes a database as a table, for VTK, or as the file set of the Pulse Wave Database (Charlton et al. 2019, 0.2.0).

namespace pulsemill::io::exporting {

/// A stored signal, and what the published files call it.
struct Signal : analysis::PublishedName {
  std::string variable;
  std::size_t index = 0;  ///< among those that the database has
  bool is_sensor = false;
  bool starts_with_ppg = false;  ///< or at the foot of the pressure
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

/// Subjects whose rows lie close together, counted from 0. It reads each variable once, when first asked, so it is for
/// one thread alone.
class SubjectBlock {
 public:
  SubjectBlock(const Shards& reader, SubjectList subjects);

  [[nodiscard]] const SubjectList& subjects() const { return subjects_; }
  [[nodiscard]] std::size_t size() const { return subjects_.size(); }
  [[nodiscard]] std::uint64_t subject(std::size_t row) const { return subjects_.at(row); }

  /// A variable of the subject, or of one site. NaN if the database lacks it.
  double value(const std::string& variable, std::size_t row, std::size_t site = 0);

  /// What the table of measurements calls the subject, if the source `has_ids`.
  const std::string& id(std::size_t row);

  /// The length of the subject's waves. Throws InputError if the file has no room for so many.
  std::size_t samples(std::size_t row);

 private:
  struct Values {
    std::vector<double> all;
    std::size_t per_row = 0;
  };

  const Shards& reader_;
  SubjectList subjects_;
  Interval rows_;                    // of the database, from the first subject's to the last's
  std::vector<std::size_t> places_;  // of each subject among those
  std::unordered_map<std::string, Values> variables_;
  std::vector<std::string> ids_;
};

/// The subjects to export, which are all done, and what the database holds of them.
struct Source {
  /// `on_progress` is told how many more waves, or subjects' rows in the tables, are written. Only the thread that
  /// called the export calls it.
  Source(const Shards& database, SubjectList chosen, std::function<void(std::uint64_t)> on_progress);

  /// Visits the subjects in order, as many at a time as fit in a few megabytes if each takes `row_bytes`.
  void for_each_block(std::size_t row_bytes, const std::function<void(SubjectBlock&)>& visit) const;

  /// Visits the subjects in order, for all but their waves. Memory does not grow with their number.
  void for_each_row(const std::function<void(SubjectBlock&, std::size_t)>& visit) const;

  [[nodiscard]] std::optional<std::size_t> find_site(const std::string& name) const;

  /// Whether the subjects were fitted to a table with ids.
  [[nodiscard]] bool has_ids() const;

  const Shards& reader;
  Config config;
  SubjectList subjects;
  std::function<void(std::uint64_t)> advance;
  std::size_t threads;          ///< that may work at once
  std::vector<Signal> signals;  ///< that are stored, each at every site
  Group all;

  /// Scripts count on the published columns, so with all the published sites, any other channel is `extra`.
  /// In any other database all are `main`, but for a sensor's.
  Group main, extra;

 private:
  std::size_t bytes_without_waves_;  ///< of a row
};

/// Names made of ASCII letters, digits and underscores that start with a letter and differ in more than case.
std::vector<std::string> identifiers(const std::vector<std::string>& names);

/// A subject's number in a file's name: four digits or more.
std::string padded(std::uint64_t subject);

/// The waves of a block's subjects. They are all in memory, so any thread may look at them.
class Waves {
 public:
  /// Visits the subjects in order, a block at a time, with these signals at every site.
  static void for_each_block(const Source& source, std::span<const Signal> signals,
                             const std::function<void(SubjectBlock&, const Waves&)>& visit);

  [[nodiscard]] std::size_t rows() const { return subjects_.size(); }
  [[nodiscard]] std::uint64_t subject(std::size_t row) const { return subjects_[row]; }
  [[nodiscard]] std::size_t samples(std::size_t row) const { return samples_[row]; }

  /// The stored samples, without their padding.
  [[nodiscard]] std::span<const float> at(const Site& site, const Signal& signal, std::size_t row) const {
    return {by_signal_[signal.index].data() + (row * sites_ + site.index) * room_, samples_[row]};
  }

 private:
  explicit Waves(const Source& source);
  void read(const Shards& reader, std::span<const Signal> signals, SubjectBlock& block);

  std::size_t sites_;
  std::size_t room_;  ///< for each wave, in samples
  std::vector<std::uint64_t> subjects_;
  std::vector<std::size_t> samples_;
  std::vector<std::vector<float>> by_signal_;
};

/// A segment's inlet node, outlet node, length, inlet radius, outlet radius, and its outlet's compliance and total
/// resistance, in SI units. The last two are NaN without an outlet.
using SegmentRow = std::array<double, 7>;

/// The prescribed network of a subject that has been solved.
std::vector<SegmentRow> geometry_of(const Source& source, std::uint64_t subject);

}  // namespace pulsemill::io::exporting
