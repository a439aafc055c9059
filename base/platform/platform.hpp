#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string>
#include <vector>

/// All that the program asks of the operating system beyond POSIX. linux.cpp is the only implementation.
namespace pulsemill {

// The machine.

/// The processor's model, or "unknown".
std::string processor_name();

/// The processors that this process may use, within its affinity mask and its control group's quota.
int usable_cores();

/// Asks for the next megabytes of the heap to be in pages of 2 MB. A subject's 4 MB are walked many times, and in pages
/// of 4 kB they are more than the processor can keep the addresses of. It is only advice: a system without such pages,
/// or with another allocator, runs as before.
void prefer_huge_pages();

// Processes.

/// The file that this process runs.
std::filesystem::path own_program();

/// This process's command line, after the program's name.
std::vector<std::string> own_arguments();

/// Has `signal` sent to this process when its parent ends. It is safe between fork and exec. False if it fails.
bool signal_at_parents_end(int signal);

/// The file that is another process's standard error. Throws std::system_error.
std::filesystem::path standard_error_of(pid_t process);

// File descriptors. A function that returns a bool gives false and sets `errno` if it fails.

/// A name by which this process can open a descriptor's file again.
std::string path_of_descriptor(int descriptor);

/// Whether the files in `folder` are this process's descriptors, named by their numbers.
bool is_descriptor_folder(const std::filesystem::path& folder);

/// A descriptor of a new file that is only in memory, or −1.
int open_memory_file();

/// Returns when the file's contents are on the disk.
bool sync_contents(int descriptor);

/// Whether the file is known to be on a disk of this machine, and not on a network file system.
bool is_on_local_disk(int descriptor);

/// Drops those of the file's pages in this machine's cache that are already on the disk.
bool drop_cached_pages(int descriptor);

/// Claims the disk blocks of the first `size` bytes without writing to them. Not every file system can.
bool claim_blocks(int descriptor, off_t size);

}  // namespace pulsemill
