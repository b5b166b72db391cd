#include <firmly/properties/rates/kkt_residual.hpp>
#include <firmly/properties/rates/method_laws.hpp>
#include <firmly/properties/sampling/runner.hpp>

#include <gtest/gtest.h>

namespace firmly::detail {
namespace {

Verdict verdict_on(const Property& property) { return run_properties({property}, {}).at(0).verdict; }

/// A real method with its steps lengthened by a factor, or its bounds tightened by one.
class TamperedMethod final : public Encoding {
 public:
  TamperedMethod(const std::string& name, const Splitting& splitting, const Settings& settings,
                 double stretch, double tightening)
      : Encoding(name, splitting, settings),
        real_(instantiate(find_method(name), splitting, settings)),
        stretch_(stretch),
        tightening_(tightening) {
    add_block("z", "primal", real_->state_size());
    for (const Tunable& tunable : real_->tunables()) tune(tunable);
  }

  void start(ConstVectorRef x, VectorRef z) override { real_->start(x, z); }
  void decode(ConstVectorRef z, Candidate& point) override { real_->decode(z, point); }
  void encode(const Optimum& optimum, VectorRef z) override { real_->encode(optimum, z); }
  void step(std::int64_t k, ConstVectorRef z, VectorRef next) override {
    real_->step(k, z, next);
    if (stretch_ != 1) next = z + stretch_ * (next - z);
  }

 private:
  Guarantee theorem() const override {
    Guarantee claimed = real_->guarantee();
    claimed.averaged.reset();
    for (Bound& bound : claimed.bounds)
      bound.factor = [factor = bound.factor, by = tightening_](std::int64_t k) { return factor(k) / by; };
    return claimed;
  }

  std::unique_ptr<Encoding> real_;
  double stretch_, tightening_;
};

template <int Stretch, int Tightening>
Verdict verdict_when_tampered(Method method) {
  method.make = [](const std::string& name, const Splitting& splitting,
                   const Settings& settings) -> std::unique_ptr<Encoding> {
    return std::make_unique<TamperedMethod>(name, splitting, settings, Stretch, Tightening);
  };
  return verdict_on(bound_property(method, method.laws.front()));
}

TEST(MethodLaws, HoldForEveryMethodAndProblem) {
  const std::vector<Check> checks = run_properties(method_properties(), {});
  EXPECT_GT(checks.size(), methods().size());
  for (const Check& check : checks) {
    EXPECT_EQ(check.verdict, Verdict::holds) << check.subject;
    EXPECT_GT(check.cases, check.attempted / 2) << check.subject;
  }
}

TEST(MethodLaws, CatchEveryMethodWhenItOvershoots) {
  for (const Method& method : methods()) {
    EXPECT_EQ((verdict_when_tampered<1, 1>(method)), Verdict::holds) << method.name;
    EXPECT_EQ((verdict_when_tampered<2, 1>(method)), Verdict::violated) << method.name;
  }
}

TEST(MethodLaws, CatchABoundThatPromisesFourTimesTooMuch) {
  for (const Method& method : methods())
    EXPECT_EQ((verdict_when_tampered<1, 4>(method)), Verdict::violated) << method.name;
}

/// A real lasso whose judgement is altered.
class MisjudgedLasso final : public Problem {
 public:
  using Fault = void (*)(Kkt&);
  MisjudgedLasso(ProblemPtr real, Fault fault) : real_(std::move(real)), fault_(fault) {}

  std::string name() const override { return real_->name(); }
  Index dimension() const override { return real_->dimension(); }
  double objective(ConstVectorRef x) const override { return real_->objective(x); }
  double dual_objective(ConstVectorRef v) const override { return real_->dual_objective(v); }
  Vector multipliers_for(ConstVectorRef x) const override { return real_->multipliers_for(x); }
  std::vector<Formulation> formulations() const override { return real_->formulations(); }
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
      return std::make_shared<MisjudgedLasso>(lasso(source, data, lambda), fault);
    };
    EXPECT_EQ(verdict_on(lasso_kkt_property(make)), Verdict::violated);
  }
}

TEST(KktResidual, CatchesAWrongWeight) {
  const auto make = [](std::string_view source, const Dataset& data, std::optional<double> lambda) {
    return lasso(source, data, *lambda * (1 + 1e-6));
  };
  EXPECT_EQ(verdict_on(lasso_kkt_property(make)), Verdict::violated);
}

}  // namespace
}  // namespace firmly::detail
