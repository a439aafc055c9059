#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "population/ageing/age_model.hpp"
#include "population/body/modifiers.hpp"
#include "population/body/recording.hpp"
#include "population/recipe.hpp"

namespace pulsemill::population {

/// A network of arteries. The design's parameters act first, within the age model if there is one, so the rest of the
/// body adapts to them. The modifiers act afterwards, and only a ventricle and autoregulation answer them.
class ArterialRecipe final : public Recipe {
 public:
  struct Parts {
    Anatomy anatomy;
    InflowShape inflow;
    std::optional<AgeModel> ageing;
    Modifiers modifiers;
    std::optional<RecordingPlan> recording;
    std::optional<VentricleModel> ventricle;
  };

  ArterialRecipe(Parts parts, const std::vector<solver::Quantity>& axes);

  [[nodiscard]] std::vector<solver::Quantity> inputs() const override;
  void build(const Point& point, std::uint64_t individual, Model& model) const override;
  [[nodiscard]] double longest_duration(const Design& design) const override;
  [[nodiscard]] const Anatomy& anatomy() const override { return parts_.anatomy; }
  [[nodiscard]] std::size_t most_beats() const override;
  [[nodiscard]] bool has_ventricle() const override { return parts_.ventricle.has_value(); }
  [[nodiscard]] std::size_t stenoses() const override { return parts_.modifiers.stenoses.size(); }

  /// Throws BadModifier if a modifier makes no sense at this point, whether or not the subject is possible.
  void check_modifiers(const Point& point) const;

 private:
  struct Subject;

  [[nodiscard]] Subject describe(const Point& point) const;
  void make_arteries(Subject& subject) const;
  [[nodiscard]] Timeline timeline_of(const Point& point) const;
  [[nodiscard]] Heart beating(const Heart& heart, bool is_down) const;
  [[nodiscard]] double r_wave_lead(const Point& moment, const Subject& subject, const Heart& heart) const;
  void make_inflows(const Timeline& timeline, std::uint64_t individual, Subject& subject, Model& model) const;
  [[nodiscard]] std::vector<solver::OutletChange> outlet_changes(const Timeline& timeline, const Body& unmodified,
                                                                 const Model& model) const;
  [[nodiscard]] Heart rounded(const Heart& heart, bool is_down) const;
  [[nodiscard]] double slowest_period() const;

  /// Calls store(name, units, long name, value) for each input.
  template <typename Store>
  void list_inputs(const Subject& subject, Store store) const;

  Parts parts_;
  Body unchanged_;
  std::optional<std::size_t> age_axis_;
  std::vector<const Parameter*> parameters_;  // of each design factor; null if only modifiers read it
};

}  // namespace pulsemill::population
