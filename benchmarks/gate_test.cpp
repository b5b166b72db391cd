#include <firmly/benchmarks/gate.hpp>
#include <firmly/reports/html.hpp>
#include <firmly/reports/json.hpp>
#include <firmly/reports/junit.hpp>
#include <firmly/reports/terminal.hpp>
#include <firmly/theory/catalogue/source.hpp>

#include <gmock/gmock.h>

#include <cmath>

namespace firmly::detail {
namespace {

/// Runs of made-up kernels, whose ratios vary by 3% between measurements and by 5% between rounds.
class Gate : public testing::Test {
 protected:
  Timing measured(const std::string& kernel, double ratio, const std::string& baseline = "memcpy") {
    Timing row{.kernel = kernel, .size = size, .baseline = baseline, .shape = "uniform"};
    row.ratio = ratio * std::exp(0.03 * source_.normal_vector(1)[0]);
    row.seconds = row.ratio * baseline_seconds;
    for (const double noise : source_.normal_vector(10))
      row.ratios.push_back(row.ratio * std::exp(0.05 * noise));
    return row;
  }

  Document run_of(int kernels, double first_ratio) {
    Document document{.version = "1"};
    for (int k = 0; k < kernels; ++k)
      document.timings.push_back(measured("k" + std::to_string(k), k == 0 ? first_ratio : 2));
    return document;
  }

  /// Fresh measurements find `first_ratio` for the first kernel, and 2 for the others.
  std::vector<std::string> judge(const Document& old, Document& now, double first_ratio,
                                 double least_effect = 0.15) {
    const auto afresh = [&](const std::vector<Timing>& suspects) {
      std::vector<Timing> rows = suspects;
      for (Timing& row : rows) row = measured(row.kernel, row.kernel == "k0" ? first_ratio : 2);
      return rows;
    };
    return hold_against(old, now, {least_effect, afresh});
  }

  double baseline_seconds = 5e-7;
  std::int64_t size = 1000;

 private:
  SeededSource source_{1};
};

TEST_F(Gate, FlagsASlowdownOfThirtyPerCentInNearlyEveryRun) {
  int flagged = 0;
  for (int run = 0; run < 100; ++run) {
    Document now = run_of(10, 2.6);
    judge(run_of(10, 2), now, 2.6);
    flagged += has_findings(now) ? 1 : 0;
  }
  EXPECT_GE(flagged, 90);
}

TEST_F(Gate, StaysQuietOnManyRunsOfManyUnchangedRows) {
  for (int run = 0; run < 30; ++run) {
    Document now = run_of(200, 2);
    judge(run_of(200, 2), now, 2);
    EXPECT_FALSE(has_findings(now));
  }
}

TEST_F(Gate, ClearsASuspectThatAFreshMeasurementDoesNotBearOut) {
  Document now = run_of(1, 4);
  judge(run_of(1, 2), now, 2);
  EXPECT_FALSE(has_findings(now));
  EXPECT_LT(now.timings[0].ratio, 2.3);
}

TEST_F(Gate, DoubtsARatioThatGrewBecauseTheBaselineRanQuicker) {
  const Document old = run_of(1, 2);
  baseline_seconds /= 1.3;
  Document now = run_of(1, 2.6);
  judge(old, now, 2.6);
  EXPECT_FALSE(has_findings(now));
}

TEST_F(Gate, LetsASureSlowdownBelowTheLeastEffectPass) {
  Document now = run_of(1, 3);
  judge(run_of(1, 2), now, 3, 1);
  EXPECT_FALSE(has_findings(now));
}

TEST_F(Gate, BlamesTheBaselineIfOnlyOneRatioOfAKernelGrows) {
  Document old = run_of(1, 2);
  Document now = run_of(1, 4);
  old.timings.push_back(measured("k0", 1, "eigen"));
  now.timings.push_back(measured("k0", 1, "eigen"));
  judge(old, now, 4);
  EXPECT_FALSE(has_findings(now));
}

TEST_F(Gate, BlamesTheSharedCacheIfALongStepKeepsItsRatioToTheUnfusedOne) {
  for (const std::int64_t length : {1000, 100'000}) {
    size = length;
    Document old = run_of(1, 2);
    Document now = run_of(1, 4);
    for (Document* run : {&old, &now}) run->timings.push_back(measured("k0", 1, "unfused"));
    judge(old, now, 4);
    EXPECT_EQ(has_findings(now), length == 1000);
  }
}

TEST_F(Gate, SeesOnlyAGrossSlowdownAgainstALooseBaselineAndSaysSo) {
  std::vector<Document> olds(3, run_of(1, 2));
  olds[0].machine.processor = olds[1].machine.processor = "another";
  olds[1].machine.simd = "SSE4";
  olds[2].timings = {{"k0", 1000, 1e-6, "memcpy", 2}};
  for (const Document& old : olds) {
    for (const double ratio : {2.4, 10.0}) {
      Document now = run_of(1, ratio);
      EXPECT_THAT(judge(old, now, ratio), testing::ElementsAre(testing::HasSubstr("slowdown")));
      EXPECT_EQ(has_findings(now), ratio == 10);
    }
  }
}

TEST_F(Gate, TakesALostSimdTargetOnTheSameProcessorForNoExcuse) {
  Document old = run_of(1, 2);
  old.machine.simd = "AVX3";
  Document now = run_of(1, 3);
  EXPECT_THAT(judge(old, now, 3), testing::ElementsAre(testing::HasSubstr("has changed from AVX3")));
  EXPECT_TRUE(has_findings(now));
}

TEST_F(Gate, NamesUnmatchedRowsAndRefusesABaselineWithNoneInCommon) {
  Document now = run_of(2, 2);
  EXPECT_THAT(judge(run_of(1, 2), now, 2), testing::ElementsAre(testing::HasSubstr("1 row of this run")));
  EXPECT_THAT(judge(run_of(4, 2), now, 2),
              testing::ElementsAre(testing::HasSubstr("2 rows of the baseline")));
  EXPECT_THROW(judge(run_of(0, 2), now, 2), std::invalid_argument);
}

TEST_F(Gate, ItsFindingIsStoredAndShownInEveryView) {
  Document now = run_of(2, 4);
  judge(run_of(2, 2), now, 4);
  EXPECT_EQ(parse_document(to_json(now), "now"), now);
  for (const std::string& view : {to_terminal(now), to_html(now), to_junit(now)})
    EXPECT_THAT(view, testing::HasSubstr("k0 has become slower"));
}

}  // namespace
}  // namespace firmly::detail
