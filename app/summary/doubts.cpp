#include "app/summary/doubts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <span>

#include "app/summary/fit_summary.hpp"
#include "base/text/words.hpp"
#include "simulation/study.hpp"

namespace pulsemill::app {
namespace {

constexpr std::uint64_t rows_at_once = 20'000;

std::string describe_roughness(const io::Reader& file) {
  if (file.schema().find("roughness") == nullptr) return "";
  std::uint64_t count = 0, worst_row = 0;
  double worst = 0;
  for (std::uint64_t first = 0; first < file.rows(); first += rows_at_once) {
    const auto values = file.read("roughness", {first, std::min(rows_at_once, file.rows() - first)});
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (file.status()[first + i] != io::Status::done || !(values[i] > simulation::tolerable_roughness)) continue;
      ++count;
      if (values[i] > worst) worst_row = first + i;
      worst = std::max(worst, values[i]);
    }
  }
  if (count == 0) return "";
  return fmt::format(
      "Waves are too sharp for the resolution in {} (`roughness` up to {:.2g} mmHg, in subject {}). Lower "
      "solver.element_length_m and raise solver.max_frequency_hz; if it stays, a shock has formed.\n",
      count_text(count, "subject"), worst, file.subjects().at(worst_row));
}

std::string describe_suction(const io::Reader& file) {
  std::vector<Interval> subjects;
  std::string example;
  for (std::uint64_t first = 0; first < file.rows(); first += rows_at_once) {
    const auto notes = file.failure_reasons({first, std::min(rows_at_once, file.rows() - first)});
    for (std::size_t i = 0; i < notes.size(); ++i) {
      if (file.status()[first + i] != io::Status::done || notes[i].empty()) continue;
      append(subjects, {file.subjects().at(first + i), 1});
      if (example.empty()) example = fmt::format("  subject {}: {}\n", subjects.front().first, notes[i]);
    }
  }
  if (subjects.empty()) return "";
  const SubjectList all(std::move(subjects));
  return fmt::format(
      "The pressure falls below 0 mmHg in {} ({}). A real artery would collapse there, and the wall law no longer "
      "holds.\n{}",
      count_text(all.size(), "subject"), all.brief(), example);
}

}  // namespace

std::string describe_failures(const io::Reader& file, std::size_t most_lines) {
  struct Kind {
    std::string example;
    std::vector<Interval> others;
  };
  const bool one_by_one = static_cast<std::size_t>(std::ranges::count(file.status(), io::Status::failed)) <= most_lines;
  std::vector<Kind> kinds;
  std::map<std::string, std::size_t> known;  // by the reason without its numbers
  for (std::uint64_t row = 0; row < file.rows(); ++row) {
    if (file.status()[row] != io::Status::failed) continue;
    const std::uint64_t subject = file.subjects().at(row);
    std::string reason = file.failure_reason(row);
    std::string example = fmt::format("  subject {}: {}", subject, reason);
    std::erase_if(reason, [](char c) { return (c >= '0' && c <= '9') || c == '.' || c == '-'; });
    const auto [kind, is_new] = known.emplace(reason, kinds.size());
    if (is_new || one_by_one) {
      kinds.push_back({std::move(example)});
    } else {
      append(kinds[kind->second].others, {subject, 1});
    }
  }

  std::string text;
  for (const Kind& kind : std::span(kinds).first(std::min(most_lines, kinds.size()))) {
    const SubjectList others(kind.others);
    text += kind.example;
    text += others.empty() ? "\n" : fmt::format(" (and {} like it: {})\n", count_text(others.size()), others.brief());
  }
  if (kinds.size() > most_lines) text += "  and others: the variable failure_reason has every reason\n";
  return text;
}

std::string describe_doubts(const io::Reader& file) {
  return describe_roughness(file) + describe_suction(file) + describe_fit_doubts(file);
}

}  // namespace pulsemill::app
