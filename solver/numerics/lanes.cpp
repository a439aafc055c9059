#include "solver/numerics/lanes.hpp"

namespace pulsemill::solver {
namespace {

bool has_avx_512() noexcept {
#if defined(PULSEMILL_NATIVE) && defined(__AVX512VL__)
  return true;
#elif defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12 && !defined(PULSEMILL_NATIVE)
  __builtin_cpu_init();
  return __builtin_cpu_supports("x86-64-v4") != 0;
#else
  return false;
#endif
}

}  // namespace

bool wide_vectors = has_avx_512();

}  // namespace pulsemill::solver
