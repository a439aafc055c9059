#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "io/export/source.hpp"

/// The published tables, column by column. A column whose variable the database lacks is NaN.
namespace pulsemill::io::exporting {

struct Column {
  std::string name;
  std::function<double(SubjectBlock&, std::size_t row)> value;
};

/// A variable of the subject, or of a site, times `scale`.
Column stored(std::string name, const std::string& variable, double scale = 1, std::size_t site = 0);

/// The variation of one of the published inputs ("hr", "dia", ...), in standard deviations.
Column variation(const std::string& input);

/// 1 for a subject with nothing varied: of any age, or of the youngest only.
Column baseline(std::string name, bool any_age);

/// When a channel's beat starts, after the foot of the pressure at the inlet and within one beat of it, s.
Column onset_time(std::string name, const Channel& channel, const analysis::Plan& plan);

/// These leave out the subject's number.
std::vector<Column> model_configs();
std::vector<Column> model_variations(const Source& source);
std::vector<Column> haemodynamic_parameters();
std::vector<Column> pulse_wave_indices(const std::vector<Site>& sites, std::string Site::*label,
                                       const analysis::Plan& plan);

/// The fields of `haemods` in pwdb_data.mat.
std::vector<Column> haemodynamic_fields(const Source& source);

}  // namespace pulsemill::io::exporting
