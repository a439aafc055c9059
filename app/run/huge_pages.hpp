#pragma once

namespace pulsemill::app {

/// Asks Linux to back the next megabytes of the heap with pages of 2 MB. A subject's 4 MB are walked many times, and in
/// pages of 4 kB they are more than the processor can keep the addresses of. It is only advice: a system without such
/// pages, or with another allocator, runs as before.
void prefer_huge_pages();

}  // namespace pulsemill::app
