// Prints the CPU seconds that one subject costs by the method that made the published database: explicit DG on
// quadratic elements of 2 cm, with 650,000 steps of second-order Adams–Bashforth. It times a stretch of real steps on
// the 116 arteries, and scales up. Only the cost matters, so the inflow and outlets are crude, and the step is halved
// to be stable.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <exception>
#include <numbers>
#include <stdexcept>
#include <vector>

#include "io/config/config.hpp"

namespace {

using std::numbers::pi;
using Nodal = std::array<double, 3>;

constexpr double density = 1060, friction = 8 * pi * 2.5e-3, time_step = 5e-6;  // SI
constexpr int timed_steps = 40'000, original_steps = 650'000;
constexpr std::array<Nodal, 3> slope{{{-1.5, 2, -0.5}, {-0.5, 0, 0.5}, {0.5, -2, 1.5}}};
constexpr std::array<Nodal, 2> lift{{{4.5, -0.75, 1.5}, {1.5, -0.75, 4.5}}};

struct Element {
  double half_length = 0;
  Nodal area{}, velocity{}, root{}, beta{}, gamma{};  // root is √A at the reference pressure
  Nodal flow{}, head{}, viscous{};                    // head is total pressure over density
  std::array<double, 2> end_flow{}, end_head{};
  Nodal last_area_rate{}, last_velocity_rate{};

  [[nodiscard]] double admittance(int i) const {
    return area[i] / std::sqrt(beta[i] * std::sqrt(area[i]) / (2 * density));
  }
};

struct End {
  int element = 0, side = 0;
};

struct Mesh {
  std::vector<Element> elements;
  std::vector<std::vector<End>> nodes;
};

/// The geometry of a network, with the walls of the average 25-year-old.
Mesh mesh_of(const pulsemill::solver::Network& network) {
  Mesh mesh;
  for (const auto& segment : network.segments) {
    mesh.nodes.resize(std::max<std::size_t>(mesh.nodes.size(), std::max(segment.from_node, segment.to_node) + 1));
  }
  for (const auto& segment : network.segments) {
    const int first = static_cast<int>(mesh.elements.size());
    const int count = std::max(1, static_cast<int>((segment.length + 0.004) / 0.02));
    for (int k = 0; k < count; ++k) {
      Element& element = mesh.elements.emplace_back(Element{segment.length / count / 2});
      for (int i = 0; i < 3; ++i) {
        const double radius = segment.wall((k + i / 2.0) / count).radius;
        element.area[i] = pi * radius * radius;
        element.root[i] = std::sqrt(element.area[i]);
        element.beta[i] = 0.4 / 3 * (3e6 * std::exp(-1350 * radius) + 538490) / element.root[i];
        element.gamma[i] = segment.length > 0.016 ? (0.75 / radius + 600) / 1e3 / element.area[i] : 0;
      }
      if (k > 0) mesh.nodes.push_back({{first + k - 1, 1}, {first + k, 0}});
    }
    mesh.nodes[segment.from_node].push_back({first, 0});
    mesh.nodes[segment.to_node].push_back({first + count - 1, 1});
  }
  return mesh;
}

void evaluate_fluxes(Element& e) {
  for (int i = 0; i < 3; ++i) e.flow[i] = e.area[i] * e.velocity[i];
  for (int i = 0; i < 3; ++i) {
    const double s = std::sqrt(e.area[i]);
    double gradient = 0;
    for (int j = 0; j < 3; ++j) gradient += slope[i][j] * e.flow[j];
    e.viscous[i] = -e.gamma[i] * gradient / (e.half_length * density * s);
    e.head[i] = e.velocity[i] * e.velocity[i] / 2 + e.beta[i] * (s - e.root[i]) / density;
  }
}

/// The upwind fluxes at a node of up to three ends.
void couple(std::vector<Element>& elements, const std::vector<End>& ends, double inflow) {
  Nodal admittances{};
  double total = 0, sum = inflow;
  for (std::size_t k = 0; k < ends.size(); ++k) {
    const Element& e = elements[ends[k].element];
    const int i = 2 * ends[k].side;
    total += admittances[k] = e.admittance(i);
    sum += (i - 1) * e.flow[i] + admittances[k] * e.head[i];
  }
  if (ends.size() == 1 && ends[0].side == 1) total *= 1.25;  // a resistive outlet
  const double head = sum / total;
  for (std::size_t k = 0; k < ends.size(); ++k) {
    Element& e = elements[ends[k].element];
    const int i = 2 * ends[k].side;
    e.end_flow[ends[k].side] = e.flow[i] + (i - 1) * admittances[k] * (e.head[i] - head);
    e.end_head[ends[k].side] = head;
  }
}

void advance(Element& e) {
  for (int i = 0; i < 3; ++i) {
    double mass = lift[1][i] * (e.end_flow[1] - e.flow[2]) - lift[0][i] * (e.end_flow[0] - e.flow[0]);
    double momentum = lift[1][i] * (e.end_head[1] - e.head[2]) - lift[0][i] * (e.end_head[0] - e.head[0]);
    for (int j = 0; j < 3; ++j) {
      mass += slope[i][j] * e.flow[j];
      momentum += slope[i][j] * (e.head[j] + e.viscous[j]);
    }
    const double area_rate = -mass / e.half_length;
    const double velocity_rate = -momentum / e.half_length - friction * e.velocity[i] / (density * e.area[i]);
    e.area[i] += time_step * (1.5 * area_rate - 0.5 * e.last_area_rate[i]);
    e.velocity[i] += time_step * (1.5 * velocity_rate - 0.5 * e.last_velocity_rate[i]);
    e.last_area_rate[i] = area_rate;
    e.last_velocity_rate[i] = velocity_rate;
  }
}

}  // namespace

int main() try {
  auto [elements, nodes] = mesh_of(pulsemill::io::load_config("healthy").population.model(1).network);
  const std::clock_t start = std::clock();
  for (int step = 0; step < timed_steps; ++step) {
    for (Element& element : elements) evaluate_fluxes(element);
    const double inflow = 4e-4 * std::sin(pi * step * time_step / 0.28);
    for (std::size_t n = 1; n < nodes.size(); ++n) couple(elements, nodes[n], n == 1 ? inflow : 0);
    for (Element& element : elements) advance(element);
  }
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  if (!std::ranges::all_of(elements, [](const Element& element) { return element.area[0] > 0; })) {
    throw std::runtime_error("the solution blew up");
  }
  std::printf("%.2f\n", seconds * original_steps / timed_steps);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
