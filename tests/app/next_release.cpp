// Linked into a copy of the program, this makes it a later release: one with a further index in the code, and another
// in a built-in config. The linker's --wrap sends the program's calls of two functions here.
#include <string>

#include "analysis/indices/heart.hpp"
#include "base/files/input.hpp"

using pulsemill::analysis::Columns;
using Files = std::map<std::string_view, std::string_view>;

void add_usual_output(Columns&, double, double) asm("__real_" ADD_HEART_OUTPUT);
void add_more_output(Columns&, double, double) asm("__wrap_" ADD_HEART_OUTPUT);
const Files& usual_files() asm("__real_" BUILT_IN_FILES);
const Files& later_files() asm("__wrap_" BUILT_IN_FILES);

void add_more_output(Columns& columns, double flow, double period) {
  columns.add("new_in_code", "Hz", "heart rate", 1 / period);
  add_usual_output(columns, flow, period);
}

const Files& later_files() {
  static std::string analysis;
  static const Files files = [] {
    Files all = usual_files();
    std::string_view& text = all.at("parts/pwdb-analysis.yaml");
    analysis = text;
    text = analysis.insert(analysis.find("    SBP_b:"), "    new_in_config: {difference: [PostTibial.SBP, SBP_a]}\n");
    return all;
  }();
  return files;
}
