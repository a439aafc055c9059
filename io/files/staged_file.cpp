#include "io/files/staged_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstdio>
#include <string>

#include "io/files/descriptor.hpp"
#include "io/files/output.hpp"

namespace pulsemill::io {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view stage_mark = ".partial-";

}  // namespace

StagedFile::StagedFile(const fs::path& destination) : destination_(link_target(destination)) {
  require_file_name(destination);
  const std::string staged = destination_.string().append(stage_mark).append(std::to_string(getpid()));
  const int number = open(staged.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
  if (number < 0 || close(number) != 0) throw_file_error("write", destination);
  staged_ = staged;
}

StagedFile::~StagedFile() {
  if (!staged_.empty()) unlink(staged_.c_str());
}

void StagedFile::commit(bool durable) {
  if (durable) Descriptor(staged_, O_WRONLY).sync();
  if (std::rename(staged_.c_str(), destination_.c_str()) != 0) throw_file_error("write", destination_);
  staged_.clear();
  if (durable) Descriptor(fs::absolute(destination_).parent_path(), O_RDONLY).sync();
}

void remove_stale_stages(const fs::path& destination) {
  const fs::path whole = fs::absolute(link_target(destination));
  const std::string prefix = whole.filename().string().append(stage_mark);
  std::error_code ignored;  // tidying is a courtesy
  for (const auto& entry : fs::directory_iterator(whole.parent_path(), ignored)) {
    const std::string name = entry.path().filename();
    if (name.size() > prefix.size() && name.starts_with(prefix) &&
        name.find_first_not_of("0123456789", prefix.size()) == std::string::npos) {
      fs::remove(entry.path(), ignored);
    }
  }
}

}  // namespace pulsemill::io
