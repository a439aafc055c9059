#include "base/files/descriptor.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "base/platform/platform.hpp"

namespace pulsemill {

void throw_file_error(const std::string& action, const std::filesystem::path& path) {
  const int code = errno;
  throw std::system_error(code, std::generic_category(), "cannot " + action + " " + path.string());
}

Descriptor::Descriptor(std::filesystem::path path, int flags)
    : path_(std::move(path)), number_(open(path_.c_str(), flags | O_CLOEXEC, 0666)) {
  if (number_ < 0) throw_file_error((flags & O_ACCMODE) == O_RDONLY ? "read" : "write", path_);
}

Descriptor::~Descriptor() { close(number_); }

void Descriptor::sync() const {
  if (!sync_contents(number_) && errno != EINVAL) throw_file_error("write", path_);  // EINVAL: nothing to sync to
}

void Descriptor::forget_cached_pages() const {
  // A local disk has one cache, which every writer went through. Reading it all from the disk would only cost time.
  if (is_on_local_disk(number_)) return;
  sync();  // only clean pages can be dropped
  if (!drop_cached_pages(number_)) throw_file_error("read afresh", path_);
}

void Descriptor::reserve() const {
  const auto size = static_cast<off_t>(std::filesystem::file_size(path_));
  if (!claim_blocks(number_, size) && (errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO)) {
    throw_file_error("reserve the space for", path_);
  }
}

}  // namespace pulsemill
