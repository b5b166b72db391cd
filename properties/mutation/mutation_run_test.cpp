#include <firmly/properties/mutation/mutation_run.hpp>
#include <firmly/properties/verify_test.hpp>
#include <firmly/theory/catalogue.hpp>

#include <gmock/gmock.h>

#include <map>

namespace firmly::testing {
namespace {

std::map<std::string, Mutation> mutants_of(const Subject& subject,
                                           const std::optional<Subject>& reference = std::nullopt) {
  std::map<std::string, Mutation> by_name;
  for (const Mutation& mutant : detail::run_mutants({detail::target_of(subject, reference)}, {}))
    by_name[mutant.mutation] = mutant;
  return by_name;
}

TEST(Mutants, AllDieWhereValueAndProxCheckEachOther) {
  const auto mutants = mutants_of(l1_with_threshold(1));
  EXPECT_EQ(mutants.size(), 13);
  for (const auto& [name, mutant] : mutants) EXPECT_TRUE(mutant.killed) << name;
  EXPECT_EQ(mutants.at("prox: NaN at a zero").killed_by, "finite-output");
}

TEST(Mutants, ASurvivorNamesTheOracleThatWouldExposeIt) {
  const auto lone = make_function({.prox = soft});
  const Mutation halved = mutants_of(lone).at("prox: step halved");
  EXPECT_FALSE(halved.killed);
  EXPECT_THAT(halved.advice, ::testing::HasSubstr("value"));
  EXPECT_EQ(mutants_of(lone, l1_norm()).at("prox: step halved").killed_by, "matches-reference");
}

TEST(Mutants, OneThatEqualsItsOriginalIsLeftOut) {
  const auto mutants = mutants_of(l1_norm(Vector::Ones(3)));
  EXPECT_TRUE(mutants.contains("prox: step ignored"));
  EXPECT_FALSE(mutants.contains("conjugate_prox: step ignored"));
  EXPECT_FALSE(mutants.contains("prox: zeros after entry 8"));
}

TEST(Mutants, AnOverstatedConstantSurvivesOnlyIfTheClaimHadRoom) {
  Description loose = huber().description();
  loose.claims.smooth = 2;
  EXPECT_TRUE(mutants_of(huber()).at("smooth: 1% too good").killed);
  EXPECT_FALSE(mutants_of(huber().described_as(loose)).at("smooth: 1% too good").killed);
}

}  // namespace
}  // namespace firmly::testing
