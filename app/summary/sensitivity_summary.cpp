#include "app/summary/sensitivity_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/text/words.hpp"

namespace pulsemill::app {
namespace {

namespace sobol = simulation::sensitivity;

constexpr std::size_t phase_step = sobol::phases / 10;

/// By the variance that each accounts for, summed over the phases.
std::vector<std::size_t> inputs_by_weight(const sobol::Output& output) {
  std::vector<double> weights(output.indices.front().total.size());
  for (const sobol::SobolIndices& indices : output.indices) {
    for (std::size_t i = 0; i < weights.size(); ++i) {
      if (!std::isnan(indices.total[i].value)) weights[i] += indices.total[i].value * indices.sd * indices.sd;
    }
  }
  std::vector<std::size_t> order(weights.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) { return weights[a] > weights[b]; });
  return order;
}

std::string estimate_text(const sobol::Estimate& estimate) {
  return fmt::format("{:6.3f} ({:.3f} to {:.3f})", estimate.value, estimate.low, estimate.high);
}

std::string index_table(const sobol::Output& output, const std::vector<std::string>& inputs, std::size_t width) {
  const sobol::SobolIndices& indices = output.indices.front();
  if (std::isnan(indices.total.front().value)) return fmt::format("is {:.4g} in every subject.\n", indices.mean);
  std::string text = fmt::format("mean {:.4g}, SD {:.3g}\n  {:{}}   {:27} Total\n", indices.mean, indices.sd, "Input",
                                 width, "First order");
  for (const std::size_t i : inputs_by_weight(output)) {
    text += fmt::format("  {:{}}  {:27} {}\n", inputs[i], width, estimate_text(indices.first_order[i]),
                        estimate_text(indices.total[i]));
  }
  return text;
}

std::string wave_table(const sobol::Output& output, const std::vector<std::string>& inputs, std::size_t width) {
  const auto line = [&](const std::string& label, const auto& cell) {
    std::string text = fmt::format("  {:{}}", label, width);
    for (std::size_t phase = 0; phase < sobol::phases; phase += phase_step) text += fmt::format(" {:>7}", cell(phase));
    return text + '\n';
  };
  std::string text = "total indices through the beat; --json has every phase, the first order and the intervals\n";
  text += line("Phase", [](std::size_t phase) { return fmt::format("{:.1f}", 1.0 * phase / sobol::phases); });
  text += line("SD", [&](std::size_t phase) { return fmt::format("{:.2g}", output.indices[phase].sd); });
  for (const std::size_t i : inputs_by_weight(output)) {
    text +=
        line(inputs[i], [&](std::size_t phase) { return fmt::format("{:.3f}", output.indices[phase].total[i].value); });
  }
  return text;
}

}  // namespace

std::string sensitivity_text(const sobol::Analysis& analysis) {
  std::size_t width = std::string_view("Input").size();
  for (const std::string& input : analysis.inputs) width = std::max(width, input.size());
  std::string text = fmt::format("Sobol indices of {} from {}, with {:.0f} % bootstrap intervals.\n",
                                 count_text(analysis.inputs.size(), "input"),
                                 count_text(analysis.base_points, "base point"), 100 * sobol::confidence);
  for (const sobol::Output& output : analysis.outputs) {
    const auto& [name, units, long_name] = output.quantity;
    text += fmt::format("\n{}{}: ", name, units == "1" ? "" : " (" + units + ")");
    text += output.gaps.base_points < 2 ? "no estimate\n"
                                        : (output.is_wave ? wave_table : index_table)(output, analysis.inputs, width);
    if (const std::string caveat = analysis.caveat(output); !caveat.empty()) text += "  Warning: " + caveat + '\n';
  }
  return text;
}

}  // namespace pulsemill::app
