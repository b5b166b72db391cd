#include <firmly/properties/sampling/runner.hpp>
#include <firmly/properties/sampling/time_sharing.hpp>
#include <firmly/properties/verify_test.hpp>

#include <gmock/gmock.h>

#include <thread>

namespace firmly::detail {
namespace {

/// A law on no subject, each of whose cases takes so long, and passes or not.
Property slow_law(const std::string& name, int milliseconds, bool passes = true) {
  return {.subject = "clock", .law = name, .inputs = "x", .check = [=](std::span<const Probe>, const Case&) {
            std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds));
            return passes ? Comparison::success() : Comparison::failure("wrong");
          }};
}

TEST(TimeBudget, OneThatSufficesChangesNoCheck) {
  const auto same = [](const auto& run) {
    std::vector<Check> budgeted = run(RunOptions{.cases = 2300, .jobs = 3, .time_budget = 1e6});
    for (Check& check : budgeted) {
      if (check.violation) check.violation->found_within.reset();
    }
    EXPECT_EQ(budgeted, run(RunOptions{.cases = 2300}));
  };
  same([](const RunOptions& run) { return verify(testing::l1_with_threshold(1.001, 3), {.run = run}); });
  same([](const RunOptions& run) { return verify_catalogue({"huber"}, {.laws = {"prox-*"}, .run = run}); });
}

TEST(TimeBudget, ASlowLawTakesNoTimeFromTheNextAndDoesNotHoldOnAFewCases) {
  const Cutoff clock;
  const auto checks = run_properties({slow_law("slow", 100), slow_law("quick", 0)},
                                     {.cases = 1'000'000'000'000, .time_budget = 1});
  EXPECT_THAT(clock.elapsed(), ::testing::AllOf(::testing::Ge(1), ::testing::Lt(5)));
  EXPECT_EQ(checks.at(0).verdict, Verdict::inconclusive);
  EXPECT_THAT(checks.at(0).reason, ::testing::HasSubstr("time budget"));
  EXPECT_GT(checks.at(0).attempted, 0);
  EXPECT_EQ(checks.at(1).verdict, Verdict::holds);
}

TEST(TimeBudget, ALongSearchDoesNotComeBeforeTheOtherLaws) {
  Property searching = slow_law("searching", 0);
  searching.aim = [](std::span<const Probe>, Case&) {
    std::this_thread::sleep_for(std::chrono::milliseconds(600));
  };
  const auto checks = run_properties({searching, slow_law("wrong", 0, false)}, {.time_budget = 0.5});
  EXPECT_EQ(checks.at(1).verdict, Verdict::violated);
}

TEST(TimeBudget, ShrinkingEndsOnTimeToo) {
  int calls = 0;
  Property law = slow_law("wrong", 0);
  law.check = [&, slow = slow_law("", 50, false).check](std::span<const Probe> subjects, const Case& c) {
    return ++calls <= 2 ? slow(subjects, c) : (slow(subjects, c), Comparison::success());
  };
  EXPECT_EQ(run_properties({law}, {.time_budget = 0.2}).at(0).verdict, Verdict::violated);
  EXPECT_LE(calls, 5);
}

TEST(TimeBudget, AViolationSaysHowManyCasesFindItAgain) {
  const auto f = make_function({.dimension = 2, .value = testing::l1, .prox = [](ConstVectorRef x, double t) {
                                  if (x[0] > 1000 && t > 100) throw std::runtime_error("too far");
                                  return testing::soft(x, t);
                                }});
  const auto run = [&](const RunOptions& options) {
    return verify(f, {.laws = {"prox-optimality"}, .run = options});
  };
  const auto within = testing::check_of(run({.cases = 5000, .time_budget = 1e6}), "finite-output")
                          .violation.value()
                          .found_within;
  EXPECT_THAT(testing::violated_laws(run({.cases = within})), ::testing::ElementsAre("finite-output"));
  EXPECT_THAT(testing::violated_laws(run({.cases = within.value() - 1})), ::testing::IsEmpty());
}

TEST(TimeBudget, AnInterruptionStillLeavesOutWhatWasUnfinished) {
  std::stop_source stop;
  const auto checks = run_properties({slow_law("endless", 0)},
                                     {.cases = 1'000'000'000'000,
                                      .stop = stop.get_token(),
                                      .progress = [&](std::size_t, std::size_t) { stop.request_stop(); },
                                      .time_budget = 100});
  EXPECT_THAT(checks, ::testing::IsEmpty());
}

TEST(TimeSharing, WorkForTheCallingThreadStaysThereAndAnErrorEndsAll) {
  const auto caller = std::this_thread::get_id();
  int turns = 0;
  std::vector<TimeSharer> sharers(3, {.take_turn = [](const Cutoff&) { return true; }});
  sharers.push_back({.on_calling_thread = true, .take_turn = [&](const Cutoff&) {
                       EXPECT_EQ(std::this_thread::get_id(), caller);
                       if (++turns == 20) throw std::runtime_error("enough");
                       return true;
                     }});
  EXPECT_THROW(share_time(sharers, 3, 0, [] { return false; }), std::runtime_error);
}

}  // namespace
}  // namespace firmly::detail
