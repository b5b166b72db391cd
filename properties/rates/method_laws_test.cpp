#include <firmly/properties/mutation/method_mutants.hpp>
#include <firmly/properties/mutation/mutation_run.hpp>
#include <firmly/properties/rates/kkt_residual.hpp>
#include <firmly/properties/rates/method_properties.hpp>
#include <firmly/properties/sampling/examiner.hpp>
#include <firmly/properties/sampling/runner.hpp>

#include <gtest/gtest.h>

namespace firmly::detail {
namespace {

Verdict verdict_on(const Property& property) { return run_properties({property}, {}).at(0).verdict; }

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

/// A real lasso whose judgement is altered.
class MisjudgedLasso final : public Problem {
 public:
  using Fault = void (*)(Kkt&);
  MisjudgedLasso(ProblemPtr real, Fault fault) : real_(std::move(real)), fault_(fault) {}

  std::string name() const override { return real_->name(); }
  Index dimension() const override { return real_->dimension(); }
  Vector multipliers_for(ConstVectorRef x) const override { return real_->multipliers_for(x); }
  std::vector<FormulationMaker> formulations() const override { return real_->formulations(); }
  std::string default_method() const override { return real_->default_method(); }
  Kkt kkt(const Candidate& point) const override {
    Kkt judged = real_->kkt(point);
    fault_(judged);
    return judged;
  }

 private:
  ProblemPtr real_;
  Fault fault_;
};

TEST(KktResidual, CatchesResidualsThatAreBlindOrNeverVanish) {
  const std::vector<MisjudgedLasso::Fault> faults{
      [](Kkt& kkt) { kkt.dual.norm *= 0.999; }, [](Kkt& kkt) { kkt.dual_objective = kkt.objective; },
      [](Kkt& kkt) { kkt.dual_objective *= 1 - 1e-7; }, [](Kkt& kkt) { kkt.primal.norm = 1e-7; }};
  for (const auto fault : faults) {
    const auto make = [fault](std::string_view source, const Dataset& data, std::optional<double> lambda) {
      return std::make_shared<MisjudgedLasso>(linear_model("lasso", source, data, {.l1 = *lambda}), fault);
    };
    EXPECT_EQ(verdict_on(lasso_kkt_property(make)), Verdict::violated);
  }
}

TEST(KktResidual, CatchesAWrongWeight) {
  const auto make = [](std::string_view source, const Dataset& data, std::optional<double> lambda) {
    return linear_model("lasso", source, data, {.l1 = *lambda * (1 + 1e-6)});
  };
  EXPECT_EQ(verdict_on(lasso_kkt_property(make)), Verdict::violated);
}

}  // namespace
}  // namespace firmly::detail
