/// @file
/// Starting and stopping PETSc, and sharing it between threads. The solvers start it when they need it, so most
/// programs call nothing here.

#pragma once

#include <string>

namespace pulsemill::solver {

/// Starts PETSc on this process alone, unless it is running. Not collective. The solvers call it when they need it.
/// If MPI is not running either, both are started here and stopped at exit.
void start_petsc();

/// Call this first if the library is embedded in another program, such as Python. If start_petsc() then has to start
/// MPI, it ignores any launcher, restores the environment, and leaves nothing to be done at exit or after a fork. The
/// host's FFTW wisdom then changes no result either.
void run_petsc_as_guest();

/// Thrown when a solve needs PETSc while another thread is using it, if `waits_for_petsc` is false. Not a
/// `std::exception`, as it is no failure.
struct PetscBusy {};

/// Whether the calling thread waits for PETSc to be free (the default), or throws PetscBusy.
inline thread_local bool waits_for_petsc = true;

/// Stops PETSc if start_petsc() started it. A program that owns MPI calls this before MPI_Finalize.
void stop_petsc();

/// The versions that the last digits of a result depend on: "PETSc 3.18.5, FFTW 3.3.10-sse2-avx".
std::string numerical_libraries();

}  // namespace pulsemill::solver
