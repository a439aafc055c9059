#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <numbers>
#include <numeric>
#include <random>
#include <sstream>

#include "analysis/beat/cutting.hpp"
#include "analysis/beat/ppg.hpp"
#include "analysis/beat/pulse.hpp"
#include "analysis/beat/transit.hpp"
#include "analysis/indices/pulse_indices.hpp"
#include "base/table/table.hpp"
#include "tests/support/reference.hpp"

namespace pulsemill::analysis {
namespace {

using std::numbers::pi;
using Samples = std::vector<double>;

constexpr double rate = 500;

template <class Function>
Samples sampled(std::size_t count, const Function& f) {
  Samples x(count);
  for (std::size_t n = 0; n < count; ++n) x[n] = f(n / rate);
  return x;
}

/// Flat, then a straight rise from `foot` for 0.1 s and a straight fall for 0.3 s.
Samples triangle(double foot, double period, std::size_t count) {
  return sampled(count, [=](double time) {
    const double t = std::fmod(time - foot + period, period);
    return 80 + 40 * std::max(0.0, std::min(t / 0.1, (0.4 - t) / 0.3));
  });
}

TEST(Summary, AgreesWithTheStandardLibraryAtEveryLength) {
  std::mt19937 random(1);
  for (std::size_t count = 1; count < 70; ++count) {
    Samples x = sampled(count, [&](double) { return random() % 20 - 0.5; });
    EXPECT_EQ(highest_sample(x), std::ranges::max_element(x) - x.begin());
    EXPECT_EQ(lowest_sample(x), std::ranges::min_element(x) - x.begin());
    EXPECT_EQ(summarise(x).mean, std::accumulate(x.begin(), x.end(), 0.0) / count);
    x[random() % count] = not_found;
    EXPECT_TRUE(std::isnan(summarise(x).max));
  }
}

TEST(Derivative, OfASineIsItsCosineAtTheEndsToo) {
  const Samples x = sampled(500, [](double t) { return std::sin(2 * pi * t); });
  Samples slope(x.size());
  differentiate(x, rate, slope);
  // The stencil's error is (17/30)(ω/fs)² of the slope.
  for (std::size_t n = 0; n < x.size(); ++n) EXPECT_NEAR(slope[n], 2 * pi * std::cos(2 * pi * n / rate), 6e-4);
}

TEST(Transit, FindsAKnownDelayBetweenSamples) {
  std::mt19937 random(2);
  std::uniform_real_distribution<double> time(0, 0.2);
  for (int trial = 0; trial < 50; ++trial) {
    const double first = 0.02 + time(random), second = 0.02 + time(random);
    const Samples a = triangle(first, 0.8, 400), b = triangle(second, 0.8, 400);
    EXPECT_NEAR(find_upstroke(a, rate).foot(), first, 1e-9);
    EXPECT_NEAR(transit_time(a, b, 0, rate), second - first, 1e-9);
    EXPECT_NEAR(transit_time(a, b, 7, rate), second - first + 0.014, 1e-9);
    EXPECT_NEAR(transit_time(a, b, 7, rate, TransitRule::published), second - first + 0.016, 1e-9);
  }
  EXPECT_TRUE(std::isnan(transit_time(triangle(0.1, 0.8, 400), triangle(0.1, 0.8, 403), 0, rate)));
  EXPECT_TRUE(std::isnan(transit_time(Samples(400, 1), Samples(400, 1), 0, rate)));
}

TEST(Cutting, FindsTheFootWhereverItIs) {
  for (std::size_t foot = 0; foot < 400; ++foot) {
    const Samples x = sampled(400, [&](double time) {
      const double t = std::fmod(time - foot / rate + 0.8 + 1e-9, 0.8);
      return t < 0.1 ? std::sin(pi * t / 0.2) : (0.8 - t) / 0.7;
    });
    EXPECT_EQ(find_onset(x, 400), foot);
  }
}

TEST(Cutting, PassesOverAReboundThatIsSteeperThanTheUpstroke) {
  const Samples x = sampled(400, [](double t) {
    return (t < 0.2 ? std::sin(pi * t / 0.4) : (0.8 - t) / 0.6) - std::max(0.0, 0.2 - std::abs(t - 0.3) / 0.05);
  });
  EXPECT_EQ(find_onset(x, 400), 0);
}

TEST(Ppg, OfAWindkesselIsTheVolumeOfItsChamber) {
  // The chamber's pressure is 10 kPa − 1 kPa·cos ωt, and the flow follows from it.
  const solver::Outlet outlet{.r1 = 1e8, .r2 = 1e9, .compliance = 1e-9, .outflow_pressure = 4e3};
  const auto chamber = [](double t) { return 1e4 - 1e3 * std::cos(2 * pi * t); };
  const auto flow = [&](double t) { return (chamber(t) - 4e3) / 1e9 + 1e-9 * 2e3 * pi * std::sin(2 * pi * t); };
  const Samples p = sampled(500, [&](double t) { return chamber(t - 0.3) + 1e8 * flow(t - 0.3); });
  Samples ppg(500);
  for (const double direction : {1.0, -1.0}) {
    const Samples q = sampled(500, [&](double t) { return direction * flow(t - 0.3); });
    const std::size_t start = ppg_of_beat(p, q, {volume_rate(outlet), 4e3, direction}, ppg);
    EXPECT_NEAR(start, 149.5, 0.5);  // a running sum leads by half a sample
    for (std::size_t n = 0; n < 500; ++n)
      EXPECT_NEAR(ppg[n], (1 - std::cos(2 * pi * (start + n - 149.5) / rate)) / 2, 1e-4);
  }
}

TEST(Ppg, OfAPlainResistanceIsMissing) {
  const Samples q = triangle(0.1, 0.8, 400);
  Samples p = q, ppg(400);
  for (double& x : p) x = 3 * x + 20;
  ppg_of_beat(p, q, {std::nullopt, 20}, ppg);
  EXPECT_TRUE(std::ranges::all_of(ppg, [](double x) { return std::isnan(x); }));
}

TEST(Pulse, HasAllItsPointsOrNoneWhateverTheBeat) {
  std::mt19937 random(3);
  Pulse pulse;
  int complete = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    double level = 0;
    const Samples x = sampled(random() % 300, [&](double) { return level += random() % 5 - 2.0; });
    analyse_pulse(x, rate, pulse);
    const Points& p = pulse.points;
    const auto [least, most] =
        std::minmax({p.ms, p.s, p.a, p.b, p.c, p.d, p.e, p.f, p.dia, p.p1in, p.p2in, p.p1pk, p.p2pk});
    EXPECT_TRUE(most == 0 || (least > 0 && most <= std::ssize(x) + 1));
    complete += most > 0 ? 1 : 0;
  }
  EXPECT_GT(complete, 50);
}

/// The published beats, and the authors' own analysis of them.
class Published : public ::testing::Test {
 protected:
  void SetUp() override {
    SKIP_WITHOUT_REFERENCE();
    const Table waves = Table::read(testing::reference_dir() / "pwdb/published-waves-1-78.csv");
    for (std::size_t row = 0; row < waves.rows(); ++row) {
      if (waves.text(row, 2) != "pressure_mmHg") continue;
      std::istringstream text(waves.text(row, waves.column("samples")));
      beats[waves.text(row, 0)][waves.text(row, 1)] = {{std::istream_iterator<double>(text), {}},
                                                       std::lround(rate * waves.number(row, waves.column("onset_s")))};
    }
  }

  static Table indices() { return Table::read(testing::reference_dir() / "pwdb/indices-subjects-1-78.csv"); }

  struct Beat {
    Samples pressure;
    long onset = 0;
  };
  std::map<std::string, std::map<std::string, Beat>> beats;  // by subject and site
};

std::map<std::string, int> by_name(const Points& p) {
  return {{"ms", p.ms},     {"a", p.a},       {"b", p.b},   {"c", p.c},       {"d", p.d},
          {"e", p.e},       {"f", p.f},       {"s", p.s},   {"p1in", p.p1in}, {"p2in", p.p2in},
          {"p1pk", p.p1pk}, {"p2pk", p.p2pk}, {"dic", p.e}, {"dia", p.dia}};
}

/// The authors' fiducial points of the beat in a row.
std::map<std::string, int> their_points(const Table& table, std::size_t row) {
  std::map<std::string, int> points = by_name({});
  for (auto& [name, point] : points) point = 1 + table.integer(row, table.column("t_" + name + "_ms")) / 2;
  return points;
}

// The beats at hand were rounded to 0.001 mmHg after the authors analysed them, which moves a point that lies on a flat
// extremum of a high derivative. So a point may differ only if another beat that rounds to the same one gives theirs.
TEST_F(Published, PointsAreTheAuthorsButForRounding) {
  const Table table = indices();
  std::mt19937 random(4);
  std::uniform_real_distribution<double> rounding(-0.0005, 0.0005);
  int points = 0, equal = 0, near = 0, explained = 0;
  Pulse pulse;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const Samples& beat = beats[table.text(row, 0)][table.text(row, 2)].pressure;
    const auto ours = [&](const Samples& x) { return analyse_pulse(x, rate, pulse), by_name(pulse.points); };
    const auto as_given = ours(beat);
    for (const auto& [name, theirs] : their_points(table, row)) {
      int off = std::abs(as_given.at(name) - theirs);
      ++points;
      equal += off == 0 ? 1 : 0;
      near += off == 1 ? 1 : 0;
      for (int trial = 0; trial < 300 && off > 0; ++trial) {
        Samples unrounded = beat;
        for (double& x : unrounded) x += rounding(random);
        off = std::min(off, std::abs(ours(unrounded).at(name) - theirs));
      }
      explained += off == 0 ? 1 : 0;
      EXPECT_LE(off, 1) << name << " on line " << row + 2;
    }
  }
  std::cout << "of " << points << " points, " << equal << " are equal, " << near << " are one sample off, and "
            << explained << " are equal within the rounding\n";
  EXPECT_GE(equal, 0.945 * points);
  EXPECT_GE(explained, 0.995 * points);
}

TEST_F(Published, IndicesAreTheAuthorsWhereThePointsAre) {
  const Table table = indices();
  int alike = 0;
  Pulse pulse;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto theirs = [&](const std::string& name) { return table.number(row, table.column(name)); };
    analyse_pulse(beats[table.text(row, 0)][table.text(row, 2)].pressure, rate, pulse);
    if (by_name(pulse.points) != their_points(table, row)) continue;
    ++alike;
    std::vector<double> values;
    std::vector<solver::Quantity> names;
    Columns columns(values, &names);
    add_pressure_points(columns, pulse);
    add_augmentation(columns, pulse);
    add_shape_indices(columns, pulse, 1.75, /*is_pressure=*/true);
    const std::map<std::string, std::string> renamed = {{"AP", "AP_mmHg"},
                                                        {"AI", "AIx_percent"},
                                                        {"Tr", "Tr_ms"},
                                                        {"Pms", "max_slope_mmHg_per_s"},
                                                        {"SI", "SI_m_per_s"},
                                                        {"Pdia", "P_dia_mmHg"},
                                                        {"RI", "RI"},
                                                        {"AGI_mod", "AGI_mod"},
                                                        {"b_over_a", "b_over_a"},
                                                        {"c_over_a", "c_over_a"},
                                                        {"d_over_a", "d_over_a"},
                                                        {"e_over_a", "e_over_a"},
                                                        {"IPA", "IPA"}};
    for (const auto& [name, column] : renamed) {
      const double value = values.at(std::ranges::find(names, name, &solver::Quantity::name) - names.begin());
      EXPECT_NEAR(value, theirs(column), 0.01 + 1e-3 * std::abs(value)) << name << " on line " << row + 2;
    }
  }
  EXPECT_GT(alike, 100);
}

TEST_F(Published, TransitTimesAreTheAuthors) {
  const Table table = indices();
  int count = 0;
  double worst = 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    auto& subject = beats[table.text(row, 0)];
    const Beat& first = subject[table.text(row, 2)];
    for (const auto& [site, name] :
         {std::pair{"Brachial", "PTT_to_brachial_ms"}, {"FemoralInlet", "PTT_to_femoral_inlet_ms"}}) {
      if (table.blank(row, table.column(name))) continue;
      const Beat& second = subject.at(site);
      const double ours =
          transit_time(first.pressure, second.pressure, second.onset - first.onset, rate, TransitRule::published);
      const double off = std::abs(1000 * ours - table.number(row, table.column(name)));
      EXPECT_LE(off, 0.2) << name << " on line " << row + 2;
      worst = std::max(worst, off);
      ++count;
    }
  }
  std::cout << count << " transit times are within " << worst << " ms\n";
  EXPECT_EQ(count, 234);
}

}  // namespace
}  // namespace pulsemill::analysis
