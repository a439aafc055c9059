#include "measurements/waves/channels/names.hpp"

#include <algorithm>
#include <sstream>
#include <vector>

#include "base/text/words.hpp"
#include "base/units.hpp"

namespace pulsemill::measurements {
namespace {

std::vector<std::string> words_in(std::string_view name) {
  std::vector<std::string> words;
  std::istringstream parts(fold_name(name));
  for (std::string part; std::getline(parts, part, '_');) words.push_back(part);
  return words;
}

}  // namespace

bool mentions(std::string_view name, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words_in(name), [&](std::string_view word) {
    return std::ranges::count(words, word.substr(0, word.find_last_not_of("0123456789") + 1)) > 0;
  });
}

bool names_ppg(const Channel& channel) {
  const auto starts_like_one = [](const std::string& word) {
    return word.starts_with("ppg") || word.starts_with("pleth") || word.starts_with("photopleth");
  };
  return std::ranges::any_of(words_in(channel.name), starts_like_one) ||
         mentions(channel.name, {"bvp", "green", "red", "ir", "infrared"});
}

bool names_flow(const Channel& channel) { return mentions(channel.name, {"flow", "q"}); }

bool has_pressure_word(std::string_view name) {
  return mentions(name, {"pressure", "p", "bp", "abp", "ibp", "art", "tonometer", "tonometry", "ao", "aop", "fap",
                         "fem", "finapres"});
}

bool names_pressure(const Channel& channel) {
  const bool is_distal = fold_name(channel.name) == "pd";  // beside Pa, on a coronary pressure wire
  const bool is_electrode = fold_name(channel.unit) == "uv" || mentions(channel.name, {"eeg"});  // such as P3
  return (has_pressure_word(channel.name) && !is_electrode) || is_distal ||
         unit_in(channel.name + " " + channel.unit, UnitKind::pressure);
}

bool names_arterial_line(const Channel& channel) { return mentions(channel.name, {"abp", "art", "arterial"}); }

bool names_other_pressure(const Channel& channel) {
  const bool is_pulmonary =
      channel.name.find("PA") != std::string::npos && mentions(channel.name, {"pa"}) && channel.name != "PRESSURE_PA";
  return is_pulmonary ||
         mentions(
             channel.name,
             {"pulmonary", "pulm",         "tracheal",    "pleural",  "vent", "atrium",  "ptaf",       "pap",
              "wedge",     "pcwp",         "pawp",        "venous",   "cvp",  "rap",     "lap",        "ra",
              "la",        "atrial",       "lv",          "rv",       "lvp",  "rvp",     "ventricle",  "ventricular",
              "icp",       "intracranial", "cuff",        "nibp",     "nbp",  "airway",  "paw",        "awp",
              "nasal",     "mask",         "cpap",        "co",       "etco", "bladder", "esophageal", "oesophageal",
              "ambient",   "barometric",   "atmospheric", "balloon",  "sbp",  "dbp",     "mbp",        "map",
              "sys",       "dia",          "systolic",    "diastolic"});
}

bool names_other_signal(const Channel& channel) {
  return mentions(channel.name, {"ecg",  "ekg",         "i",    "ii",    "iii",    "avr",         "avl", "avf",
                                 "eeg",  "emg",         "eog",  "eda",   "resp",   "respiration", "spo", "hr",
                                 "temp", "temperature", "flow", "event", "marker", "trigger"});
}

std::optional<std::size_t> artery_in(const std::string& name) {
  const std::vector<std::vector<const char*>> words{{"carotid"},
                                                    {"brachial"},
                                                    {"radial", "wrist"},
                                                    {"femoral"},
                                                    {"digital", "finger"},
                                                    {"tibial", "ankle"},
                                                    {"aort", "central", "ascending", "descending"}};
  const auto is_in_name = [text = lower_case(name)](const char* word) { return text.find(word) != std::string::npos; };
  for (std::size_t k = 0; k < words.size(); ++k) {
    if (std::ranges::any_of(words[k], is_in_name)) return k;
  }
  return std::nullopt;
}

bool is_descriptive(const std::string& word) {
  return word.find_first_not_of("0123456789") == std::string::npos || has_pressure_word(word) ||
         mentions(word, {"aorta",    "aortic", "arterial", "brachial", "carotid", "central",  "digital", "femoral",
                         "finger",   "radial", "root",     "left",     "right",   "l",        "r",       "wave",
                         "waveform", "signal", "value",    "values",   "data",    "filtered", "mean",    "average",
                         "measured", "in",     "out",      "inlet",    "outlet",  "ch",       "artery"});
}

bool names_artery_alone(const Channel& channel) {
  const bool is_switch = mentions(channel.name, {"digital"});  // a recorder's "Digital in 1"
  return !is_switch && artery_in(channel.name) && std::ranges::all_of(words_in(channel.name), is_descriptive);
}

}  // namespace pulsemill::measurements
