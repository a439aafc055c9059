/* Preloaded to make the disk fail under a database. FAILING_CALL is pwrite, fdatasync or fallocate, which then report a
   full disk; or lost_pwrite, which reports success and loses every write of waves.
   That happens for the rank FAILING_RANK, or `all`, once the call has been made CALLS_ALLOWED times. */
#define _GNU_SOURCE
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static int fails(const char* call, int descriptor) {
  static long calls = 0;
  char link[64], path[4096] = "";
  const char* rank = getenv(getenv("PMIX_RANK") ? "PMIX_RANK" : "PMI_RANK");
  if (strcmp(call, getenv("FAILING_CALL")) != 0) return 0;
  if (strcmp("all", getenv("FAILING_RANK")) != 0 && strcmp(rank ? rank : "0", getenv("FAILING_RANK")) != 0) return 0;
  snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
  if (readlink(link, path, sizeof path - 1) < 0 || !strstr(path, ".h5")) return 0;
  if (calls++ < atol(getenv("CALLS_ALLOWED"))) return 0;
  errno = ENOSPC;
  return 1;
}

ssize_t pwrite(int descriptor, const void* bytes, size_t count, off_t offset) {
  if (count > 20000 && fails("lost_pwrite", descriptor)) return count;
  return fails("pwrite", descriptor) ? -1 : syscall(SYS_pwrite64, descriptor, bytes, count, offset);
}

ssize_t pwrite64(int descriptor, const void* bytes, size_t count, off_t offset) {
  return pwrite(descriptor, bytes, count, offset);
}

int fdatasync(int descriptor) { return fails("fdatasync", descriptor) ? -1 : syscall(SYS_fdatasync, descriptor); }

int fallocate(int descriptor, int mode, off_t offset, off_t length) {
  return fails("fallocate", descriptor) ? -1 : syscall(SYS_fallocate, descriptor, mode, offset, length);
}
