#pragma once

#include <string>

namespace pulsemill::app {

struct ReportOptions {
  std::string database;
  std::string output;
  std::string tables;  ///< a folder for the tables as CSV; empty for none
  int assess = 300;    ///< the most subjects on which to assess central pressure
  bool overwrite = false;
};

/// Has the Python package draw the report, and writes its files. Returns the exit status.
int report(const ReportOptions& options);

}  // namespace pulsemill::app
