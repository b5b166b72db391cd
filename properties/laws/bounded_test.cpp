#include <firmly/properties/laws/bounded.hpp>
#include <firmly/theory/catalogue/source.hpp>

#include <gtest/gtest.h>

#include <cmath>

namespace firmly::detail {
namespace {

TEST(Bounded, RadiiEncloseTheResultForAnyValuesWithinThem) {
  SeededSource source(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const Point a(source.normal_vector(3), source.uniform());
    const Point b(source.normal_vector(3), source.uniform());
    const Real c(source.real(), source.uniform());
    const Vector x = a.value() + a.radius() * source.normal_vector(3).normalized();
    const Vector y = b.value() + b.radius() * source.normal_vector(3).normalized();
    const double s = c.value + (source.chance(0.5) ? c.radius : -c.radius);
    const Real number = dot(c * a - b, mix(a, b, 0.3)) * c + sqrt(squared_norm(a)) - norm(b / (abs(c) + 2));
    const double truth = (s * x - y).dot(0.7 * x + 0.3 * y) * s + x.norm() - y.norm() / (std::abs(s) + 2);
    EXPECT_LE(std::abs(number.value - truth), number.radius);
  }
}

TEST(Bounded, ItsOwnRoundingIsNoViolation) {
  EXPECT_EQ(equal(Real(0.1) + 0.2, 0.3).outcome(), Outcome::holds);
}

TEST(Bounded, AViolationMustExceedTheRadii) {
  EXPECT_EQ((Real(1.002, 0.0011) <= Real(1, 0.001)).outcome(), Outcome::holds);
  EXPECT_EQ((Real(1.002, 0.0009) <= Real(1, 0.001)).outcome(), Outcome::violated);
}

TEST(Bounded, ALargeRadiusOrAnInfinityDecidesNothing) {
  EXPECT_EQ((Real(1, 0.5) <= 1).outcome(), Outcome::undecided);
  EXPECT_EQ((Real(1, 0.5) <= 1).beside(100).outcome(), Outcome::holds);
  EXPECT_EQ((Real(INFINITY) <= 1).outcome(), Outcome::undecided);
  EXPECT_EQ((Real(INFINITY) - INFINITY <= 1).outcome(), Outcome::undecided);
  EXPECT_EQ((1 / Real(0.1, 0.2) <= 1).outcome(), Outcome::undecided);
}

}  // namespace
}  // namespace firmly::detail
