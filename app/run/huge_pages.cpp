#include "app/run/huge_pages.hpp"

#include <malloc.h>
#include <sys/mman.h>

#include <cstdlib>
#include <memory>

namespace pulsemill::app {

void prefer_huge_pages() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  constexpr int page = 2 << 20, stretch = 8 * page;
  // So the stretch comes from the heap, and stays in it when it is freed. glibc would come to these limits by itself.
  if (mallopt(M_MMAP_THRESHOLD, 2 * stretch) != 1 || mallopt(M_TRIM_THRESHOLD, 4 * stretch) != 1) return;
  const std::unique_ptr<void, decltype(&std::free)> memory(std::aligned_alloc(page, stretch), std::free);
  if (memory) static_cast<void>(madvise(memory.get(), stretch, MADV_HUGEPAGE));
#endif
}

}  // namespace pulsemill::app
