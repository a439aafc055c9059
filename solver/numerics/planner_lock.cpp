#include "solver/numerics/planner_lock.hpp"

#include <fftw3.h>
#include <pthread.h>

#include <new>
#include <system_error>

namespace pulsemill::solver {

std::unique_lock<std::mutex> lock_planner() {
  static std::mutex planner;
  static const int fork_error =
      pthread_atfork([] { planner.lock(); }, [] { planner.unlock(); }, [] { planner.unlock(); });
  if (fork_error != 0) throw std::system_error(fork_error, std::generic_category(), "cannot prepare FFTW for a fork");
  return std::unique_lock(planner);
}

FreshPlanner::FreshPlanner() : lock_(lock_planner()) {
  if (!has_company_) return;
  single_.reset(fftwf_export_wisdom_to_string());
  double_.reset(fftw_export_wisdom_to_string());
  if (!single_ || !double_) throw std::bad_alloc();
  fftwf_forget_wisdom();
  fftw_forget_wisdom();
}

FreshPlanner::~FreshPlanner() {  // if the wisdom is not restored, its owner only loses time
  if (!single_) return;
  fftwf_forget_wisdom();
  fftw_forget_wisdom();
  static_cast<void>(fftwf_import_wisdom_from_string(single_.get()));
  static_cast<void>(fftw_import_wisdom_from_string(double_.get()));
}

}  // namespace pulsemill::solver
