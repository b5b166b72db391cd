#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/function.hpp>
#include <firmly/theory/linear_map.hpp>
#include <firmly/theory/map.hpp>
#include <firmly/theory/operator.hpp>
#include <firmly/theory/set.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

using Eigen::VectorXd;

/// Each multiplies x by the step, as a user might write it.
std::vector<SteppedOracle> scalings() {
  return {
      [](const VectorXd& x, double t) -> VectorXd { return t * x; },
      [](const VectorXd& x, double t) { return t * x; },
      [](const VectorXd& x, double t) { return t * x.array(); },
      [](const Eigen::ArrayXd& x, double t) { return t * x; },
      [](const Eigen::Vector2d& x, double t) -> Eigen::Vector2d { return t * x; },
      [](const auto& x, auto t) { return t * x; },
      [](VectorXd x, double t) { return x *= t; },
      [](const VectorXd& x, double t, VectorXd& out) { out = t * x; },
      [](const VectorXd& x, double t, VectorXd& out) { out << t * x[0], t * x[1]; },
      [](const VectorXd& x, double t, VectorXd* out) { *out = t * x; },
      [](const auto& x, auto t, auto& out) { out = t * x; },
      [](const auto& x, auto t, auto&& out) { out = t * x; },
      [](const auto& x, auto t, auto out) { out = t * x; },
      [](ConstVectorRef x, double t, VectorRef&& out) { out = t * x; },
      [](const Eigen::Ref<const VectorXd>& x, double t, Eigen::Ref<VectorXd> out) { out = t * x; },
  };
}

/// Each reverses x.
std::vector<VectorOracle> reversals() {
  return {
      [](const VectorXd& x) { return x.reverse(); },
      [](const auto& x) { return x.reverse(); },
      [swap = Matrix{{0, 1}, {1, 0}}](const VectorXd& x) { return swap * x; },
      [](const VectorXd& x, VectorXd& out) { out = x.reverse(); },
      [](const VectorXd& x, VectorXd* out) { *out = x.reverse(); },
      [](const auto& x, auto& out) { out = x.reverse(); },
  };
}

TEST(Callables, AnOracleWithAStepMayBeWrittenInAnyUsualForm) {
  for (const SteppedOracle& form : scalings()) {
    Vector prox(2);
    Vector resolvent(2);
    make_function({.prox = form}).prox(Vector{{1, 2}}, 3, prox);
    make_operator({.resolvent = form}).resolvent(Vector{{1, 2}}, 4, resolvent);
    EXPECT_THAT(prox, testing::ElementsAre(3, 6));
    EXPECT_THAT(resolvent, testing::ElementsAre(4, 8));
  }
}

TEST(Callables, EveryKindTakesAnOracleWithoutAStepInAnyUsualForm) {
  for (const VectorOracle& form : reversals()) {
    const std::vector<std::pair<Subject, Oracle>> all{{make_function({.gradient = form}), Oracle::gradient},
                                                      {make_set({.project = form}), Oracle::project},
                                                      {make_operator({.apply = form}), Oracle::apply},
                                                      {make_map({.apply = form}), Oracle::apply},
                                                      {make_linear_map({.adjoint = form}), Oracle::adjoint}};
    for (const auto& [subject, oracle] : all)
      EXPECT_THAT(answer(subject, oracle, Vector{{1, 2}}), testing::ElementsAre(2, 1)) << subject;
  }
}

TEST(Callables, AScalarOracleTakesAPlainVectorOrAuto) {
  const Set set = make_set({.contains = [](const VectorXd& x) { return (x.array() > 0).all(); },
                            .support = [](const auto& x) { return x.sum(); }});
  EXPECT_FALSE(set.contains(Vector{{1, -2}}));
  EXPECT_EQ(set.support(Vector{{1, -2}}), -1);
}

TEST(Callables, AFilledVectorHidesNeitherAWrongLengthNorAnUnwrittenEntry) {
  const Map longer = make_map({.apply = [](const VectorXd&, VectorXd& out) { out.setZero(3); }});
  EXPECT_THROW(answer(longer, Oracle::apply, Vector{{1, 2}}), std::length_error);

  const Map lazy = make_map({.apply = [](const VectorXd& x, VectorXd& out) { out[0] = x[0]; }});
  for (const double before : {7.0, 8.0}) {
    Vector out = Vector::Constant(2, before);
    lazy.apply(Vector{{1, 2}}, out);
    EXPECT_THAT(out, testing::ElementsAre(1, before));
  }
}

TEST(Callables, AFileThatAllocatesVectorsOtherwiseEndsTheProgramWithTheCause) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(insist_on_eigen_alignment(128), testing::ExitedWithCode(2), "aligned to 128 bytes.*-march");
}

}  // namespace
}  // namespace firmly::detail
