#include "solver/discretisation/published_wall.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "solver/discretisation/basis.hpp"

namespace pulsemill::solver {
namespace {

constexpr double interface_spacing = 0.02;    // m
constexpr double shortest_last_cell = 0.016;  // m
constexpr double interface_rounding = 1e-9;

// Where an artery widens, the terms feed its resonance, which becomes unstable at about ε = 2m, a little beyond the
// published subjects. So a widening counts only as far as theirs goes. These are their intercostal's largest ε, a
// little under its least m, and their external iliac's largest Σε_k.
constexpr double most_widening = 0.1, least_cell_number = 0.08, most_summed_widening = 0.18;

int interfaces_in(double length) {
  return static_cast<int>(std::max(0.0, length - shortest_last_cell + interface_rounding) / interface_spacing);
}

/// ε at the segment's end, for the m of its inlet.
double taper_of(const PublishedWall& wall, double m = least_cell_number) {
  const double taper = wall.radius_ratio - 1, interfaces = interfaces_in(wall.length);
  if (taper <= 0 || interfaces == 0) return taper;
  const double summed_fractions = interfaces * (interfaces + 1) / 2 * interface_spacing / wall.length;
  return std::min(
      taper, std::min(most_widening, most_summed_widening / summed_fractions) * std::min(1.0, m / least_cell_number));
}

/// m = h·ρc/(3γs) of a cell of length h, with c = √(βs/(2ρ)).
double cell_number(const Point& wall, double length, double density) {
  return length * std::sqrt(density * wall.beta * wall.s_d / 2) / (3 * wall.gamma * wall.s_d);
}

/// Cell k of n, and interface k at its end. The last cell ends with the segment: its ε is 0 and its τ is τ(L).
struct Cell {
  double m = 0;
  double epsilon = 0;      ///< s(x_k)/s(0) − 1
  double retardation = 0;  ///< τ(x_k), s
  double upper = 0;        ///< used in solving for d
  double d = 0;            ///< s
};

/// With a_k = (1 + ε_k)/2 and a_0 = 0, solves
///
///   a_(k−1)·d_(k−1) + (m_k + a_(k−1) + 1 − a_k)·d_k + a_k·d_(k+1) = ε_k·τ_k        k = 1 … n − 1
///   a_(n−1)·d_(n−1) + (m_n + a_(n−1))·d_n = 0
void solve_for_d(std::span<Cell> cells) {
  Cell before;
  double a_before = 0;
  for (Cell& cell : cells) {
    const double a = (1 + cell.epsilon) / 2, to_next = &cell == &cells.back() ? 0 : 1 - a;
    const double pivot = cell.m + a_before + to_next - a_before * before.upper;
    cell.upper = a / pivot;
    cell.d = (cell.epsilon * cell.retardation - a_before * before.d) / pivot;
    before = cell;
    a_before = a;
  }
  for (std::size_t k = cells.size() - 1; k > 0; --k) cells[k - 1].d -= cells[k - 1].upper * cells[k].d;
}

/// Empty if the wall is elastic at any of the places that it reads.
std::span<const Cell> solved_cells(const Segment& segment, const Staircase& staircase, double density) {
  thread_local std::vector<Cell> cells;
  const int count = staircase.taper == 0 ? 1 : staircase.cells;  // without a taper every d and g is 0
  cells.resize(count);
  for (int k = 1; k <= count; ++k) {
    const double start = (k - 1) * staircase.cell, end = k < count ? k * staircase.cell : 1;
    const Point middle = wall_law(segment.wall((start + end) / 2)), interface = wall_law(segment.wall(end));
    if (!(middle.gamma > 0 && interface.gamma > 0)) return {};
    cells[k - 1] = {.m = cell_number(middle, (end - start) * segment.length, density),
                    .epsilon = k < count ? staircase.taper * end : 0,
                    .retardation = interface.retardation_time()};
  }
  solve_for_d(cells);
  return cells;
}

/// Gives each point ∫g·φ_i dx over its weight. g(x) spreads g_k = ε_k·(1 − d_(k+1)/τ_k) evenly over a cell's length
/// about interface k. As a point source it would make the waves depend on the mesh.
void spread_interfaces(std::span<const Cell> cells, double cell, Element& element, Mesh& mesh) {
  const Basis &basis = basis_of(element.points), &rule = basis_of(2);  // exact for the cubics φ_i
  const int first = std::max<int>(1, std::lround(element.start / cell));
  const int last = std::min<int>(cells.size() - 1, std::lround(element.end / cell));
  if (first > last) return;
  Basis::Row integrals{};
  for (int k = first; k <= last; ++k) {
    const double g = cells[k - 1].epsilon * (1 - cells[k].d / cells[k - 1].retardation);
    const double from = std::max(element.start, (k - 0.5) * cell), to = std::min(element.end, (k + 0.5) * cell);
    for (int j = 0; j < rule.size; ++j) {
      const double fraction = from + (to - from) * (1 + rule.position[j]) / 2;
      const Basis::Row phi = basis.at(2 * (fraction - element.start) / (element.end - element.start) - 1);
      for (int i = 0; i < element.points; ++i) integrals[i] += g * (to - from) * rule.weight[j] / 2 * phi[i];
    }
  }
  for (int i = 0; i < element.points; ++i) {
    Point& point = mesh.points[element.first_point + i];
    point.coupling = integrals[i] / (cell * point.weight);
  }
  element.is_coupled = true;
}

}  // namespace

double coupling_between(const PublishedWall& wall, double start, double end) {
  return std::abs(taper_of(wall)) * (end * end - start * start) / 2 * wall.length / interface_spacing;  // g_k ≈ ε_k
}

void add_published_wall(const Segment& segment, Mesh& mesh) {
  Staircase& kept = mesh.staircases.emplace_back();
  if (!segment.published_wall) return;
  const double length = segment.published_wall->length;
  const Point inlet = wall_law(segment.wall(0));
  if (!(inlet.gamma > 0)) return;

  Staircase staircase{.cells = interfaces_in(length) + 1,
                      .cell = interface_spacing / length,
                      .cell_length = interface_spacing / length * segment.length,
                      .taper = taper_of(*segment.published_wall,
                                        cell_number(inlet, interface_spacing / length * segment.length, mesh.density))};
  const std::span<const Cell> cells = solved_cells(segment, staircase, mesh.density);
  if (cells.empty()) return;

  const std::span elements = std::span(mesh.elements).subspan(mesh.first_element.back());
  for (Element& element : elements) spread_interfaces(cells, staircase.cell, element, mesh);

  const Cell &first = cells.front(), &last = cells.back();
  elements.front().lags[0] = inlet.retardation_time() - first.d;
  elements.back().lags[1] = last.retardation + last.d;

  // 1 ∓ σ·m·d/(2(1 + στ)) at the two ends
  staircase.end_steps = {-first.m * first.d / (2 * inlet.retardation_time()), last.m * last.d / (2 * last.retardation)};
  kept = staircase;
  mesh.has_published_wall = true;
}

// Between the first interface and the last, with ξ from −1 to 1 across the cell and ε and m taken at x:
//
//   step = ε·[(2 + m)·ξ/2 − (1 + ε + m/2)·(3ξ² − 1)/2]/(2 + m + ε)
double pressure_step(const Staircase& staircase, double fraction, const Point& wall, double density) {
  if (staircase.cells == 0) return 0;
  if (fraction < interface_rounding) return staircase.end_steps[0];
  if (fraction > 1 - interface_rounding) return staircase.end_steps[1];
  const double place = fraction / staircase.cell, cell = std::ceil(place - 1e-6);  // interfaces end their cells
  if (cell <= 1 || cell >= staircase.cells || !(wall.gamma > 0)) return 0;
  const double xi = 2 * (place - cell) + 1, epsilon = staircase.taper * fraction;
  const double m = cell_number(wall, staircase.cell_length, density);
  return epsilon * ((2 + m) * xi / 2 - (1 + epsilon + m / 2) * (3 * xi * xi - 1) / 2) / (2 + m + epsilon);
}

}  // namespace pulsemill::solver
