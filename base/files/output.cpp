#include "base/files/output.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <cstdio>
#include <fstream>
#include <stdexcept>
#include <string>
#include <system_error>

#include "base/files/descriptor.hpp"
#include "base/files/input.hpp"
#include "base/platform/platform.hpp"
#include "base/text/messages.hpp"

namespace pulsemill {
namespace {

namespace fs = std::filesystem;

bool is_in_descriptor_folder(const fs::path& path) {
  std::error_code absent;
  return is_descriptor_folder(fs::absolute(path, absent).parent_path());
}

void refuse_folder(const fs::path& output) {
  std::error_code absent;
  if (fs::is_directory(output, absent) || !output.has_filename()) {
    throw InputError("the output '" + output.string() + "' is a folder; expected a file name");
  }
}

[[noreturn]] void refuse_input(const fs::path& output) {
  throw InputError("the output " + output.string() + " is also an input; choose another name");
}

void write_all(int descriptor, std::string_view contents, const fs::path& name) {
  while (!contents.empty()) {
    const ssize_t written = write(descriptor, contents.data(), contents.size());
    pollfd stream{descriptor, POLLOUT, 0};  // an inherited one may be set not to block
    if (written < 0 && (errno == EINTR || (errno == EAGAIN && poll(&stream, 1, -1) >= 0))) continue;
    if (written <= 0) throw_file_error("write", name);
    contents.remove_prefix(written);
  }
}

constexpr std::string_view stage_mark = ".partial-";

}  // namespace

fs::path link_target(const fs::path& path) {
  constexpr int most_links = 40;  // as in Linux
  fs::path target = path;
  std::error_code absent;
  for (int links = 0; fs::is_symlink(target, absent) && !is_in_descriptor_folder(target); ++links) {
    if (links == most_links) throw std::system_error(ELOOP, std::generic_category(), "cannot write " + path.string());
    target = target.parent_path() / fs::read_symlink(target);
  }
  return target;
}

std::optional<int> descriptor_named(const fs::path& path) {
  const fs::path target = link_target(path);
  const std::string name = target.filename();
  int number = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), number);
  if (error != std::errc() || end != name.data() + name.size() || !is_in_descriptor_folder(target)) return std::nullopt;
  return number;
}

bool is_stream(const fs::path& path) {
  std::error_code absent;
  return descriptor_named(path) || fs::is_other(path, absent);
}

bool is_database(const fs::path& path) {
  std::error_code absent;
  std::string start(4, '\0');
  return fs::is_regular_file(path, absent) && std::ifstream(path, std::ios::binary).read(start.data(), 4) &&
         start == "\x89HDF";
}

void require_file_name(const fs::path& output) {
  refuse_folder(output);
  if (is_stream(output)) {
    throw InputError("the output '" + output.string() +
                     "' is a stream or a device, and a database is not written in order; expected a file name");
  }
}

void require_replaceable(const fs::path& output, bool overwrite) {
  refuse_folder(output);
  if (is_database(output) && (!overwrite || is_stream(output))) {
    throw InputError("the output " + output.string() + " is a database. It is untouched: choose another name" +
                     (is_stream(output) ? "" : ", or replace it with " + option("overwrite")));
  }
  if (is_stream(output)) return;
  if (Inputs::include(output) && fs::is_regular_file(output)) refuse_input(output);
  std::error_code absent;
  const fs::file_status status = fs::status(output, absent);
  const bool is_read_only = (status.permissions() & fs::perms::owner_write) == fs::perms::none;  // even for root
  if (fs::exists(status) && !overwrite && (is_read_only || access(output.c_str(), W_OK) != 0)) {
    throw std::runtime_error("cannot write " + output.string() +
                             ": it is read-only. Choose another name, or replace it with " + option("overwrite"));
  }
  if (access((link_target(output).parent_path() / ".").c_str(), W_OK) != 0) throw_file_error("write", output);
}

void require_writable(const fs::path& output, bool overwrite) {
  require_replaceable(output, overwrite);
  if (!is_stream(output)) const StagedFile trial(output);
}

void write_output(const fs::path& output, std::string_view contents, bool overwrite) {
  require_replaceable(output, overwrite);
  // Opened again by its name, a log that is standard output would be written from its start.
  if (const std::optional<int> number = descriptor_named(output)) return write_all(*number, contents, output);
  if (is_stream(output)) return write_all(Descriptor(output, O_WRONLY).number(), contents, output);
  StagedFile staged(output);
  {
    const Descriptor file(staged.path(), O_WRONLY);
    write_all(file.number(), contents, output);
    file.sync();  // a network disk may report a failed write only now
  }
  staged.commit();
}

void make_folder(const fs::path& folder) {
  fs::path reached;
  for (const fs::path& part : folder) fs::create_directories(link_target(reached /= part));
}

void refuse_to_replace(const fs::path& input, const fs::path& output) {
  std::error_code absent;
  if (fs::is_regular_file(input, absent) && fs::equivalent(input, output, absent)) refuse_input(output);
}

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

}  // namespace pulsemill
