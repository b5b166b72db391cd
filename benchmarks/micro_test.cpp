#include <firmly/benchmarks/micro.hpp>

#include <gmock/gmock.h>

#include <cmath>
#include <stdexcept>

namespace firmly::detail {
namespace {

auto timing_row(const std::string& kernel, std::int64_t size) {
  return testing::AllOf(testing::Field(&Timing::kernel, kernel), testing::Field(&Timing::size, size));
}

auto refusal_to_time(const std::string& text) {
  return testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(text));
}

TEST(Microbenchmarks, TimeAnEntryBesideMemcpyInSilenceAndCountToTheEnd) {
  std::vector<std::pair<std::size_t, std::size_t>> progress;
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  const auto timings = run_microbenchmarks(
      {.pattern = "l1-norm", .progress = [&](auto done, auto total) { progress.emplace_back(done, total); }});
  const std::string errors = testing::internal::GetCapturedStderr();
  EXPECT_EQ(testing::internal::GetCapturedStdout() + errors, "");

  ASSERT_GE(timings.size(), 2U);
  EXPECT_THAT(timings[0], timing_row("l1-norm", 1'000));
  EXPECT_THAT(timings[1], timing_row("l1-norm", 100'000));
  for (const Timing& timing : timings) {
    EXPECT_EQ(timing.baseline, "memcpy");
    EXPECT_EQ(timing.allocations, 0);
    EXPECT_TRUE(timing.seconds > 0 && timing.ratio > 0 && std::isfinite(timing.ratio));
  }
  EXPECT_THAT(progress, testing::ElementsAre(testing::Pair(1, 3), testing::Pair(2, 3), testing::Pair(3, 3)));
}

TEST(Microbenchmarks, TimeAMethodThoughThePatternAlsoMatchesAnEntryThatIsNotTimed) {
  const auto timings = run_microbenchmarks({.pattern = "forward-step*"});
  EXPECT_THAT(timings,
              testing::ElementsAre(timing_row("forward-step", 100), timing_row("forward-step", 10'000)));
  for (const Timing& timing : timings) {
    EXPECT_EQ(timing.baseline, "memcpy of the state");
    EXPECT_EQ(timing.allocations, 0);
  }
}

TEST(Microbenchmarks, ReturnTheFinishedRowsWhenStopped) {
  std::stop_source stop;
  const auto timings =
      run_microbenchmarks({.stop = stop.get_token(), .progress = [&](auto, auto) { stop.request_stop(); }});
  EXPECT_THAT(timings, testing::ElementsAre(timing_row("l1-norm", 1'000)));
}

TEST(Microbenchmarks, OfferTheNearestName) {
  EXPECT_THAT([] { run_microbenchmarks({.pattern = "hubr"}); }, refusal_to_time("did you mean huber?"));
}

TEST(Microbenchmarks, SayWhyAnEntryWithoutFallbacksIsNotTimed) {
  EXPECT_THAT([] { run_microbenchmarks({.pattern = "skew"}); }, refusal_to_time("needs no parameter"));
}

}  // namespace
}  // namespace firmly::detail
