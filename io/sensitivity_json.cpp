#include "io/sensitivity_json.hpp"

#include <nlohmann/json.hpp>

namespace pulsemill::io {

std::string sensitivity_json(const simulation::sensitivity::Analysis& analysis) {
  using namespace simulation::sensitivity;
  using Json = nlohmann::ordered_json;
  Json all{{"base_points", analysis.base_points},
           {"confidence", confidence},
           {"inputs", analysis.inputs},
           {"outputs", Json::object()},
           {"waves", Json::object()}};
  for (std::size_t phase = 0; phase < phases; ++phase) all["phase"].push_back(static_cast<double>(phase) / phases);

  for (const Output& output : analysis.outputs) {
    const auto each_phase = [&](const auto& value_of) {
      Json values;
      for (const SobolIndices& indices : output.indices) values.push_back(value_of(indices));
      return output.is_wave ? values : values.front();
    };
    const Gaps& gaps = output.gaps;
    Json entry{{"units", output.quantity.units},
               {"long_name", output.quantity.long_name},
               {"mean", each_phase([](const SobolIndices& indices) { return indices.mean; })},
               {"sd", each_phase([](const SobolIndices& indices) { return indices.sd; })},
               {"base_points", gaps.base_points},
               {"failed", gaps.failed},
               {"not_found", gaps.not_found},
               {"absent", gaps.absent},
               {"sd_ratio", gaps.sd_ratio},
               {"mean_shift", gaps.mean_shift},
               {"caveat", analysis.caveat(output)}};
    for (const auto& order : {std::pair{"first_order", &SobolIndices::first_order}, {"total", &SobolIndices::total}}) {
      for (const auto& end : {std::pair{"", &Estimate::value}, {"_low", &Estimate::low}, {"_high", &Estimate::high}}) {
        Json& by_input = entry[std::string(order.first) + end.first];
        for (std::size_t i = 0; i < analysis.inputs.size(); ++i) {
          by_input[analysis.inputs[i]] =
              each_phase([&](const SobolIndices& indices) { return (indices.*order.second)[i].*end.second; });
        }
      }
    }
    all[output.is_wave ? "waves" : "outputs"][output.quantity.name] = std::move(entry);
  }
  return all.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace pulsemill::io
