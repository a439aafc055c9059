#include "io/export/staged_folder.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <fstream>
#include <iterator>
#include <string>

#include "base/files/input.hpp"
#include "base/files/output.hpp"
#include "base/text/messages.hpp"

namespace pulsemill::io::exporting {
namespace {

namespace fs = std::filesystem;

const fs::path& made_folder(const fs::path& path) {
  if (path.empty() || (fs::exists(path) && !fs::is_directory(path))) {
    throw InputError("the output '" + path.string() + "' is not a folder; expected a folder's name");
  }
  make_folder(path);
  return path;
}

/// What an export holds, as seen before any of its files has moved.
struct Contents {
  bool is_published, has_mat, is_table;
};

/// Whether only some exports make a file of this name, so that one may be left over from another.
bool may_be_left_over(const fs::path& relative, Contents contents) {
  const auto matches = [&](const char* pattern) { return fnmatch(pattern, relative.c_str(), FNM_PATHNAME) == 0; };
  if (contents.is_table) return relative == "subjects_omitted.csv";
  if (!contents.is_published)
    return relative == "vtk_omitted.csv" || matches("subject_[0-9]*.pvd") || matches("subject_[0-9]*_indices.vtp");
  if (relative.extension() == ".mat" && !contents.has_mat) return false;  // another format's
  constexpr const char* patterns[] = {"pwdb_onset_times.csv",   "pulsemill_omitted.csv",    "pulsemill_extra_*.csv",
                                      "pulsemill_beats.csv",    "geo/pwdb_geo_[0-9]*.csv",  "PWs/csv/PWs_*.csv",
                                      "PWs/mat/PWs_*.mat",      "PWs/wfdb*/pwdb[0-9]*.hea", "PWs/wfdb*/pwdb[0-9]*.dat",
                                      "pwdb_data_w_aorta_*.mat"};
  return std::ranges::any_of(patterns, matches);
}

/// A VTK collection takes its frames with it, which lie in the folder of its name.
void remove_left_over(const fs::path& file) {
  fs::remove(file);
  const fs::path frames = fs::path(file).replace_extension();
  if (file.extension() != ".pvd" || !fs::is_directory(frames)) return;
  for (const auto& entry : fs::directory_iterator(frames)) {
    if (entry.path().extension() == ".vtp") fs::remove(entry);
  }
  if (fs::is_empty(frames)) fs::remove(frames);
}

bool same_contents(const fs::path& a, const fs::path& b) {
  if (!fs::is_regular_file(b) || fs::file_size(a) != fs::file_size(b)) return false;
  std::ifstream first(a, std::ios::binary), second(b, std::ios::binary);
  using Bytes = std::istreambuf_iterator<char>;
  return std::equal(Bytes(first), Bytes(), Bytes(second), Bytes());
}

/// Follows a link, which may lead to another disk or to a stream.
void move_file(const fs::path& staged, const fs::path& output) {
  if (is_stream(output)) return write_output(output, read_file(staged, SIZE_MAX / 2), true);
  std::error_code elsewhere;
  fs::rename(staged, link_target(output), elsewhere);
  if (!elsewhere) return;
  StagedFile copy(output);
  fs::copy_file(staged, copy.path(), fs::copy_options::overwrite_existing);
  copy.commit();
}

/// Visits each staged file, and each file in the same folders of the destination that is left over, by relative path.
template <class Staged, class LeftOver>
void compare(const fs::path& stage, const fs::path& destination, const fs::path& folder, Contents contents,
             const Staged& staged, const LeftOver& left_over) {
  if (fs::is_directory(destination / folder)) {
    for (const auto& entry : fs::directory_iterator(destination / folder)) {
      const fs::path relative = folder / entry.path().filename();
      if (may_be_left_over(relative, contents) && !fs::exists(stage / relative)) left_over(relative);
    }
  }
  for (const auto& entry : fs::directory_iterator(stage / folder)) {
    const fs::path relative = folder / entry.path().filename();
    if (entry.is_directory()) {
      compare(stage, destination, relative, contents, staged, left_over);
    } else {
      staged(relative);
    }
  }
}

}  // namespace

StagedFolder::StagedFolder(const fs::path& destination)
    : destination_(made_folder(destination)),
      stage_(destination / ".pulsemill-partial"),
      lock_(destination / ".pulsemill-export") {
  fs::remove_all(stage_);
  fs::create_directory(stage_);
}

StagedFolder::~StagedFolder() {
  std::error_code ignored;
  fs::remove_all(stage_, ignored);
}

void StagedFolder::commit(bool overwrite) {
  const Contents contents{fs::exists(stage_ / "pulsemill_sites.csv"), fs::exists(stage_ / "pwdb_data.mat"),
                          fs::exists(stage_ / "subjects.csv")};
  const auto refuse = [&](const fs::path& file) {
    throw InputError((destination_ / file).string() +
                     " is from another export; choose another folder, or replace that export with " +
                     option("overwrite"));
  };
  const auto refuse_if_other = [&](const fs::path& file) {
    if (fs::exists(destination_ / file) && !is_stream(destination_ / file) &&
        !same_contents(stage_ / file, destination_ / file))
      refuse(file);
  };
  const auto refuse_database = [&](const fs::path& file) {  // --overwrite asks to replace an export, and no more
    if (is_database(destination_ / file)) {
      throw InputError((destination_ / file).string() + " is a database. It is untouched: choose another folder");
    }
  };
  compare(stage_, destination_, {}, contents, refuse_database, refuse_database);
  if (!overwrite) compare(stage_, destination_, {}, contents, refuse_if_other, refuse);
  const auto move_in = [&](const fs::path& file) {
    make_folder((destination_ / file).parent_path());
    move_file(stage_ / file, destination_ / file);
  };
  compare(stage_, destination_, {}, contents, move_in,
          [&](const fs::path& file) { remove_left_over(destination_ / file); });
}

}  // namespace pulsemill::io::exporting
