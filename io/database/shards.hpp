#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <list>
#include <string>
#include <utility>
#include <vector>

#include "base/text/messages.hpp"
#include "io/database/reader.hpp"

namespace pulsemill::io {

/// One or more files of one run, read as one database. It has a row for each subject that any of them holds, which
/// comes from the first that has finished it, and the variables that they all have. There may be thousands of files,
/// so only a few are open at a time.
class Shards : public Catalogue {
 public:
  /// Consecutive rows of one of the files, and where they go.
  struct Piece : RowMove {
    std::size_t file = 0;
  };

  struct File {
    std::filesystem::path path;
    SubjectList subjects, finished;
    SubjectList taken;  ///< those whose rows come from this file
  };

  /// Calls `inspect` with each file, if it is given. Throws as Reader does, and InputError for a file of another run.
  explicit Shards(const std::vector<std::filesystem::path>& paths,
                  const std::function<void(const Reader&)>& inspect = {});

  [[nodiscard]] const std::vector<File>& files() const { return files_; }

  /// The result holds until another file is opened or read.
  [[nodiscard]] const Reader& open(std::size_t file) const;

  /// For a message: "a.h5", or "a.h5 and 15 more".
  [[nodiscard]] std::string name() const;

  /// The subjects that more than one file has finished.
  [[nodiscard]] const SubjectList& doubled() const { return doubled_; }

  /// The variables that only some of the files have.
  [[nodiscard]] const std::vector<std::string>& unshared() const { return unshared_; }

  /// These are as in Reader.
  [[nodiscard]] simulation::Results results() const;
  [[nodiscard]] std::vector<std::string> texts(const std::string& variable, Interval rows) const;
  [[nodiscard]] std::vector<double> read(const std::string& variable, Interval rows) const;
  [[nodiscard]] std::vector<double> read(const std::string& variable, Interval rows, std::size_t site) const;
  void read(const std::string& variable, Interval rows, float* values) const;

 private:
  void add(const Reader& file);
  void require_belonging(const Reader& file);
  void lay_out_rows();
  void keep_open(std::size_t file, Reader reader) const;

  /// Fills `values` with these rows. `part` reads rows of one file, with `width` values in each.
  template <class Value>
  void gather(Interval rows, std::size_t width, Value* values,
              const std::function<std::vector<Value>(const Reader&, Interval)>& part) const;

  /// Throws InputError if the files do not all have it.
  [[nodiscard]] std::size_t row_values(const std::string& variable) const;

  std::vector<File> files_;
  std::vector<Piece> pieces_;  // in the order of the rows
  SubjectList doubled_;
  std::vector<std::string> filters_;  // by which some files were selected
  SubjectList unfiltered_;            // the subjects of the others
  std::vector<std::string> unshared_;
  std::size_t most_open_ = 4;
  mutable std::list<std::pair<std::size_t, Reader>> open_;  // the last used first
};

/// Adds a piece at the end, joined to the last if it continues that.
void append(std::vector<Shards::Piece>& pieces, const Shards::Piece& piece);

}  // namespace pulsemill::io
