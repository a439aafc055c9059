#include "simulation/calibration/statistics.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace pulsemill::simulation::calibration {
namespace {

using population::Stratum;
using People = std::vector<const Person*>;

/// No statistic is held to be known better than this, in SDs, however many people it is of. Assumed.
constexpr double least_error = 0.02;

Stratum stratum_of(const People& people, double from, double to) {
  const auto [youngest, oldest] = std::ranges::minmax(people, {}, &Person::age);
  Stratum stratum{std::max(from, youngest->age - 0.5), std::min(to, oldest->age + 0.5), 0, 0};
  for (const Person* person : people) {
    stratum.share += person->weight;
    if (person->is_female) stratum.female += person->weight;
  }
  stratum.female /= stratum.share;
  return stratum;
}

/// Each takes whole bands until it has enough people, and the last takes those who are left.
void add_strata(People people, const std::vector<double>& borders, std::vector<Stratum>& strata) {
  std::ranges::stable_sort(people, {}, &Person::age);
  auto first = people.begin();
  double from = borders.front();
  for (std::size_t band = 1; first != people.end(); ++band) {
    auto end = std::ranges::lower_bound(people, borders[band], {}, &Person::age);
    if (band + 1 == borders.size() || std::cmp_less(people.end() - end, fewest_people)) end = people.end();
    if (std::cmp_less(end - first, fewest_people)) continue;
    const double to = end == people.end() ? borders.back() : borders[band];
    strata.push_back(stratum_of({first, end}, from, to));
    first = end;
    from = to;
  }
}

/// The older one at a border.
std::optional<std::size_t> find_stratum(const Person& person, const std::vector<Stratum>& strata) {
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < strata.size(); ++i) {
    const auto& [youngest, oldest, female, share] = strata[i];
    if (person.age < youngest || person.age > oldest || female == (person.is_female ? 0 : 1)) continue;
    if (!found || youngest > strata[*found].youngest) found = i;
  }
  return found;
}

/// Weighted sums over those who have both of two quantities, which may be the same.
struct PairSums {
  PairSums(const People& people, std::size_t i, std::size_t j) {
    double squares = 0;
    for (const Person* person : people) {
      const double x = person->values[i], y = person->values[j], w = person->weight;
      if (std::isnan(x) || std::isnan(y)) continue;
      ++count;
      weight += w;
      squares += w * w;
      // West's (1979) updates.
      const double dx = x - mean_x, dy = y - mean_y;
      mean_x += dx * w / weight;
      mean_y += dy * w / weight;
      xx += w * dx * (x - mean_x);
      yy += w * dy * (y - mean_y);
      xy += w * dx * (y - mean_y);
    }
    n = weight * weight / squares;
  }

  [[nodiscard]] bool vary() const { return count >= fewest_values && n > 1.5 && xx > 0 && yy > 0; }

  std::size_t count = 0;
  double weight = 0, n = 0, mean_x = 0, mean_y = 0, xx = 0, yy = 0, xy = 0;
};

double inverse(double n) { return n > 0 ? 1 / n : 0; }
double fisher(double r) { return std::atanh(std::clamp(r, -0.999, 0.999)); }

}  // namespace

std::vector<Stratum> strata_of(const std::vector<Person>& people, const std::vector<double>& borders) {
  People men, women;
  for (const Person& person : people) (person.is_female ? women : men).push_back(&person);
  if (std::min(men.size(), women.size()) < fewest_people) {
    men.insert(men.end(), women.begin(), women.end());
    women.clear();
  }
  std::vector<Stratum> strata;
  add_strata(men, borders, strata);
  add_strata(women, borders, strata);
  return strata;
}

Statistics statistics_of(const std::vector<Person>& people, const std::vector<Stratum>& strata) {
  std::vector<People> members(strata.size());
  for (const Person& person : people) {
    if (const auto stratum = find_stratum(person, strata)) members[*stratum].push_back(&person);
  }
  const std::size_t quantities = people.front().values.size();
  Statistics found{.moments = {strata.size(), std::vector<Moments>(quantities)}};
  for (std::size_t i = 0; i < quantities; ++i) {
    for (std::size_t stratum = 0; stratum < strata.size(); ++stratum) {
      const PairSums sums(members[stratum], i, i);
      if (!sums.vary()) continue;
      found.moments[stratum][i] = {sums.n, sums.mean_x, std::sqrt(sums.xx / sums.weight / (1 - 1 / sums.n))};
    }
    for (std::size_t j = 0; j < i; ++j) {
      double weight = 0, squares = 0, sum = 0;
      for (const People& group : members) {
        const PairSums sums(group, j, i);
        if (!sums.vary()) continue;
        weight += sums.weight;
        squares += sums.weight * sums.weight / sums.n;
        sum += sums.weight * sums.xy / std::sqrt(sums.xx * sums.yy);
      }
      if (weight > 0) found.correlations.push_back({j, i, weight * weight / squares, sum / weight});
    }
  }
  return found;
}

const Correlation* find_pair(const Statistics& statistics, const Correlation& wanted) {
  const auto found = std::ranges::find_if(statistics.correlations, [&](const Correlation& pair) {
    return std::minmax(pair.first, pair.second) == std::minmax(wanted.first, wanted.second);
  });
  return found == statistics.correlations.end() ? nullptr : &*found;
}

std::vector<double> residuals_of(const Statistics& found, const Statistics& target) {
  const auto error = [](double variance) { return std::sqrt(variance + least_error * least_error); };
  std::vector<double> residuals;
  for (std::size_t stratum = 0; stratum < target.moments.size(); ++stratum) {
    for (std::size_t i = 0; i < target.moments[stratum].size(); ++i) {
      const Moments &ours = found.moments[stratum][i], &theirs = target.moments[stratum][i];
      if (theirs.n == 0 || std::isnan(ours.mean)) continue;
      const double sampling = inverse(theirs.n) + inverse(ours.n);
      residuals.push_back((ours.mean - theirs.mean) / theirs.sd / error(sampling));
      residuals.push_back(std::log(ours.sd / theirs.sd) / error(sampling / 2));
    }
  }
  for (const Correlation& theirs : target.correlations) {
    const Correlation* ours = find_pair(found, theirs);
    if (ours != nullptr)
      residuals.push_back((fisher(ours->r) - fisher(theirs.r)) / error(inverse(theirs.n) + inverse(ours->n)));
  }
  return residuals;
}

}  // namespace pulsemill::simulation::calibration
