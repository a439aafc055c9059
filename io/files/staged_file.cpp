#include "io/files/staged_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <utility>

#include "io/files/descriptor.hpp"

namespace pulsemill::io {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view stage_mark = ".partial-";

}  // namespace

StagedFile::StagedFile(const fs::path& destination) : destination_(destination) {
  std::error_code ignored;  // whatever is wrong with the path shows when it is opened
  const fs::file_status status = fs::status(destination, ignored);
  if (fs::is_directory(status) || !destination.has_filename()) {
    throw std::invalid_argument("the output '" + destination.string() + "' is a folder; expected a file name");
  }
  if (fs::is_other(status)) return;
  if (fs::is_regular_file(status)) destination_ = fs::canonical(destination);
  const std::string staged = destination_.string().append(stage_mark).append(std::to_string(getpid()));
  const int number = open(staged.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
  if (number < 0 || close(number) != 0) throw_file_error("write", destination);
  staged_ = staged;
}

StagedFile::StagedFile(StagedFile&& other) noexcept
    : destination_(std::move(other.destination_)), staged_(std::exchange(other.staged_, {})) {}

StagedFile::~StagedFile() {
  if (!staged_.empty()) unlink(staged_.c_str());
}

void StagedFile::commit(bool durable) {
  if (staged_.empty()) return;
  if (durable) Descriptor(staged_, O_WRONLY).sync();
  if (std::rename(staged_.c_str(), destination_.c_str()) != 0) throw_file_error("write", destination_);
  staged_.clear();
  if (durable) Descriptor(fs::absolute(destination_).parent_path(), O_RDONLY).sync();
}

void write_file(const fs::path& destination, std::string_view contents) {
  StagedFile staged(destination);
  {
    const Descriptor file(staged.path(), O_WRONLY);
    while (!contents.empty()) {
      const ssize_t written = write(file.number(), contents.data(), contents.size());
      if (written < 0 && errno == EINTR) continue;
      if (written <= 0) throw_file_error("write", destination);
      contents.remove_prefix(written);
    }
    file.sync();  // a network disk may report a failed write only now
  }
  staged.commit();
}

void remove_stale_stages(const fs::path& destination) {
  const fs::path whole = fs::weakly_canonical(fs::absolute(destination));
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

void refuse_to_replace(const fs::path& input, const fs::path& output) {
  std::error_code absent;
  if (fs::is_regular_file(input, absent) && fs::equivalent(input, output, absent)) {
    throw std::invalid_argument("the output " + output.string() + " is also an input; choose another name");
  }
}

}  // namespace pulsemill::io
