#include <firmly/properties/constants/profile.hpp>
#include <firmly/properties/sampling/examiner.hpp>
#include <firmly/properties/verify_test.hpp>
#include <firmly/theory/catalogue.hpp>
#include <firmly/theory/linear_map.hpp>
#include <firmly/theory/map.hpp>

#include <gmock/gmock.h>

#include <cmath>

namespace firmly::testing {
namespace {

constexpr Index hundred = 100;

/// Q·diag(spectrum)·Qᵀ for a random Q, with one 2×2 block replaced by [[a, b], [−b, a]].
Matrix disguised(const Vector& spectrum, double a, double b) {
  Matrix matrix = spectrum.asDiagonal();
  matrix.topLeftCorner(2, 2) = Matrix{{a, b}, {-b, a}};
  detail::SeededSource source(5);
  for (int reflections = 0; reflections < 4; ++reflections) {
    const Vector normal = source.normal_vector(spectrum.size()).normalized();
    matrix -= 2 * normal * (normal.transpose() * matrix);
    matrix -= 2 * (matrix * normal) * normal.transpose();
  }
  return matrix;
}

/// Through the catalogue's optimised product, which takes only monotone matrices.
VectorOracle product_with(const Matrix& matrix) {
  return [shifted = affine_operator(matrix + Matrix::Identity(hundred, hundred))](ConstVectorRef x,
                                                                                  VectorRef out) {
    shifted.apply(x, out);
    out -= x;
  };
}

/// Eigenvalues in [1, 1.5] and 0.6 ± 1.8i: so μ = 0.6, L = √3.6 and β = 0.6/3.6.
Subject turning_operator() {
  return make_operator(
      {.dimension = hundred, .apply = product_with(disguised(Vector::LinSpaced(hundred, 1, 1.5), 0.6, 1.8))});
}

/// Eigenvalues in [0, 0.9] and −0.2 ± 0.6i, which lies on the circle of θ = ¾.
Subject averaged_map() {
  return make_map({.dimension = hundred,
                   .apply = product_with(disguised(Vector::LinSpaced(hundred, 0, 0.9), -0.2, 0.6))});
}

/// The gradient of √(1 + ‖x − c‖²), whose Lipschitz constant 1 is approached only near c.
Subject smooth_cone() {
  return make_function(
      {.dimension = hundred,
       .gradient = [centre = Vector(Vector::LinSpaced(hundred, -1, 2))](ConstVectorRef x) -> Vector {
         return (x - centre) / std::sqrt(1 + (x - centre).squaredNorm());
       }});
}

void expect_sharp(const Subject& subject, const std::string& law, std::optional<double> Claims::*claim,
                  double truth, double too_good) {
  for (const double constant : {truth, truth * too_good}) {
    Description description = subject.description();
    description.claims.*claim = constant;
    const auto properties = detail::properties_of(detail::target_of(subject.described_as(description)));
    const auto property = std::ranges::find(properties, law, &detail::Property::law);
    EXPECT_EQ(detail::finds_violation(*property, 1, 100, {}), constant != truth)
        << law << " with " << constant;
  }
}

TEST(Search, RefutesAConstantThatIsOnePercentTooGoodInDimension100) {
  expect_sharp(turning_operator(), "lipschitz", &Claims::lipschitz, std::sqrt(3.6), 0.99);
  expect_sharp(turning_operator(), "strong-monotonicity", &Claims::strongly_monotone, 0.6, 1.01);
  expect_sharp(turning_operator(), "cocoercivity", &Claims::cocoercive, 1.0 / 6, 1.01);
  expect_sharp(averaged_map(), "averagedness", &Claims::averaged, 0.75, 0.99);
  expect_sharp(smooth_cone(), "lipschitz", &Claims::smooth, 1, 0.99);
}

TEST(Search, WorksThroughTheResolventAlone) {
  const Vector slopes = Vector::LinSpaced(hundred, 0.5, 3);
  const auto lone =
      make_operator({.dimension = hundred, .resolvent = [slopes](ConstVectorRef x, double t) -> Vector {
                       return x.array() / (1 + t * slopes.array());
                     }});
  expect_sharp(lone, "strong-monotonicity", &Claims::strongly_monotone, 0.5, 1.01);
  expect_sharp(lone, "cocoercivity", &Claims::cocoercive, 1.0 / 3, 1.01);
}

TEST(Search, FindsTheNormBeyondTheDimensionOfAWholeJacobian) {
  const Vector scales = Vector::LinSpaced(300, 0, 2);
  const auto scale = [scales](ConstVectorRef x) -> Vector { return scales.cwiseProduct(x); };
  expect_sharp(make_linear_map({.dimension = 300, .apply = scale, .adjoint = scale}), "norm-bound",
               &Claims::norm, 2, 0.99);
}

Profile profile_of(const Subject& subject) {
  return detail::measure_profiles({detail::target_of(subject)}, {}).at(0);
}

TEST(Profile, ApproachesEachConstantFromTheSideThatSamplesCanProve) {
  const Profile profile = profile_of(turning_operator());
  const std::array truths{0.6, 1.0 / 6, std::sqrt(3.6)};
  ASSERT_EQ(profile.constants.size(), truths.size());
  for (std::size_t i = 0; i < truths.size(); ++i) {
    const Profile::Constant& constant = profile.constants[i];
    EXPECT_NEAR(constant.best, truths[i], 0.005 * truths[i]) << constant.name;
    EXPECT_EQ(constant.best <= truths[i], constant.is_upper_bound) << constant.name;
  }
  EXPECT_NEAR(profile_of(averaged_map()).constants.at(0).best, 0.75, 0.005);
}

TEST(Profile, TheGraphOfAQuarterTurnIsOnePointOnTheEdgeOfItsRegion) {
  const Profile profile = profile_of(skew(Matrix{{0, 2}, {-2, 0}}));
  EXPECT_THAT(profile.real, ::testing::ElementsAre(::testing::DoubleNear(0, 1e-6)));
  EXPECT_THAT(profile.imaginary, ::testing::ElementsAre(::testing::DoubleNear(2, 1e-6)));
  EXPECT_EQ(std::ranges::min(profile.region_real), 0);
  EXPECT_NEAR(std::ranges::max(profile.region_imaginary), 2, 1e-6);
}

TEST(Profile, AProjectionStaysInTheDiscOfFirmNonexpansiveness) {
  const Profile profile = profile_of(l2_ball());
  ASSERT_GT(profile.real.size(), 10);
  for (std::size_t i = 0; i < profile.real.size(); ++i)
    EXPECT_LE(std::hypot(profile.real[i] - 0.5, profile.imaginary[i]), 0.51);
  EXPECT_NEAR(std::ranges::max(profile.region_imaginary), 0.5, 1e-9);
}

}  // namespace
}  // namespace firmly::testing
