#include <firmly/properties/laws/law.hpp>
#include <firmly/properties/verify_test.hpp>
#include <firmly/theory/catalogue.hpp>
#include <firmly/theory/linear_map.hpp>
#include <firmly/theory/map.hpp>

#include <gmock/gmock.h>

#include <cmath>
#include <map>

namespace firmly::testing {
namespace {

using Distortion = std::function<void(ConstVectorRef x, double step, VectorRef out)>;

/// Passes each call on, and then changes the answers of one oracle.
class Distorted final : public Backend {
 public:
  Distorted(Subject inner, Oracle oracle, Distortion change)
      : inner_(std::move(inner)), oracle_(oracle), change_(std::move(change)) {}
  void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) override {
    inner_.call(oracle, x, step, out);
    if (oracle == oracle_) change_(x, step, out);
  }

 private:
  Subject inner_;
  Oracle oracle_;
  Distortion change_;
};

struct Fault {
  Subject sound;
  Subject faulty;
};

Fault distort(const Subject& sound, Oracle oracle, Distortion change) {
  return {sound, Subject(sound.description(), std::make_shared<Distorted>(sound, oracle, std::move(change)))};
}

Fault scale(const Subject& sound, Oracle oracle, double factor) {
  return distort(sound, oracle, [factor](ConstVectorRef, double, VectorRef out) { out *= factor; });
}

Fault overclaim(const Subject& sound, const Claims& claims) {
  Description description = sound.description();
  description.claims = claims;
  return {sound, sound.described_as(description)};
}

/// The answers of another subject under the description of a sound one.
Fault impostor(const Subject& sound, const Subject& other) {
  return {sound, other.described_as(sound.description())};
}

Matrix two_by_two(double a, double b, double c, double d) { return Matrix{{a, b}, {c, d}}; }

Map matrix_map(const Matrix& matrix, const Claims& claims) {
  return make_map({.dimension = matrix.cols(),
                   .apply = [matrix](ConstVectorRef x) -> Vector { return matrix * x; },
                   .claims = claims});
}

/// One fault for each law, beside the sound subject that it was made from.
std::map<std::string, Fault> faults() {
  using enum Oracle;
  const Set ball = l2_ball(1, Vector::Zero(2));
  const Set orthant = box(0.0, Vector::Constant(2, INFINITY));
  const Function square = squared_l2_norm(2);
  const Operator turn = skew(two_by_two(0, 1, -1, 0));
  const Operator stretch = affine_operator(two_by_two(1, 0, 0, 3));
  const Map reflection = matrix_map(two_by_two(-0.5, 0, 0, 1), {.averaged = 0.75});
  const Matrix wide{{1, 2, 0}, {0, 0, 2}};
  const LinearMap linear =
      make_linear_map({.dimension = 3,
                       .output_dimension = 2,
                       .apply = [wide](ConstVectorRef x) -> Vector { return wide * x; },
                       .adjoint = [wide](ConstVectorRef v) -> Vector { return wide.transpose() * v; },
                       .claims = {.norm = std::sqrt(5.0)}});
  const Fault clipped_ball = distort(ball, project, [](ConstVectorRef x, double, VectorRef out) {
    out = x.cwiseMin(1).cwiseMax(-1);
    out /= std::max(1.0, out.norm());
  });
  const Fault ring = distort(ball, project, [](ConstVectorRef x, double, VectorRef out) {
    out = x.isZero(0) ? Vector::Unit(2, 0) : Vector(x.normalized());
  });
  const Fault step_ignored =
      distort(l1_norm(), prox, [](ConstVectorRef x, double, VectorRef out) { out = soft(x, 1); });
  const Fault hard_threshold = distort(l1_norm(), prox, [](ConstVectorRef x, double t, VectorRef out) {
    out = (x.array().abs() > t).select(x, 0);
  });
  const Fault turned_gradient =
      distort(least_squares(Matrix(Matrix::Identity(2, 2)), Vector::Zero(2)), gradient,
              [](ConstVectorRef x, double, VectorRef out) { out = two_by_two(0.6, 0.6, -0.6, 0.6) * x; });
  return {
      {"finite-output",
       distort(l2_norm(), prox,
               [](ConstVectorRef x, double, VectorRef out) { out *= x.norm() / x.stableNorm(); })},
      {"input-untouched", distort(l1_norm(), prox,
                                  [](ConstVectorRef x, double, VectorRef out) {
                                    std::copy(out.begin(), out.end(), const_cast<double*>(x.data()));
                                  })},
      {"deterministic", distort(l1_norm(), prox,
                                [last = 1.0](ConstVectorRef x, double t, VectorRef out) mutable {
                                  out = soft(x, std::exchange(last, t));
                                })},
      {"possible-claims", overclaim(square, {.smooth = -2})},
      {"prox-in-domain", scale(l1_norm(), conjugate_prox, 1.001)},
      {"prox-optimality", scale(huber(), prox, 1.001)},
      {"prox-minimises", hard_threshold},
      {"projection-membership", scale(ball, project, 1.001)},
      {"projection-idempotent", ring},
      {"obtuse-angle", clipped_ball},
      {"normal-cone-ray", clipped_ball},
      {"separation",
       distort(ball, contains,
               [](ConstVectorRef x, double, VectorRef out) { out[0] = x.norm() < 1.1 ? 1 : 0; })},
      {"support-function", scale(ball, support, 1.001)},
      {"set-convexity", ring},
      {"cone-decomposition", impostor(orthant, box(0.0, Vector::Ones(2)))},
      {"tangent-normal-polarity", clipped_ball},
      {"gradient-consistency", scale(exponential(), gradient, 1.001)},
      {"subgradient-inequality",
       distort(l1_norm(), subgradient,
               [](ConstVectorRef x, double, VectorRef out) { out = (x.array() == 0).select(1.5, out); })},
      {"convexity",
       distort(l1_norm(), value, [](ConstVectorRef, double, VectorRef out) { out[0] = std::sqrt(out[0]); })},
      {"descent-lemma", overclaim(huber(), {.smooth = 0.99})},
      {"baillon-haddad", turned_gradient},
      {"smooth-interpolation", overclaim(huber(), {.smooth = 0.99})},
      {"second-order-convexity", overclaim(square, {.strongly_convex = 2.02})},
      {"fenchel-young", scale(exponential(), conjugate_value, 1.001)},
      {"biconjugate", scale(square, conjugate_value, 1.001)},
      {"conjugate-subgradient", scale(huber(), conjugate_value, 1.01)},
      {"conjugate-smoothness", overclaim(square, {.strongly_convex = 2.02})},
      {"linearity", distort(linear, apply, [](ConstVectorRef, double, VectorRef out) { out[0] += 1e-3; })},
      {"adjoint", scale(linear, adjoint, 1.001)},
      {"norm-bound", overclaim(linear, {.norm = 2.22})},
      {"monotonicity",
       distort(turn, apply, [](ConstVectorRef x, double, VectorRef out) { out -= 1e-3 * x; })},
      {"strong-monotonicity", overclaim(stretch, {.strongly_monotone = 1.01})},
      {"cocoercivity", overclaim(stretch, {.cocoercive = 0.34})},
      {"lipschitz", overclaim(stretch, {.lipschitz = 2.97})},
      {"jacobian-criteria", turned_gradient},
      {"averagedness", overclaim(reflection, {.averaged = 0.74})},
      {"nonexpansiveness", scale(reflection, apply, 1.001)},
      {"fixed-points-convex",
       distort(reflection, apply, [](ConstVectorRef x, double, VectorRef out) { out = x.array().round(); })},
      {"moreau-identity", step_ignored},
      {"inverse-resolvent", scale(turn, inverse_resolvent, 1.001)},
      {"resolvent-inclusion", scale(turn, apply, -1)},
      {"resolvent-identity", step_ignored},
      {"firm-nonexpansiveness", hard_threshold},
      {"reflection-nonexpansive", scale(ball, project, 1.001)},
      {"reflected-resolvent", step_ignored},
      {"cyclic-monotonicity",
       distort(ball, project,
               [turn](ConstVectorRef x, double, VectorRef out) { turn.resolvent(x, 1, out); })},
      {"minty-surjectivity", step_ignored},
      {"envelope-gradient", scale(l1_norm(), value, 1.001)},
      {"resolvent-shifts", scale(stretch, resolvent, 1.001)},
      {"zeros-are-fixed-points",
       distort(l1_norm(), prox, [](ConstVectorRef, double, VectorRef out) { out.array() += 1e-3; })},
  };
}

TEST(Laws, EachCatchesAFaultAndPassesTheSoundSubject) {
  const auto table = faults();
  for (const detail::Law& law : detail::laws()) {
    ASSERT_TRUE(table.contains(law.name)) << law.name << " has no fault to catch";
    const auto verdict = [&](const Subject& subject) {
      return to_string(check_of(verify(subject, {.laws = {law.name}}), law.name).verdict);
    };
    EXPECT_EQ(verdict(table.at(law.name).sound), "holds") << law.name;
    EXPECT_EQ(verdict(table.at(law.name).faulty), "violated") << law.name;
  }
}

TEST(Laws, ASetThatRejectsItsProjectionByRoundingIsToldSo) {
  const auto set =
      make_set({.dimension = 3,
                .project = [](ConstVectorRef x) -> Vector { return x * (3 / std::max(3.0, x.norm())); },
                .contains = [](ConstVectorRef x) { return x.norm() <= 3; }});
  const auto checks = verify(set);
  EXPECT_THAT(violated_laws(checks), ::testing::ElementsAre("projection-membership"));
  EXPECT_THAT(check_of(checks, "projection-membership").violation.value().message,
              ::testing::HasSubstr("by rounding alone"));
}

TEST(Laws, ADomainThatIsTooSmallIsCaught) {
  const auto finite_up_to = [](double edge) {
    return [edge](ConstVectorRef x, double, VectorRef out) {
      out[0] = x.cwiseAbs().maxCoeff() > edge ? INFINITY : out[0];
    };
  };
  EXPECT_THAT(violated_laws(verify(distort(l1_norm(2.0), Oracle::conjugate_value, finite_up_to(1)).faulty)),
              ::testing::Contains("fenchel-young"));
  EXPECT_THAT(violated_laws(verify(distort(huber(), Oracle::value, finite_up_to(710)).faulty)),
              ::testing::Contains("descent-lemma"));
}

TEST(Laws, AProjectionThatMissesAWideSetIsCaughtFarFromTheOrigin) {
  const auto unclipped = distort(box(0.0, 255.0), Oracle::project,
                                 [](ConstVectorRef x, double, VectorRef out) { out = x.cwiseMax(0); });
  EXPECT_THAT(violated_laws(verify(unclipped.faulty)), ::testing::Contains("projection-membership"));
}

TEST(Laws, AnOracleThatStandsAloneIsStillChecked) {
  const auto doubled = [](ConstVectorRef x, double) -> Vector { return 2 * x; };
  const auto negated = [](ConstVectorRef x) -> Vector { return -x; };
  using ::testing::Contains;
  EXPECT_THAT(violated_laws(verify(make_function({.subgradient = negated}))), Contains("monotonicity"));
  EXPECT_THAT(violated_laws(verify(make_function({.conjugate_prox = doubled}))),
              Contains("firm-nonexpansiveness"));
  EXPECT_THAT(
      violated_laws(verify(make_function({.conjugate_value = [](ConstVectorRef y) { return -l1(y); }}))),
      Contains("convexity"));
  const auto identity = [](ConstVectorRef x) -> Vector { return x; };
  EXPECT_THAT(violated_laws(verify(make_operator({.apply = identity, .inverse_resolvent = soft}))),
              Contains("resolvent-inclusion"));
}

/// Correct subjects with the features that make a careless checker cry wolf.
std::vector<Subject> awkward_subjects() {
  const auto exp = [](ConstVectorRef x) -> Vector {
    return x.unaryExpr([](double s) { return std::exp(s); });
  };
  return {
      make_function({.name = "steep, with a prox that is only as good as declared",
                     .value = [](ConstVectorRef x) { return 1e5 * l1(x); },
                     .prox = [](ConstVectorRef x, double t) -> Vector {
                       return soft(x, 1e5 * t).array() + 5e-9 / std::sqrt(x.size());
                     }}),
      make_function({.name = "a gradient that is only a selection",
                     .value = l1,
                     .prox = soft,
                     .gradient = [](ConstVectorRef x) -> Vector { return x.array().sign(); }}),
      make_function(
          {.name = "no gradient on the edge of the domain",
           .value = [](ConstVectorRef x) { return x.minCoeff() < 0 ? INFINITY : -x.cwiseSqrt().sum(); },
           .gradient = [](ConstVectorRef x) -> Vector { return -0.5 * x.array().rsqrt(); }}),
      make_function({.name = "counting",
                     .value = [](ConstVectorRef x) { return static_cast<double>((x.array() != 0).count()); },
                     .prox = [](ConstVectorRef x, double t) -> Vector {
                       return (x.array().square() > 2 * t).select(x, 0);
                     },
                     .claims = {.convex = false}}),
      make_function({.name = "oscillating",
                     .value = [](ConstVectorRef x) { return (50 * x).array().sin().sum(); },
                     .gradient = [](ConstVectorRef x) -> Vector { return 50 * (50 * x).array().cos(); },
                     .claims = {.convex = false, .smooth = 2500}}),
      make_function({.name = "a narrow well",
                     .value = [exp](ConstVectorRef x) { return -exp(-1e4 * x.cwiseAbs2()).sum(); },
                     .gradient = [exp](ConstVectorRef x) -> Vector {
                       return 2e4 * x.cwiseProduct(exp(-1e4 * x.cwiseAbs2()));
                     },
                     .claims = {.convex = false}}),
      make_function({.name = "wrong only beyond its range",
                     .value = [exp](ConstVectorRef x) { return exp(x.cwiseMin(10)).sum(); },
                     .gradient = [exp](ConstVectorRef x) { return exp(x.cwiseMin(10)); },
                     .accuracy = {.max_abs = 10}}),
      make_operator({.name = "overflowing", .apply = exp}),
      make_set({.name = "a sphere",
                .dimension = 3,
                .project = [](ConstVectorRef x) -> Vector {
                  return x.isZero(0) ? Vector::Unit(3, 0) : Vector(x.stableNormalized());
                },
                .contains = [](ConstVectorRef x) { return std::abs(x.norm() - 1) < 1e-9; },
                .claims = {.convex = false}}),
  };
}

TEST(Laws, AwkwardButCorrectSubjectsRaiseNoAlarm) {
  for (const Subject& subject : awkward_subjects()) {
    EXPECT_THAT(violated_laws(verify(subject, {.run = {.cases = 2000}})), ::testing::IsEmpty())
        << subject.name();
  }
}

}  // namespace
}  // namespace firmly::testing
