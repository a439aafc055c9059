#include "simulation/quality_checks.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "simulation/least_squares/search.hpp"

namespace pulsemill::simulation {
namespace {

using ::testing::AllOf, ::testing::ElementsAre, ::testing::HasSubstr, ::testing::Not;

TEST(QualityChecks, NameTheSubjectsThatAreDoneAndTakeNoOtherNoteForSuction) {
  const Layout layout{.variables = {{{"roughness"}}}};
  const SubjectList subjects = SubjectList::parse("3-5,9");
  const std::vector status{Status::done, Status::failed, Status::done, Status::done};
  const auto roughness = [](const std::string&, Interval) { return std::vector{0.3, 9.0, 0.25, 0.4}; };
  const auto reasons = [](Interval) {
    return std::vector<std::string>{"", "it collapses", suction_note(-400, "neck"), "warning: of a later release"};
  };
  EXPECT_THAT(
      check_quality({layout, subjects, status, roughness, reasons}),
      ElementsAre(
          HasSubstr(
              "2 subjects (3,9): the discretisation error indicator (`roughness`) is up to 0.4 mmHg, in subject 9"),
          AllOf(HasSubstr("below 0 mmHg in 1 subject (5)"), HasSubstr("to -3 mmHg in 'neck'")),
          AllOf(HasSubstr("subject 9: warning: of a later release"), Not(HasSubstr("below 0")))));
}

TEST(FitThatIsLedAstray, KeepsTheWholeCauseAndNoAdvice) {
  const solver::SubjectFailure failure("segment 'arm; left' collapses", "stiffen it");
  EXPECT_STREQ(failure.what(), "segment 'arm; left' collapses; stiffen it");
  EXPECT_THAT(led_astray(failure).what(), ::testing::EndsWith(": segment 'arm; left' collapses"));
}

}  // namespace
}  // namespace pulsemill::simulation
