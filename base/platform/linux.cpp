#include <fcntl.h>
#include <linux/magic.h>
#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <memory>
#include <thread>

#include "base/platform/platform.hpp"
#include "base/text/words.hpp"

namespace pulsemill {
namespace {

namespace fs = std::filesystem;

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The processors' worth of time that one control group allows, in either version of the interface.
double quota_of(const fs::path& group) {
  double quota = 0, period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : unlimited;
}

/// The least quota of this process's groups and their ancestors.
double quota() {
  double least = unlimited;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string id, controllers, path;
       std::getline(groups, id, ':') && std::getline(groups, controllers, ':') && std::getline(groups, path);) {
    fs::path group = fs::path("/sys/fs/cgroup") / controllers;
    least = std::min(least, quota_of(group));
    for (const fs::path& part : fs::path(path).relative_path()) least = std::min(least, quota_of(group /= part));
  }
  return least;
}

/// What the kernel says of the first processor under this heading, or nothing.
std::string processor_field(std::string_view heading) {
  std::ifstream description("/proc/cpuinfo");
  for (std::string line; std::getline(description, line);) {
    if (line.starts_with(heading)) return std::string(trim(line.substr(line.find(':') + 1)));
  }
  return {};
}

}  // namespace

std::string processor_name() {
  if (std::string name = processor_field("model name"); !name.empty()) return name;
  const std::string part = processor_field("CPU part");  // Arm's have numbers instead
  return part.empty() ? "unknown" : "Arm, implementer " + processor_field("CPU implementer") + ", part " + part;
}

int usable_cores() {
  cpu_set_t allowed;
  const bool known = sched_getaffinity(0, sizeof allowed, &allowed) == 0;
  const double processors = known ? CPU_COUNT(&allowed) : static_cast<int>(std::thread::hardware_concurrency());
  return static_cast<int>(std::max(1.0, std::min(processors, std::ceil(quota()))));
}

void prefer_huge_pages() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  constexpr int page = 2 << 20, stretch = 14 * page, largest_from_heap = 16 * page;
  // So the stretch comes from the heap, and stays in it when it is freed. glibc would come to these limits by itself.
  if (mallopt(M_MMAP_THRESHOLD, largest_from_heap) != 1 || mallopt(M_TRIM_THRESHOLD, 2 * largest_from_heap) != 1)
    return;
  const std::unique_ptr<void, decltype(&std::free)> memory(std::aligned_alloc(page, stretch), std::free);
  if (memory) static_cast<void>(madvise(memory.get(), stretch, MADV_HUGEPAGE));
#endif
}

fs::path own_program() { return fs::read_symlink("/proc/self/exe"); }

std::vector<std::string> own_arguments() {
  std::vector<std::string> words;
  std::ifstream line("/proc/self/cmdline");
  line.ignore(std::numeric_limits<std::streamsize>::max(), '\0');
  for (std::string word; std::getline(line, word, '\0');) words.push_back(word);
  return words;
}

bool signal_at_parents_end(int signal) { return prctl(PR_SET_PDEATHSIG, signal) == 0; }

fs::path standard_error_of(pid_t process) { return fs::read_symlink("/proc/" + std::to_string(process) + "/fd/2"); }

std::string path_of_descriptor(int descriptor) { return "/proc/self/fd/" + std::to_string(descriptor); }

bool is_descriptor_folder(const fs::path& folder) {
  std::error_code absent;
  return fs::equivalent(folder, "/proc/self/fd", absent) || fs::equivalent(folder, "/proc/thread-self/fd", absent);
}

int open_memory_file() { return memfd_create("pulsemill", 0); }

bool sync_contents(int descriptor) { return fdatasync(descriptor) == 0; }

bool is_on_local_disk(int descriptor) {
  constexpr unsigned long zfs_magic = 0x2fc12fc1;
  constexpr auto local =
      std::to_array<unsigned long>({EXT4_SUPER_MAGIC, XFS_SUPER_MAGIC, BTRFS_SUPER_MAGIC, F2FS_SUPER_MAGIC, TMPFS_MAGIC,
                                    OVERLAYFS_SUPER_MAGIC, zfs_magic});
  struct statfs disk {};
  return fstatfs(descriptor, &disk) == 0 && std::ranges::count(local, static_cast<unsigned long>(disk.f_type)) > 0;
}

bool drop_cached_pages(int descriptor) {
  errno = posix_fadvise(descriptor, 0, 0, POSIX_FADV_DONTNEED);
  return errno == 0;
}

// Not posix_fallocate: where the file system cannot reserve, that writes to every block instead.
bool claim_blocks(int descriptor, off_t size) { return fallocate(descriptor, 0, 0, size) == 0; }

}  // namespace pulsemill
