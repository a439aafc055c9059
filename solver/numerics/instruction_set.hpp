#pragma once

#include <cstdint>

/// A hot kernel is compiled, with all that it calls, for each of several instruction sets, and the best that the
/// processor has is chosen when it runs.
///
/// GCC is told to inline all the way down. Clang's `flatten` goes one call deep, and would leave calls that pass
/// vectors in registers where the callee does not look; so its own inliner, which knows that, is given a high threshold
/// in cmake/Compiler.cmake.
#if defined(PULSEMILL_SANITIZE)  // flattened, the checked code takes ten minutes to compile
#define PULSEMILL_KERNEL noinline
#elif defined(__clang__)
#define PULSEMILL_KERNEL noinline, min_vector_width(512)
#else
#define PULSEMILL_KERNEL noinline, flatten
#endif

#if defined(__x86_64__) && !defined(PULSEMILL_SANITIZE)
#define PULSEMILL_TARGET(features) target("avx2,fma,bmi,bmi2" features)
#else
#define PULSEMILL_TARGET(features)
#endif

namespace pulsemill::solver {

/// The baseline is what the compiler's flags give: SSE2 on x86-64, and NEON on Arm, which has no other.
enum class InstructionSet : std::uint8_t { baseline, avx2, avx512 };

/// It starts as the processor's best; only tests change it, between solves.
extern InstructionSet instruction_set;

__attribute__((PULSEMILL_KERNEL)) auto with_baseline(auto kernel) { return kernel(); }

__attribute__((PULSEMILL_KERNEL, PULSEMILL_TARGET(""))) auto with_avx2(auto kernel) { return kernel(); }

__attribute__((PULSEMILL_KERNEL, PULSEMILL_TARGET(",avx512f,avx512vl,avx512bw,avx512dq"))) auto with_avx512(
    auto kernel) {
  return kernel();
}

/// Runs a hot kernel with the processor's instruction set.
auto vectorised(const auto& kernel) {
#ifdef __x86_64__
  if (instruction_set == InstructionSet::avx512) return with_avx512(kernel);
  if (instruction_set == InstructionSet::avx2) return with_avx2(kernel);
#endif
  return with_baseline(kernel);
}

}  // namespace pulsemill::solver

#undef PULSEMILL_KERNEL
#undef PULSEMILL_TARGET
