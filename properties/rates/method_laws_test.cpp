#include <firmly/properties/mutation/method_mutants.hpp>
#include <firmly/properties/mutation/mutation_run.hpp>
#include <firmly/properties/rates/method_properties.hpp>
#include <firmly/properties/sampling/examiner.hpp>
#include <firmly/properties/sampling/runner.hpp>

#include <gtest/gtest.h>

namespace firmly::detail {
namespace {

/// A real method that promises more: bounds 30 times smaller, and a θ that is a quarter.
class Boaster final : public Encoding {
 public:
  Boaster(const std::string& name, const Splitting& splitting, const Settings& given)
      : Encoding(name, splitting, given), real_(instantiate(find_method(name), splitting, given)) {
    add_block("z", "primal", real_->state_size());
    for (const Tunable& tunable : real_->tunables()) tune(tunable);
  }

  void start(const Candidate& guess, VectorRef z) override { real_->start(guess, z); }
  void step(std::int64_t k, ConstVectorRef z, VectorRef next) override { real_->step(k, z, next); }
  void decode(ConstVectorRef z, Candidate& point) override { real_->decode(z, point); }
  void encode(const Optimum& optimum, VectorRef z) override { real_->encode(optimum, z); }
  double inner_error(double oracle_error) override { return real_->inner_error(oracle_error); }

 private:
  Guarantee theorem() const override {
    Guarantee claimed = real_->guarantee();
    if (claimed.averaged) claimed.averaged = *claimed.averaged / 4;
    if (claimed.lyapunov) claimed.lyapunov->weight *= 30;
    for (Bound& bound : claimed.bounds) {
      bound.factor = [factor = bound.factor](std::int64_t k) { return factor(k) / 30; };
      if (bound.slope_factor)
        bound.slope_factor = [factor = bound.slope_factor](std::int64_t k) { return factor(k) / 30; };
    }
    return claimed;
  }

  std::unique_ptr<Encoding> real_;
};

bool has_no_constant(std::string_view law) {
  return law == "fixed-point-encoding" || law == "residual-monotonicity" || law == "objective-descent" ||
         law == "method-equivalence";
}

TEST(MethodLaws, CatchEveryBoundThatPromisesTooMuch) {
  for (Method method : methods()) {
    method.make = make_encoding<Boaster>;
    for (const Property& property : properties_of(method))
      EXPECT_TRUE(has_no_constant(property.law) || finds_violation(property, 1, 2000, {}))
          << method.name << " " << property.law;
  }
}

TEST(MethodLaws, KillEveryMutant) {
  const std::vector<Mutation> mutations = run_method_mutants({}, {});
  for (const Method& method : methods())
    EXPECT_GE(std::ranges::count(mutations, method.name, &Mutation::subject), 2);
  for (const Mutation& mutation : mutations)
    EXPECT_TRUE(mutation.killed) << mutation.subject << " " << mutation.mutation;
}

TEST(MethodLaws, WithoutAConstantEachCatchAMutantOnTheirOwn) {
  for (const Method& method : methods()) {
    for (const Property& sound : properties_of(method)) {
      if (!has_no_constant(sound.law) || sound.law == "fixed-point-encoding") continue;
      EXPECT_TRUE(std::ranges::any_of(mutants_of(method),
                                      [&](const MethodMutant& mutant) {
                                        return first_law_broken(
                                                   properties_of(mutant.method),
                                                   {.laws = {sound.law}, .run = {.cases = 64}}) == sound.law;
                                      }))
          << method.name << " " << sound.law;
    }
  }
}

TEST(MethodLaws, CatchAHalfReflectionByItsFixedPointsAndShrinkIt) {
  const std::vector<MethodMutant> mutants = mutants_of(find_method("douglas-rachford"));
  const auto dropped = std::ranges::find(mutants, "reflection dropped", &MethodMutant::name);
  const Check check = run_properties({properties_of(dropped->method).front()}, {}).at(0);
  EXPECT_EQ(check.law, "fixed-point-encoding");
  const Violation violation = check.violation.value_or(Violation());
  ASSERT_FALSE(violation.counterexample.empty());
  EXPECT_LE(std::get<std::vector<double>>(violation.counterexample.front().value).size(), 2);
}

}  // namespace
}  // namespace firmly::detail
