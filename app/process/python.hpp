#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pulsemill::app {

struct PythonResult {
  int status = 0;  ///< Python has said why, if it is not 0
  std::string output;
};

/// Calls `main` of a module of the package pulsemill.report, with `input` as its standard input. Its first argument is
/// a descriptor through which it hands its files back, so that they are written as every other output is.
/// `purpose`, such as "the report", is for the message if no Python will do.
PythonResult run_python(const std::string& module, const std::vector<std::string>& arguments, std::string_view input,
                        const std::string& purpose);

}  // namespace pulsemill::app
