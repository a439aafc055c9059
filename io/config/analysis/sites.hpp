#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "analysis/plan/plan.hpp"
#include "base/yaml/config_node.hpp"
#include "population/anatomy/anatomy.hpp"

namespace pulsemill::io {

/// Reads the sites of a config into a plan, with their routes.
class SiteReader {
 public:
  /// Adds the stored sites and the inlet to the plan, which must outlive the reader.
  SiteReader(const ConfigNode& config, const population::Anatomy& anatomy, analysis::Plan& plan);

  /// The place in the plan of the site of this name, which is added if it is only defined so far. Errors are `where`'s.
  std::size_t site(const std::string& name, const ConfigNode& where);

  /// Of all that are defined or planned.
  [[nodiscard]] std::vector<std::string> names() const;

  /// The segments that a list of numbers, names or groups stands for.
  [[nodiscard]] std::vector<std::size_t> segments(const ConfigNode& list) const;

  /// The one segment that a number or a name stands for.
  [[nodiscard]] std::size_t segment(const ConfigNode& node) const;

  /// The one segment that a node stands for, whose far end must meet another.
  [[nodiscard]] std::size_t segment_before_junction(const ConfigNode& node) const;

 private:
  analysis::Site read_site(const std::string& name, const ConfigNode& node);
  std::size_t read_route(const ConfigNode& list);
  void store(analysis::Site site, const ConfigNode& where);
  void store_listed(const ConfigNode& list);
  void store_midpoints(const ConfigNode& where);
  void store_path(const std::string& name, const ConfigNode& route, double spacing, const ConfigNode& where);
  void add_inlet();

  const population::Anatomy& anatomy_;
  analysis::Plan& plan_;
  solver::Network outline_;           // names, nodes and lengths
  std::vector<std::size_t> step_of_;  // each segment's, on the shortest route
  std::map<std::string, analysis::Site> defined_;
  std::map<std::string, std::size_t> planned_;
};

}  // namespace pulsemill::io
