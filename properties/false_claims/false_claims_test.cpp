#include <firmly/properties/false_claims/false_claims.hpp>
#include <firmly/properties/sampling/examiner.hpp>
#include <firmly/properties/sampling/runner.hpp>

#include <gmock/gmock.h>

namespace firmly::detail {
namespace {

Comparison at_witness(const std::string& name, const Instance& instance, const Case& c) {
  const auto properties = false_claim_properties();
  return Examiner(*std::ranges::find(properties, name, &Property::subject), instance).examine(c).comparison;
}

TEST(FalseClaims, EachIsRefutedAndItsCorrectionHolds) {
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const auto checks = run_properties(false_claim_properties(), {.seed = seed, .jobs = 1});
    ASSERT_EQ(checks.size(), 2 * false_claim_listings().size());
    for (const Check& check : checks) {
      EXPECT_EQ(check.expected, !check.subject.ends_with("/corrected"));
      EXPECT_EQ(to_string(check.verdict), check.expected ? "violated" : "holds")
          << check.subject << " at seed " << seed << ": " << check.reason
          << (check.violation ? ::testing::PrintToString(check.violation->instance) : "");
    }
  }
}

TEST(FalseClaims, TheIdentityWithoutTheInverseGivesFourAndAHalfForThree) {
  const Comparison found =
      at_witness("inverse-resolvent-without-inverse", {{"l1-norm"}}, {.x = Point(Vector{{3.0}}), .step = 2});
  EXPECT_TRUE(found.violated());
  EXPECT_DOUBLE_EQ(found.sides().value_or(Sides{}).left, 4.5);
}

TEST(FalseClaims, AClaimOfExistenceSaysWhatKindOfEvidenceRefutesIt) {
  EXPECT_THAT(at_witness("step-is-maximal", {}, {.x = Point(Vector{{0.5}})}).message(),
              ::testing::HasSubstr("an empty interval"));
  for (const char* name : {"subgradients-everywhere", "sum-rule-unqualified", "multipliers-without-slater"}) {
    EXPECT_THAT(at_witness(name, {}, {.x = Point(Vector{{0.0}})}).message(),
                ::testing::HasSubstr("a diverging bound"));
    EXPECT_EQ(at_witness(name, {}, {.x = Point(Vector{{1.0}})}).outcome(), Outcome::holds);
  }
}

}  // namespace
}  // namespace firmly::detail
