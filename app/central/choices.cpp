#include "app/central/choices.hpp"

#include <algorithm>
#include <stdexcept>

#include "analysis/central/units.hpp"
#include "io/text/words.hpp"

namespace pulsemill::app {

using namespace analysis::central;

Model parse_model(const std::string& name) {
  const auto found = std::ranges::find(model_names, io::lower_case(name));
  if (found == model_names.end()) {
    throw std::invalid_argument("--model: expected 2wk, 3wk or aorta, found " + io::quote(name));
  }
  return static_cast<Model>(found - model_names.begin());
}

std::vector<const Method*> parse_methods(const std::vector<std::string>& names) {
  std::vector<const Method*> methods;
  for (const std::string& name : names) {
    const Method* method = find_method(io::trim(name));
    if (method == nullptr) {
      throw std::invalid_argument("--methods: there is no method " + io::quote(name) +
                                  "; expected LV1-4, OP1-4, AR1-2, AC1-9, PV1-5 or Z1-6, which "
                                  "`pulsemill central --help` lists");
    }
    if (const auto other = std::ranges::find(methods, method->parameter, &Method::parameter); other != methods.end()) {
      throw std::invalid_argument("--methods: " + (*other)->name + " and " + method->name + " both estimate the " +
                                  std::string(label(method->parameter).name) + "; choose one");
    }
    methods.push_back(method);
  }
  return methods;
}

bool works_from_cuff(const Method& method) { return (method.needs & (needs_pressure_wave | needs_pressure_pair)) == 0; }

std::string method_list() {
  std::string text = "Methods (+ needs a pressure wave):\n";
  std::vector<std::string> other_forms;
  const Method* previous = nullptr;
  for (const Method& method : all_methods()) {
    if (!method.published()) {
      other_forms.push_back(method.name);
      continue;
    }
    if (previous == nullptr || previous->parameter != method.parameter) {
      text.append("  ").append(label(method.parameter).name).append("\n");
    }
    text += "    " + method.name + std::string(4 - method.name.size(), ' ') + (works_from_cuff(method) ? "  " : "+ ") +
            method.summary + "\n";
    previous = &method;
  }
  return text + "  other forms: " + io::join(other_forms, " ") + "\n";
}

}  // namespace pulsemill::app
