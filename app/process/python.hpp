#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pulsemill::app {

struct PythonResult {
  int status = 0;  ///< Python has said why, if it is not 0
  std::string output;
};

/// A module of the package, and what it needs.
struct PythonTask {
  std::string module;
  std::string purpose;  ///< such as "the report", for the message if no Python will do
  std::vector<std::string> imports{"h5py", "matplotlib", "numpy", "yaml"};
  std::string libraries = "h5py, matplotlib, numpy and PyYAML";
  std::string debian_packages = "python3-h5py python3-matplotlib python3-yaml";
};

/// Calls the module's `main`, with `input` as its standard input. Its first argument is a descriptor through which it
/// hands its files back, so that they are written as every other output is.
PythonResult run_python(const PythonTask& task, const std::vector<std::string>& arguments, std::string_view input);

}  // namespace pulsemill::app
