# shellcheck shell=bash
# Which compiler and libraries the scripts use, the system's or a conda environment's, and the build folder that
# remembers them. Source this.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
own_environment=$checkout/build-conda # scripts/setup makes it, and puts environment.yml in it last

# `base` is often active without being meant for this, so an environment counts only if it has PETSc.
is_in_environment() { [[ -n ${CONDA_PREFIX:-} && -f $CONDA_PREFIX/lib/pkgconfig/PETSc.pc ]]; }

# Activates the checkout's own environment, if there is one and no other will do.
enter_environment() {
  if is_in_environment || [[ -n ${PULSEMILL_NO_INSTALL:-} || ! -f $own_environment/environment.yml ]]; then return; fi
  export CONDA_PREFIX=$own_environment PATH=$own_environment/bin:$PATH
  unset VIRTUAL_ENV CC CXX # they belong to another toolchain
  local hook
  set +eu # which conda's hooks do not expect
  for hook in "$CONDA_PREFIX"/etc/conda/activate.d/*.sh; do
    # shellcheck source=/dev/null
    [[ ! -f $hook ]] || source "$hook" >/dev/null
  done
  set -eu
}

build_folder() { echo "${PULSEMILL_BUILD_DIR:-$checkout/build}"; }

is_generated() { [[ -f $(build_folder)/build.ninja || -f $(build_folder)/Makefile ]]; }

# Prints a variable of CMake's cache.
cached() { sed -n "s/^$1:[A-Z]*=//p" "$(build_folder)/CMakeCache.txt"; }

is_of_another_environment() { is_generated && is_in_environment && [[ ! $(cached PETSC_PREFIX) -ef $CONDA_PREFIX ]]; }

# The arguments go to CMake.
configure() {
  local build
  build=$(build_folder)
  # The cache would keep another environment's compiler and libraries, or a failed search that hides a new library.
  if is_of_another_environment || ! is_generated; then rm -rf "$build"/{CMakeCache.txt,CMakeFiles,build.ninja,Makefile}; fi
  if ! is_generated && command -v ninja >/dev/null; then export CMAKE_GENERATOR=Ninja; fi
  if command -v ccache >/dev/null; then export CMAKE_CXX_COMPILER_LAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER-ccache}; fi
  cmake -S "$checkout" -B "$build" --log-level=WARNING "$@"
}
