#include "io/export/columns.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <initializer_list>
#include <set>
#include <utility>

#include "analysis/signals/site_waves.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::io::exporting {
namespace {

using Names = std::initializer_list<std::string>;

/// The published inputs in alphabetical order, and the variables that hold their variations.
constexpr std::pair<const char*, const char*> varied_inputs[] = {
    {"dia", "diameter_sd"},       {"hr", "heart_rate_sd"},     {"len", "aortic_length_sd"},
    {"lvet", "ejection_time_sd"}, {"mbp", "mean_pressure_sd"}, {"pft", "peak_flow_time_sd"},
    {"pvc", "compliance_sd"},     {"pwv", "wave_speed_sd"},    {"rfv", "reverse_volume_sd"},
    {"sv", "stroke_volume_sd"}};

bool is_varied(double variation) { return std::abs(variation) > 0; }

/// The variables that are not 0 for some subject. The design is sampled too, so that a part of a database has the
/// columns of the whole.
std::set<std::string> varied_variables(const Source& source) {
  constexpr std::uint64_t sampled = 200;
  const population::Population& population = source.config.population;
  std::set<std::string> varied;
  for (std::uint64_t k = 0; k < std::min(sampled, population.size()); ++k) {
    const std::uint64_t stride = std::max<std::uint64_t>(1, population.size() / sampled);
    const std::vector<double> values = population.input_values(1 + k * stride + k * k % stride);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (is_varied(values[i])) varied.insert(population.inputs()[i].name);
    }
  }
  source.for_each_row([&](SubjectBlock& block, std::size_t row) {
    for (const auto& [input, variable] : varied_inputs) {
      if (is_varied(block.value(variable, row))) varied.insert(variable);
    }
  });
  return varied;
}

}  // namespace

Column stored(std::string name, const std::string& variable, double scale, std::size_t site) {
  return {std::move(name),
          [=](SubjectBlock& block, std::size_t row) { return scale * block.value(variable, row, site); }};
}

Column variation(const std::string& input) {
  for (const auto& [name, variable] : varied_inputs) {
    if (input == name) return stored(input, variable);
  }
  return {input, [](SubjectBlock&, std::size_t) { return 0.0; }};
}

Column baseline(std::string name, bool any_age) {
  return {std::move(name), [any_age](SubjectBlock& block, std::size_t row) -> double {
            constexpr double youngest = 25;
            const auto at_mean = [&](const auto& input) { return block.value(input.second, row) == 0; };
            return std::ranges::all_of(varied_inputs, at_mean) && !is_varied(block.value("condition", row)) &&
                   (any_age || block.value("age", row) == youngest);
          }};
}

Column onset_time(std::string name, const Channel& channel, const analysis::Plan& plan) {
  const std::string own = channel.signal.starts_with_ppg ? "ppg_onset" : "onset";
  return {std::move(name), [&plan, own, site = channel.site.index](SubjectBlock& block, std::size_t row) {
            const double delay = plan.recording ? 0 : block.value("onset_delay", row, site);  // stored from time 0
            const double time =
                block.value(own, row, site) - block.value("onset", row, site) + (std::isnan(delay) ? 0 : delay);
            const double period = block.value("period", row), sample_rate = plan.rates(period).analysed;
            const double samples = std::round(period * sample_rate);
            return std::fmod(std::round(time * sample_rate) + 2 * samples, samples) / sample_rate;
          }};
}

std::vector<Column> model_configs() {
  const Column alpha = {"alpha [-]", [](SubjectBlock& block, std::size_t row) {
                          const double order = block.value("input_profile_order", row);
                          return (order + 2) / (order + 1);
                        }};
  // The wall's constants are published in grams and centimetres, and b1 goes with the diameter.
  return {baseline("base", false),
          baseline("base_age", true),
          stored("age [years]", "age"),
          stored("hr [bpm]", "input_heart_rate"),
          stored("sv [ml]", "input_stroke_volume"),
          stored("pft [ms]", "input_peak_flow_time"),
          stored("rfv [ml]", "input_reverse_volume"),
          stored("dbp [mmHg]", "input_reference_pressure"),
          stored("mbp [mmHg]", "input_mean_pressure"),
          stored("viscosity [Pa s]", "input_blood_viscosity"),
          alpha,
          {"p_drop [mmHg]", [](SubjectBlock&, std::size_t) { return 0.0; }},
          stored("pvc [scaling factor]", "input_compliance"),
          stored("p_out [mmHg]", "input_outflow_pressure"),
          stored("density [kg /m^3]", "input_blood_density"),
          stored("lvet [ms]", "input_ejection_time"),
          stored("pvr [Pa s/m^3]", "peripheral_resistance"),
          stored("b0 [g/s]", "input_wall_viscosity_b0", 1e3),
          stored("b1 [g cm/s]", "input_wall_viscosity_b1", 2e5),
          stored("k1 [g/s^2/cm]", "input_k1", 10),
          stored("k2 [/cm]", "input_k2", 0.01),
          stored("k3 [g/s^2/cm]", "input_k3", 10)};
}

std::vector<Column> model_variations(const Source& source) {
  const std::set<std::string> varied = varied_variables(source);
  std::vector<Column> columns = {stored("AGE", "age")};
  for (const auto& [input, variable] : varied_inputs) {
    if (!varied.contains(variable)) continue;
    columns.push_back(stored(input, variable));
    for (char& c : columns.back().name) c = static_cast<char>(std::toupper(c));
  }
  return columns;
}

std::vector<Column> haemodynamic_parameters() {
  constexpr std::pair<const char*, const char*> headers[] = {{"age [years]", "age"},
                                                             {"HR [bpm]", "HR"},
                                                             {"SV [ml]", "SV"},
                                                             {"CO [l/min]", "CO"},
                                                             {"LVET [ms]", "LVET"},
                                                             {"dp/dt [mmHg/s]", "dPdt"},
                                                             {"PFT [ms]", "PFT"},
                                                             {"RFV [ml]", "RFV"},
                                                             {"SBP_a [mmHg]", "SBP_a"},
                                                             {"DBP_a [mmHg]", "DBP_a"},
                                                             {"MAP_a [mmHg]", "MBP_a"},
                                                             {"PP_a [mmHg]", "PP_a"},
                                                             {"SBP_b [mmHg]", "SBP_b"},
                                                             {"DBP_b [mmHg]", "DBP_b"},
                                                             {"MBP_b [mmHg]", "MBP_b"},
                                                             {"PP_b [mmHg]", "PP_b"},
                                                             {"PP_amp [ratio]", "PP_amp"},
                                                             {"AP [mmHg]", "AP_a"},
                                                             {"AIx [%]", "AI_a"},
                                                             {"Tr [ms]", "Tr_a"},
                                                             {"PWV_a [m/s]", "PWV_a"},
                                                             {"PWV_cf [m/s]", "PWV_cf"},
                                                             {"PWV_br [m/s]", "PWV_br"},
                                                             {"PWV_fa [m/s]", "PWV_fa"},
                                                             {"dia_asca [mm]", "dia_asc_a"},
                                                             {"dia_dta [mm]", "dia_desc_thor_a"},
                                                             {"dia_abda [mm]", "dia_abd_a"},
                                                             {"dia_car [mm]", "dia_car"},
                                                             {"Len [mm]", "len_prox_a"},
                                                             {"drop fin [mmHg]", "MBP_drop_finger"},
                                                             {"drop ankle [mmHg]", "MBP_drop_ankle"},
                                                             {"SVR [10^6 Pa s / m3]", "SVR"}};
  std::vector<Column> columns;
  for (const auto& [header, variable] : headers) columns.push_back(stored(header, variable));
  return columns;
}

std::vector<Column> pulse_wave_indices(const std::vector<Site>& sites, std::string Site::*label,
                                       const analysis::Plan& plan) {
  const std::set<std::string> central = {"AorticRoot", "ThorAorta", "AbdAorta", "IliacBif", "CommonIliac"};
  std::vector<Column> columns;
  for (const Site& site : sites) {
    const std::string prefix = site.*label + "_";
    const auto add = [&](Names names) {
      for (const std::string& name : names) columns.push_back(stored(prefix + name, name, 1, site.index));
    };
    const auto add_timed = [&](Names names) {
      for (const std::string& name : names) {
        columns.push_back(stored(prefix + name + "_V", name, 1, site.index));
        columns.push_back(stored(prefix + name + "_T", name + "_time", 1, site.index));
      }
    };
    const bool peripheral = !central.contains(site.name);
    add_timed({"SBP"});
    add({"DBP", "MBP", "PP"});
    add_timed({"Qmax", "Qmin"});
    add({"Qmean", "Qtotal"});
    add_timed({"Umax", "Umin"});
    add({"Umean"});
    add_timed({"Amax"});
    add({"Amin", "Amean"});
    add_timed({"P1in", "P2in", "P1pk", "P2pk", "Psys", "Pms"});
    if (peripheral) add_timed({"PPGa", "PPGb", "PPGc", "PPGd", "PPGe", "PPGsys", "PPGdia", "PPGdic", "PPGms"});
    add({"AI", "AP"});
    if (peripheral) add({"RI", "SI", "AGI_mod"});
    columns.push_back(stored(prefix + "PTT", "onset_delay", 1, site.index));
    if (site.name != "AorticRoot") continue;
    // The published volumes are sums of samples of flow, not divided by the rate of the analysis.
    for (const char* name : {"VP1in", "VP2in", "VP1pk", "VP2pk"}) {
      columns.push_back(stored(prefix + name, name, units::ml * plan.analysis_rate));
    }
    for (const char* name : {"UP1in", "UP2in", "UP1pk", "UP2pk"}) columns.push_back(stored(prefix + name, name));
  }
  return columns;
}

std::vector<Column> haemodynamic_fields(const Source& source) {
  std::vector<Column> columns;
  const auto add = [&](Names names) {
    for (const std::string& name : names) columns.push_back(stored(name, name));
  };
  const auto add_as = [&](std::initializer_list<std::pair<const char*, const char*>> names) {
    for (const auto& [field, variable] : names) columns.push_back(stored(field, variable));
  };
  const auto add_at = [&](const std::string& field, const std::string& variable, const std::string& site_name) {
    const std::optional<std::size_t> site = source.find_site(site_name);
    columns.push_back(site ? stored(field, variable, 1, *site) : stored(field, field));
  };
  add({"age", "HR", "SV", "CO", "LVET", "dPdt", "PFT", "RFV"});
  add({"SBP_a", "DBP_a", "MBP_a", "PP_a", "SBP_b", "DBP_b", "MBP_b", "PP_b"});
  for (const std::string& name : Names{"SBP", "DBP", "MBP", "PP"}) add_at(name + "_f", name, "Digital");
  add({"PP_amp", "MBP_drop_finger", "MBP_drop_ankle", "SBP_diff", "SMBP_a"});
  for (const std::string& name : Names{"P1pk", "P1in", "P2pk", "P2in", "Ps", "Pst", "AI", "AP"}) {
    const std::string variable = name == "Ps" ? "Psys" : name == "Pst" ? "Psys_time" : name;
    for (const auto& [suffix, site] :
         {std::pair{"_a", "AorticRoot"}, {"_c", "Carotid"}, {"_b", "Brachial"}, {"_r", "Radial"}, {"_d", "Digital"}}) {
      add_at(name + suffix, variable, site);
    }
  }
  add({"Tr_a"});
  add_at("Tr_c", "Tr", "Carotid");
  add({"IAD", "IADabs"});
  add_as({{"svr", "SVR"}});
  for (const std::string& speed : Names{"PWV_", "PWVt_"}) {
    for (const char* path : {"a", "cf", "cr", "ca", "cb", "bf", "br", "ba", "rf", "ra", "fa"}) add({speed + path});
  }
  add({"dia_asc_a", "dia_desc_thor_a", "dia_abd_a", "dia_car", "len_prox_a"});
  add_as({{"RI", "RI_d"}, {"SI", "SI_d"}, {"AGI_mod", "AGI_mod_d"}, {"pvr", "peripheral_resistance"}});
  add_as({{"pvc", "peripheral_compliance"}, {"pvc_iw", "peripheral_compliance_weighted"}});
  add_as({{"ac", "arterial_compliance"}, {"c", "total_compliance"}, {"tau", "time_constant"}});
  return columns;
}

}  // namespace pulsemill::io::exporting
