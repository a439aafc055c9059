#pragma once

#include <string>

namespace pulsemill::app {

struct ReportOptions {
  std::string database;
  std::string output;
  std::string tables;  ///< a folder for the tables as CSV; empty for none
  int assess = 300;    ///< the most subjects on which to assess central pressure
};

/// Checks the input, then replaces this process by the Python package that draws the report. Returns only by throwing.
int report(const ReportOptions& options);

}  // namespace pulsemill::app
