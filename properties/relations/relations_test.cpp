#include <firmly/properties/relations/relations.hpp>
#include <firmly/properties/sampling/runner.hpp>
#include <firmly/properties/verify_test.hpp>
#include <firmly/theory/catalogue/registry.hpp>

#include <gmock/gmock.h>

namespace firmly::detail {
namespace {

/// Passes each call on, and lengthens the answers of some oracles by a hundredth.
class Lengthened final : public Backend {
 public:
  Lengthened(Subject inner, OracleSet oracles) : inner_(std::move(inner)), oracles_(oracles) {}
  void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) override {
    inner_.call(oracle, x, step, out);
    if (oracles_.contains(oracle)) out *= 1.01;
  }

 private:
  Subject inner_;
  OracleSet oracles_;
};

/// The verdict on a law when these oracles of its first subject are wrong.
std::string_view verdict_with_fault(std::string_view law, OracleSet oracles) {
  const std::vector<Property> all = relation_properties();
  Property property = all.at(std::ranges::find(all, law, &Property::law) - all.begin());
  property.build = [sound = property.build, oracles](const Instance& instance) {
    std::vector<Subject> subjects = sound(instance);
    subjects[0] = Subject(subjects[0].description(), std::make_shared<Lengthened>(subjects[0], oracles));
    return subjects;
  };
  return to_string(run_properties({property}, {}).at(0).verdict);
}

TEST(Relations, HoldOnTheCatalogue) {
  for (const Check& check : run_properties(relation_properties(), {}))
    EXPECT_EQ(to_string(check.verdict), "holds") << check.law;
}

TEST(Relations, EachCatchesAFault) {
  using enum Oracle;
  EXPECT_EQ(verdict_with_fault("separable-prox", {prox}), "violated");
  EXPECT_EQ(verdict_with_fault("conjugate-composition-prox", {prox}), "violated");
  EXPECT_EQ(verdict_with_fault("kkt-resolvent", {prox}), "violated");
  EXPECT_EQ(verdict_with_fault("sum-rule", {value}), "violated");
  EXPECT_EQ(verdict_with_fault("sum-rule", {gradient, subgradient}), "violated");
  EXPECT_EQ(verdict_with_fault("chain-rule", {value}), "violated");
  EXPECT_EQ(verdict_with_fault("chain-rule", {gradient}), "violated");
  EXPECT_EQ(verdict_with_fault("separation", {project}), "violated");
}

TEST(Relations, TheKktResolventFailsWithTheOtherSignOfThePenalty) {
  EXPECT_EQ(to_string(run_properties({kkt_resolvent_property(-1)}, {}).at(0).verdict), "violated");
}

TEST(Relations, NestedRulesRaiseNoAlarm) {
  SeededSource source(1);
  for (const Entry& entry : registry()) {
    if (entry.kind != Kind::function || !entry.is_rule()) continue;
    for (const Index n : {1, 2, 4, 6}) {
      const Recipe recipe = draw_recipe(entry, source, n, 3);
      EXPECT_THAT(testing::violated_laws(verify(build(recipe), {.run = {.cases = 24}})), ::testing::IsEmpty())
          << to_string(recipe);
    }
  }
}

}  // namespace
}  // namespace firmly::detail
