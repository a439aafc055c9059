#include "base/files/output_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <stdexcept>
#include <system_error>
#include <thread>

#include "base/files/output.hpp"
#include "base/text/messages.hpp"

namespace pulsemill {

namespace {

namespace fs = std::filesystem;

fs::path lock_path(const fs::path& output) { return fs::absolute(link_target(output)) += ".lock"; }

}  // namespace

OutputLock::OutputLock(const fs::path& output, const std::function<bool()>& keep_waiting) {
  require_file_name(output);
  try {
    path_ = lock_path(output);
    for (int attempt = 0; attempt < 40 || (keep_waiting && keep_waiting()); ++attempt) {
      if (try_to_lock()) return;
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
  } catch (const std::system_error& error) {
    throw std::system_error(error.code(), "cannot write " + output.string());
  }
  throw OutputBusy("another job is writing " + output.string() + "; wait for it, or choose another output");
}

bool OutputLock::try_to_lock() {
  const int number = file_.emplace(path_, O_RDWR | O_CREAT).number();
  if (flock(number, LOCK_EX | LOCK_NB) != 0) {
    if (errno == EWOULDBLOCK) return false;
    effective_ = false;
    return true;
  }
  // The last holder removes the file as it leaves, and a lock on a removed file keeps nobody out.
  struct stat held {};
  struct stat named {};
  return fstat(number, &held) == 0 && stat(path_.c_str(), &named) == 0 && held.st_ino == named.st_ino;
}

OutputLock::~OutputLock() {
  std::error_code ignored;
  if (fs::is_empty(path_, ignored)) fs::remove(path_, ignored);  // one with contents was there before
}

void require_shared(const fs::path& output) {
  if (!fs::exists(lock_path(output)) || !fs::exists(output)) {
    throw std::runtime_error("not every rank sees " + output.string() +
                             "; put it on a shared file system, or give each machine a " + option("shard"));
  }
  const Descriptor writable(output, O_RDWR);
}

}  // namespace pulsemill
