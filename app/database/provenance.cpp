#include "app/database/provenance.hpp"

#include <H5public.h>
#include <fmt/chrono.h>
#include <mpi.h>

#include <array>
#include <ctime>

#include "base/platform/platform.hpp"
#include "base/text/words.hpp"
#include "solver/petsc/session.hpp"

namespace pulsemill::app {
namespace {

std::string libraries() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  const std::string mpi = MPI_Get_library_version(text.data(), &length) == MPI_SUCCESS ? text.data() : "MPI";
  return fmt::format("{}, HDF5 {}.{}.{}, {}, compiler {}", mpi.substr(0, mpi.find_first_of(",\n")), H5_VERS_MAJOR,
                     H5_VERS_MINOR, H5_VERS_RELEASE, solver::numerical_libraries(), __VERSION__);
}

}  // namespace

io::Attributes provenance() {
  std::string command = "pulsemill";
  for (const std::string& word : own_arguments()) command.append(" ").append(shell_word(word));
  return {{"program_version", PULSEMILL_VERSION},
          {"created", fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(std::time(nullptr)))},
          {"command", command},
          {"processor", processor_name()},
          {"libraries", libraries()}};
}

std::string change_of_build(const io::Attributes& earlier, const io::Attributes& later) {
  for (const auto& [key, label] :
       {std::pair{"program_version", "pulsemill"}, {"processor", "the processor"}, {"libraries", "the libraries"}}) {
    const auto before = earlier.find(key), after = later.find(key);
    if (before != earlier.end() && after != later.end() && before->second != after->second) {
      return fmt::format("{} {} rather than {}", label, before->second, after->second);
    }
  }
  return {};
}

}  // namespace pulsemill::app
