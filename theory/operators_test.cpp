#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/operators.hpp>

#include <cmath>
#include <complex>

namespace firmly::detail {
namespace {

Vector as_point(std::complex<double> z) { return Vector{{z.real(), z.imag()}}; }

// On the plane, [[a, −b], [b, a]] multiplies by a + ib, so its resolvents are complex divisions.
TEST(AffineOperator, AgreesWithComplexArithmeticAtStepsThatComeAndGo) {
  const std::complex<double> factor(3, 4);
  const std::complex<double> offset(1, -2);
  const std::complex<double> z(5, 7);
  const Operator a = affine_operator(Matrix{{3, -4}, {4, 3}}, as_point(offset));
  EXPECT_TRUE(answers(a, Oracle::apply, as_point(z), 0, as_point(factor * z + offset)));
  for (const double t : {1.0, 1e-4, 1.0, 1e4, 1e-4, 1e4}) {
    EXPECT_TRUE(
        answers(a, Oracle::resolvent, as_point(z), t, as_point((z - t * offset) / (1.0 + t * factor))));
    EXPECT_TRUE(answers(a, Oracle::inverse_resolvent, as_point(z), t,
                        as_point((z + t * offset / factor) / (1.0 + t / factor))));
  }
}

TEST(AffineOperator, ClaimsTightConstantsThatErrOnTheSafeSide) {
  const auto just_above = [](double exact) {
    return testing::AllOf(testing::Ge(exact), testing::Le(exact + 1e-12));
  };
  const auto just_below = [](double exact) {
    return testing::AllOf(testing::Le(exact), testing::Ge(exact - 1e-12));
  };
  const Claims spiral = affine_operator(Matrix{{3, -4}, {4, 3}}).claims();
  EXPECT_THAT(spiral.lipschitz.value(), just_above(5));
  EXPECT_THAT(spiral.strongly_monotone.value(), just_below(3));
  EXPECT_THAT(spiral.cocoercive.value(), just_below(3.0 / 25));

  const Claims singular = affine_operator(Matrix{{1, 1}, {1, 1}}).claims();
  EXPECT_THAT(singular.cocoercive.value(), just_below(0.5));
  EXPECT_FALSE(singular.strongly_monotone);
}

TEST(Skew, IsLipschitzButNotCocoercive) {
  const Operator turn = skew(Matrix{{0, -2}, {2, 0}});
  EXPECT_TRUE(answers(turn, Oracle::resolvent, Vector{{5, 0}}, 1, Vector{{1, -2}}));
  EXPECT_NEAR(turn.claims().lipschitz.value(), 2, 1e-12);
  EXPECT_FALSE(turn.claims().cocoercive || turn.claims().strongly_monotone);
}

TEST(Operators, RefuseMatricesThatAreNotOfTheirKind) {
  // Its eigenvalues are both 1, and yet it is not monotone.
  EXPECT_REFUSED(affine_operator(Matrix{{1, 3}, {0, 1}}), "must be positive semidefinite");
  EXPECT_REFUSED(affine_operator(Matrix::Ones(2, 3)), "must be square; got 2×3");
  EXPECT_REFUSED(affine_operator(Matrix::Constant(1, 1, std::nan(""))), "matrix must be finite");
  EXPECT_REFUSED(affine_operator(Matrix::Ones(2, 2), Vector::Ones(3)), "dimensions must agree");
  EXPECT_REFUSED(skew(Matrix::Ones(2, 2)), "minus its transpose");
  EXPECT_REFUSED(skew(Matrix()), "must not be empty");
}

}  // namespace
}  // namespace firmly::detail
