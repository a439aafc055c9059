#pragma once

/// Marks a loop over samples: it is compiled for wide vectors too, and the processor chooses at start-up.
#if defined(__x86_64__) && !defined(PULSEMILL_NATIVE)
#define PULSEMILL_SAMPLE_LOOP __attribute__((target_clones("avx2", "default")))
#else
#define PULSEMILL_SAMPLE_LOOP
#endif
