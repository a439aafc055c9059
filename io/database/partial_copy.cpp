#include "io/database/partial_copy.hpp"

#include <fcntl.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "base/files/descriptor.hpp"
#include "base/files/output.hpp"

namespace pulsemill::io {
namespace {

namespace fs = std::filesystem;

void sync_folder_of(const fs::path& file) { Descriptor(fs::absolute(file).parent_path(), O_RDONLY).sync(); }

}  // namespace

PartialCopy::PartialCopy(const fs::path& output, Checksum fingerprint)
    : output_(link_target(output)),
      partial_(output_.string() + ".pulsemill-partial"),
      progress_(output_.string() + ".pulsemill-progress"),
      fingerprint_(fingerprint) {
  remove_stale_stages(progress_);
}

PartialCopy::~PartialCopy() {
  if (is_kept_) return;
  std::error_code ignored;
  fs::remove(progress_, ignored);
  fs::remove(partial_, ignored);
}

std::optional<CopyProgress> PartialCopy::recorded() const try {
  const nlohmann::json record = nlohmann::json::parse(std::ifstream(progress_));
  if (record.at("fingerprint") != fingerprint_ || fs::file_size(partial_) < record.at("bytes")) return std::nullopt;
  CopyProgress progress{.rows = record.at("rows")};
  for (const std::string text : record.at("damaged")) {
    progress.damaged.push_back(text.empty() ? SubjectList() : SubjectList::parse(text));
  }
  return progress;
} catch (const std::exception&) {
  return std::nullopt;  // the inputs are still there, so starting again loses nothing
}

void PartialCopy::start_again() const {
  forget();
  fs::remove(partial_);
  if (!std::ofstream(partial_)) throw_file_error("write", output_);
}

void PartialCopy::sync() const { Descriptor(partial_, O_WRONLY).sync(); }

void PartialCopy::record(const CopyProgress& progress) const {
  sync();
  nlohmann::json record{{"fingerprint", fingerprint_}, {"rows", progress.rows}, {"bytes", fs::file_size(partial_)}};
  for (const SubjectList& damaged : progress.damaged) record["damaged"].push_back(damaged.text());
  write_output(progress_, record.dump(), true);
}

void PartialCopy::forget() const {
  if (fs::remove(progress_)) sync_folder_of(progress_);
}

void PartialCopy::commit() const {
  sync();
  fs::rename(partial_, output_);
  sync_folder_of(output_);
}

}  // namespace pulsemill::io
