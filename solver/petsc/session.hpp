#pragma once

#include <string>

namespace pulsemill::solver {

/// Starts PETSc on this process alone, unless it is running. Not collective. The solvers call it when they need it.
/// If MPI is not running either, both are started here and stopped at exit.
void start_petsc();

/// For a library inside someone else's process, such as Python's. If `start_petsc` then has to start MPI, it takes no
/// notice of a launcher, leaves the environment as it found it, and leaves nothing to be done at exit or after a fork.
/// What the host has taught FFTW then changes no result either.
void run_petsc_as_guest();

/// Abandons a subject that needs PETSc while another thread has it. Not a std::exception, as it is no failure.
struct PetscBusy {};

/// Whether the calling thread waits its turn, as it does at first, or throws PetscBusy.
inline thread_local bool waits_for_petsc = true;

/// Stops PETSc if `start_petsc` started it. A program that owns MPI calls this before MPI_Finalize.
void stop_petsc();

/// The versions that the last digits of a result depend on: "PETSc 3.18.5, FFTW 3.3.10-sse2-avx".
std::string numerical_libraries();

}  // namespace pulsemill::solver
