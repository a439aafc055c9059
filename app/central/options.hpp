#pragma once

#include <optional>
#include <string>
#include <vector>

namespace pulsemill::app {

struct CentralOptions {
  std::string waves;
  std::string model;
  std::string output;  ///< empty for none
  std::optional<std::string> cuff;
  std::string geometry;
  std::vector<std::string> methods;
  std::optional<double> wave_speed;     ///< m/s
  std::optional<double> path_length;    ///< m
  std::optional<double> root_radius;    ///< mm
  std::optional<double> time_constant;  ///< s
  bool json = false;
  bool overwrite = false;
};

}  // namespace pulsemill::app
