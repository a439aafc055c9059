#include "solver/petsc/library.hpp"

#ifdef PULSEMILL_PETSC_LIBRARY

#include <dlfcn.h>

#include <stdexcept>
#include <string>

namespace pulsemill {

void* find_in_petsc(const char* name) {
  // A program that links PETSc itself may hold the live copy of one of its variables.
  if (void* const own = dlsym(RTLD_DEFAULT, name)) return own;
  // It is never unloaded, since PETSc may have work to do at exit. Its HDF5 stays hidden from Python's modules.
  void* const library = dlopen(PULSEMILL_PETSC_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
  void* const symbol = library != nullptr ? dlsym(library, name) : nullptr;
  if (symbol == nullptr) throw std::runtime_error(std::string("cannot load PETSc: ") + dlerror());
  return symbol;
}

}  // namespace pulsemill

#endif
