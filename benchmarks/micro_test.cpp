#include <firmly/benchmarks/lineup.hpp>
#include <firmly/benchmarks/micro.hpp>
#include <firmly/benchmarks/plain_forms.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/functions.hpp>

#include <gmock/gmock.h>

#include <cmath>

namespace firmly::detail {
namespace {

auto timing_row(const std::string& kernel, std::int64_t size, const std::string& baseline) {
  return testing::AllOf(testing::Field(&Timing::kernel, kernel), testing::Field(&Timing::size, size),
                        testing::Field(&Timing::baseline, baseline));
}

TEST(Microbenchmarks, TimeAnEntryBesideMemcpyFirstAndThenItsOtherBaselines) {
  const RivalSource rival = [](const Workload& /*workload*/) {
    return Rival{"outsider", [](std::int64_t calls) { return 1e-3 * static_cast<double>(calls); }};
  };
  const auto rows = run_microbenchmarks(
      {.patterns = {"simplex"}, .sizes = {100}, .shapes = {"dense"}, .brief = true, .rivals = {rival}});
  ASSERT_THAT(rows,
              testing::ElementsAre(timing_row("simplex", 100, "memcpy"), timing_row("simplex", 100, "condat"),
                                   timing_row("simplex", 100, "outsider")));
  EXPECT_EQ(rows[0].shape, "dense");
  EXPECT_EQ(rows[0].bytes, 1600);
  EXPECT_EQ(rows[0].allocations, 0);
  EXPECT_DOUBLE_EQ(rows[2].ratio, rows[2].seconds / 1e-3);
}

TEST(Microbenchmarks, TimeAFusedStepBesideItsUnfusedForm) {
  EXPECT_THAT(run_microbenchmarks({.patterns = {"fista"}, .sizes = {100}, .brief = true}),
              testing::ElementsAre(timing_row("fista", 100, "memcpy of the state"),
                                   timing_row("fista", 100, "unfused")));
}

TEST(Microbenchmarks, ReturnTheFinishedRowsWhenStopped) {
  std::stop_source stop;
  const auto rows = run_microbenchmarks(
      {.patterns = {"box"}, .stop = stop.get_token(), .progress = [&](auto, auto) { stop.request_stop(); }});
  ASSERT_FALSE(rows.empty());
  EXPECT_THAT(rows, testing::Each(testing::Field(&Timing::size, 8)));
}

TEST(Microbenchmarks, RefuseAKernelThatTakesTheNameOfAnEntry) {
  const MicroOptions options{.own = {[](Index /*n*/) -> Subject { return huber(1); }}};
  EXPECT_THAT([&] { run_microbenchmarks(options); },
              testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("a name of its own")));
}

TEST(Lineup, FitsTheGrowthOfEachKernelAndStopsBeforeASlowCall) {
  std::vector<Timing> rows{{"a", 8, 1e-6}, {"a", 1'000, 1e-6}, {"a", 10'000, 1e-4}};
  fit_exponents(rows);
  EXPECT_NEAR(rows[0].exponent.value_or(0), 2, 1e-9);
  EXPECT_FALSE(would_take_too_long(rows, 100'000));
  EXPECT_TRUE(would_take_too_long(rows, 1'000'000));
}

TEST(PlainForms, GiveTheAnswersOfTheirEntries) {
  for (const char* text :
       {"l1-norm(weight=0.7)", "box(lower=-0.5, upper=1.5)", "linf-ball(radius=0.3)", "nonnegative-orthant()",
        "huber(delta=0.4)", "elastic-net(l1=0.5, l2=2)", "squared-l2-norm(weight=3)", "l2-norm(weight=2)",
        "l2-ball(radius=2)", "simplex(total=2)", "l1-ball(radius=3)"}) {
    const Recipe recipe = parse_recipe(text);
    const Workload workload = workload_of(build(recipe), 50, "uniform", 1);
    const PlainForm form = eigen_form(recipe) ? eigen_form(recipe) : condat_form(recipe, 50);
    ASSERT_TRUE(form) << text;
    Vector plain(50);
    Vector own(50);
    form(workload.x, plain);
    workload.subject.call(workload.oracle, workload.x, 1, own);
    for (Index i = 0; i < 50; ++i) EXPECT_NEAR(plain[i], own[i], 1e-13) << text;
  }
}

}  // namespace
}  // namespace firmly::detail
