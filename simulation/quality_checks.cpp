#include "simulation/quality_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "base/text/words.hpp"
#include "simulation/columns.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::simulation {
namespace {

// Stored notes begin with this, so it is a part of the file format.
constexpr std::string_view suction_mark = "warning: the pressure falls to ";

/// A check of one stored number.
struct QualityCheck {
  std::string variable;
  bool (*fails)(double value);
  const char* warning;  ///< may name the {subjects} that fail, and the {worst} value with its {subject}
};

std::vector<QualityCheck> checks_of(const Layout& layout) {
  std::vector<QualityCheck> checks{
      {"roughness", [](double mmhg) { return mmhg > tolerable_roughness; },
       "Waves are under-resolved in {subjects}: the discretisation error indicator (`roughness`) is up to {worst:.2g} "
       "mmHg, in subject "
       "{subject}. Lower solver.element_length_m and raise solver.max_frequency_hz; if it stays, a shock has formed."}};
  for (const Variable& variable : layout.variables) {
    if (role_of(variable) != "fit") continue;
    const std::string& name = variable.quantity.name;
    if (name == "misfit") {
      checks.push_back({name, [](double flag) { return flag == 1; },
                        "Flagged: the model cannot explain the measurements of {subjects}. Do not trust their results, "
                        "which have misfit = 1."});
    } else if (name == "fit_converged") {
      checks.push_back({name, [](double flag) { return flag == 0; },
                        "The search did not converge for {subjects}: see fit_converged."});
    } else if (name.ends_with("_assumed")) {
      checks.push_back(
          {name, [](double flag) { return flag == 1; },
           "No aortic flow or stroke volume was measured in {subjects}, so cardiac output there is an assumption."});
    }
  }
  return checks;
}

/// Calls `visit(subject, its value)` for those with this status. `read` gives the values of some thousands of rows.
void for_each_with(Status wanted, const Results& results, const auto& read, const auto& visit) {
  constexpr std::uint64_t rows_at_once = 20'000;
  for (std::uint64_t first = 0; first < results.status.size(); first += rows_at_once) {
    const auto status = results.status.subspan(first, std::min(rows_at_once, results.status.size() - first));
    if (std::ranges::count(status, wanted) == 0) continue;
    const auto values = read(Interval{first, status.size()});
    for (std::size_t i = 0; i < status.size(); ++i) {
      if (status[i] == wanted) visit(results.subjects.at(first + i), values[i]);
    }
  }
}

/// "2 subjects (3,17)".
std::string name_subjects(const std::vector<Interval>& ranges) {
  const SubjectList subjects(ranges);
  return fmt::format("{} ({})", count_text(subjects.size(), "subject"), subjects.brief());
}

void apply(const QualityCheck& check, const Results& results, Warnings& warnings) {
  if (results.layout.find(check.variable) == nullptr) return;
  std::vector<Interval> failing;
  double worst = 0;
  std::uint64_t worst_subject = 0;
  for_each_with(Status::done, results, std::bind_front(results.numbers, check.variable),
                [&](std::uint64_t subject, double value) {
                  if (!check.fails(value)) return;
                  append(failing, {subject, 1});
                  if (value > worst) worst_subject = subject;
                  worst = std::max(worst, value);
                });
  if (failing.empty()) return;
  std::string warning = fmt::format(fmt::runtime(check.warning), fmt::arg("subjects", name_subjects(failing)),
                                    fmt::arg("worst", worst), fmt::arg("subject", worst_subject));
  if (std::ranges::count(warnings, warning) == 0) warnings.push_back(std::move(warning));
}

/// A note of any other kind, as a later release may write, is passed on as it stands.
void check_notes(const Results& results, Warnings& warnings) {
  struct Noted {
    std::vector<Interval> subjects;
    std::string example;
  } suction, other;
  for_each_with(Status::done, results, results.failure_reasons, [&](std::uint64_t subject, const std::string& note) {
    if (note.empty()) return;
    Noted& kind = note.starts_with(suction_mark) ? suction : other;
    if (kind.subjects.empty()) kind.example = fmt::format("\n  subject {}: {}", subject, note);
    append(kind.subjects, {subject, 1});
  });
  if (!suction.subjects.empty()) {
    warnings.push_back("The pressure falls below 0 mmHg in " + name_subjects(suction.subjects) +
                       ". A real artery would collapse there, and the tube law no longer holds." + suction.example);
  }
  if (!other.subjects.empty())
    warnings.push_back("There is a note on " + name_subjects(other.subjects) + "." + other.example);
}

}  // namespace

std::string suction_note(double pressure, std::string segment) {
  std::ranges::replace_if(segment, is_control, '?');
  return fmt::format("{}{:.3g} mmHg in '{}'", suction_mark, pressure / units::mmhg, segment);
}

std::string describe_failures(const Results& results, std::size_t most_lines) {
  struct Kind {
    std::string example;
    std::vector<Interval> others;
  };
  const bool one_by_one = std::cmp_less_equal(std::ranges::count(results.status, Status::failed), most_lines);
  std::vector<Kind> kinds;
  std::map<std::string, std::size_t> known;  // by the reason without its numbers
  for_each_with(Status::failed, results, results.failure_reasons, [&](std::uint64_t subject, std::string reason) {
    std::string example = fmt::format("  subject {}: {}", subject, reason);
    std::erase_if(reason, [](char c) { return is_digit(c) || c == '.' || c == '-'; });
    const auto [kind, is_new] = known.emplace(reason, kinds.size());
    if (is_new || one_by_one) {
      kinds.push_back({std::move(example)});
    } else {
      append(kinds[kind->second].others, {subject, 1});
    }
  });

  std::string text;
  for (const Kind& kind : std::span(kinds).first(std::min(most_lines, kinds.size()))) {
    const SubjectList others(kind.others);
    text += kind.example;
    text += others.empty() ? "\n" : fmt::format(" (and {} like it: {})\n", count_text(others.size()), others.brief());
  }
  if (kinds.size() > most_lines) text += "  and others: the variable failure_reason has every reason\n";
  return text;
}

Warnings check_quality(const Results& results) {
  Warnings warnings;
  for (const QualityCheck& check : checks_of(results.layout)) apply(check, results, warnings);
  check_notes(results, warnings);
  return warnings;
}

}  // namespace pulsemill::simulation
