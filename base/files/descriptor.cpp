#include "base/files/descriptor.hpp"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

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
  if (fdatasync(number_) != 0 && errno != EINVAL) throw_file_error("write", path_);  // EINVAL: nothing to sync to
}

void Descriptor::forget_cached_pages() const {
  // A local disk has one cache, which every writer went through. Reading it all from the disk would only cost time.
  constexpr unsigned long zfs_magic = 0x2fc12fc1;
  constexpr auto local =
      std::to_array<unsigned long>({EXT4_SUPER_MAGIC, XFS_SUPER_MAGIC, BTRFS_SUPER_MAGIC, F2FS_SUPER_MAGIC, TMPFS_MAGIC,
                                    OVERLAYFS_SUPER_MAGIC, zfs_magic});
  struct statfs disk {};
  if (fstatfs(number_, &disk) == 0 && std::ranges::count(local, static_cast<unsigned long>(disk.f_type)) > 0) return;
  sync();  // only clean pages can be dropped
  errno = posix_fadvise(number_, 0, 0, POSIX_FADV_DONTNEED);
  if (errno != 0) throw_file_error("read afresh", path_);
}

void Descriptor::reserve() const {
  // Not posix_fallocate: where the file system cannot reserve, that writes to every block instead.
  const auto size = static_cast<off_t>(std::filesystem::file_size(path_));
  if (fallocate(number_, 0, 0, size) != 0 && (errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO)) {
    throw_file_error("reserve the space for", path_);
  }
}

}  // namespace pulsemill
