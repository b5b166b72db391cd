#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/sets.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace firmly::detail {
namespace {

testing::AssertionResult projects(const Set& set, const Vector& x, const Vector& expected) {
  return answers(set, Oracle::project, x, 1, expected);
}

/// Finds by bisection the level at which Σ (xᵢ − level)₊ is the total.
Vector simplex_by_bisection(const Vector& x, double total) {
  long double high = x.maxCoeff();
  long double low = high - total;
  for (int i = 0; i < 80; ++i) {
    const long double level = (low + high) / 2;
    long double sum = 0;
    for (const double entry : x) sum += std::max(entry - level, 0.0L);
    (sum > total ? low : high) = level;
  }
  Vector nearest = x;
  for (double& entry : nearest) entry = static_cast<double>(std::max(entry - high, 0.0L));
  return nearest;
}

TEST(Box, ClampsToBoundsThatMayBeVectorsOrInfinite) {
  const Set set = box(Vector{{0, -infinity, -2}}, 1.0);
  EXPECT_EQ(set.dimension(), 3);
  EXPECT_TRUE(projects(set, Vector{{-5, -5, 5}}, Vector{{0, -5, 1}}));
  EXPECT_TRUE(projects(box(-1.0, 2.0), Vector{{-5, 0.5, 5}}, Vector{{-1, 0.5, 2}}));
  EXPECT_TRUE(set.contains(Vector{{0, -5, 1}}));
  EXPECT_FALSE(set.contains(Vector{{-1e-300, -5, 1}}));
  EXPECT_EQ(set.support(Vector{{3, 0, -2}}), 7);
  EXPECT_EQ(set.support(Vector{{0, -1, 0}}), infinity);
}

TEST(L2Ball, PullsAPointTowardsItsCentre) {
  const Set set = l2_ball(5, Vector{{1, 1}});
  EXPECT_TRUE(projects(set, Vector{{7, 9}}, Vector{{4, 5}}));
  EXPECT_TRUE(projects(set, Vector{{1, 1}}, Vector{{1, 1}}));
  EXPECT_TRUE(projects(l2_ball(0, 2.0), Vector{{7, 9}}, Vector{{2, 2}}));
  EXPECT_FALSE(set.contains(Vector{{4, 5 + 1e-11}}));
  EXPECT_DOUBLE_EQ(set.support(Vector{{3, -4}}), 24);
}

TEST(L2Ball, ProjectsAPointWhoseSquareOverflows) {
  EXPECT_THAT(answer(l2_ball(5), Oracle::project, Vector{{3e200, 4e200}}),
              testing::ElementsAre(testing::DoubleEq(3), testing::DoubleEq(4)));
}

TEST(Halfspace, MovesOnlyOutsidePointsAlongTheNormal) {
  const Set set = halfspace(Vector{{3, 4}}, 10);
  EXPECT_TRUE(projects(set, Vector{{5, 5}}, Vector{{2, 1}}));
  EXPECT_TRUE(projects(set, Vector{{-5, 5}}, Vector{{-5, 5}}));
  EXPECT_FALSE(set.contains(Vector{{2, 1 + 1e-11}}));
  EXPECT_DOUBLE_EQ(set.support(Vector{{6, 8}}), 20);
  EXPECT_EQ(set.support(Vector{{-3, -4}}), infinity);
  EXPECT_EQ(set.support(Vector{{4, 3}}), infinity);
}

TEST(Halfspace, ContainsItsProjectionOfAFarPointOnTheNormal) {
  SeededSource source(1);
  for (int trial = 0; trial < 200; ++trial) {
    const Vector normal = source.nonzero_vector(source.integer(1, 5));
    const Set set = halfspace(normal, source.real());
    EXPECT_TRUE(set.contains(answer(set, Oracle::project, 1e8 * normal))) << "trial " << trial;
  }
}

TEST(Simplex, AgreesWithBisectionOnTiedSortedAndShiftedPoints) {
  SeededSource source(2);
  for (int trial = 0; trial < 400; ++trial) {
    Vector x = source.real_vector(source.integer(1, 70)) * source.log_uniform(1e-8, 1e6);
    if (source.chance(0.3)) std::sort(x.data(), x.data() + x.size());
    if (source.chance(0.3)) x.array() += 1e8;
    const double total = source.positive();
    const Set set = simplex(total);
    EXPECT_TRUE(projects(set, x, simplex_by_bisection(x, total))) << "trial " << trial;
    EXPECT_TRUE(set.contains(answer(set, Oracle::project, x))) << "trial " << trial;
  }
}

TEST(Simplex, NeedsBothTheSumAndTheSigns) {
  EXPECT_FALSE(simplex(2).contains(Vector{{1, 1 + 1e-11}}));
  EXPECT_FALSE(simplex(2).contains(Vector{{3, -1}}));
  EXPECT_EQ(simplex(2).support(Vector{{-3, -1}}), -2);
}

TEST(Sets, ClaimToBeConesOnlyWhenTheyAre) {
  EXPECT_TRUE(box(0.0, infinity).claims().cone);
  EXPECT_FALSE(box(1.0, infinity).claims().cone);
  EXPECT_TRUE(halfspace(Vector{{1, 2}}).claims().cone);
  EXPECT_FALSE(halfspace(Vector{{1, 2}}, 1).claims().cone);
}

TEST(Sets, RefuseParametersThatLeaveNoSet) {
  EXPECT_REFUSED(box(2.0, 1.0), "got 2 and 1");
  EXPECT_REFUSED(box(infinity, infinity), "with a number between them");
  EXPECT_REFUSED(box(std::nan(""), 1.0), "lower ≤ upper");
  EXPECT_REFUSED(box(Vector::Zero(2), Vector::Ones(3)), "dimensions must agree; got 2 and 3");
  EXPECT_REFUSED(l2_ball(-1), "radius must not be negative");
  EXPECT_REFUSED(l2_ball(1, infinity), "centre must be finite");
  EXPECT_REFUSED(simplex(0), "total must be positive");
  EXPECT_REFUSED(halfspace(Vector::Zero(2)), "normal must not be zero");
  EXPECT_REFUSED(halfspace(Vector::Ones(2), infinity), "offset must be finite");
}

TEST(Sets, ProjectAsWorkedOutOnPaper) {
  struct Example {
    std::string_view set;
    Vector x;
    Vector projection;
    double support;  ///< At x.
  };
  const std::vector<Example> examples{
      {"nonnegative-orthant", Vector{{-1, 2}}, Vector{{0, 2}}, infinity},
      {"linf-ball(radius=2)", Vector{{-3, 1}}, Vector{{-2, 1}}, 8},
      {"point(location=[1, 2])", Vector{{3, -1}}, Vector{{1, 2}}, 1},
      {"hyperplane(normal=[3, 4], offset=25)", Vector{{-6, -8}}, Vector{{3, 4}}, -50},
      {"slab(normal=[0, 2], lower=2, upper=6)", Vector{{0, -5}}, Vector{{0, 1}}, -5},
      {"affine-set(matrix=[[1, 1, 0], [2, 2, 0], [0, 0, 1]], target=[2, 4, 3])", Vector{{5, 5, 1}},
       Vector{{1, 1, 3}}, 13},
      {"l1-ball(radius=3)", Vector{{3, -2, 0.5}}, Vector{{2, -1, 0}}, 9},
      {"capped-simplex(total=2, dimension=4)", Vector{{9, 1, 0.5, -4}}, Vector{{1, 0.75, 0.25, 0}}, 10},
      {"second-order-cone", Vector{{6, 8, 0}}, Vector{{3, 4, 5}}, infinity},
      {"second-order-cone", Vector{{3, 4, -5}}, Vector{{0, 0, 0}}, 0},
      {"psd-cone", Vector{{1, 4, 2, 1}}, Vector{{2, 2, 2, 2}}, infinity},
      {"psd-cone", Vector{{-1, 7, -7, -1}}, Vector{{0, 0, 0, 0}}, 0},
      {"exponential-cone", Vector{{1, 2, 0}}, Vector{{0, 1, 1}}, infinity},
      {"exponential-cone", Vector{{-1, -2, 3}}, Vector{{-1, 0, 3}}, infinity},
      {"exponential-cone", Vector{{1, 1, -2}}, Vector{{0, 0, 0}}, 0},
      {"monotone-cone", Vector{{1, 5, 3, 6}}, Vector{{1, 4, 4, 6}}, infinity},
      {"monotone-cone", Vector{{2, -1, -1}}, Vector{{0, 0, 0}}, 0},
      {"consensus(block=2, copies=2)", Vector{{1, 2, 3, 6}}, Vector{{2, 4, 2, 4}}, infinity},
      {"ellipsoid(matrix=[[0.25, 0], [0, 1]], centre=[1, 0])", Vector{{9, 0}}, Vector{{3, 0}}, 27},
      {"spectral-norm-ball(columns=3)", Vector{{0, 0, 3, 0.5, 0, 0}}, Vector{{0, 0, 1, 0.5, 0, 0}}, 3.5},
      {"polyhedron(matrix=[[1, 1], [-1, 0], [0, -1]], bound=[2, 0, 0])", Vector{{3, 2}}, Vector{{1.5, 0.5}},
       6},
      {"polyhedron(matrix=[[1, 1]])", Vector{{3, 1}}, Vector{{1, -1}}, infinity},
      {"convex-hull(points=[[0, 0], [2, 0], [0, 2], [1, 1]])", Vector{{3, 2}}, Vector{{1.5, 0.5}}, 6},
      {"sparse-set(count=2)", Vector{{2, -2, 1, -3}}, Vector{{2, 0, 0, -3}}, infinity},
      {"sphere(radius=10)", Vector{{3, 4}}, Vector{{6, 8}}, 50},
      {"sphere(centre=[0, 0])", Vector{{0, 0}}, Vector{{1, 0}}, 0},
  };
  for (const auto& [text, x, projection, support] : examples) {
    SCOPED_TRACE(text);
    const Set set(build(parse_recipe(text)));
    EXPECT_TRUE(projects(set, x, projection));
    EXPECT_TRUE(set.contains(projection));
    EXPECT_FALSE(set.contains(projection + 1e-7 * (x - projection)));
    EXPECT_THAT(set.support(x), testing::DoubleNear(support, 1e-12));
  }
}

TEST(Sets, ContainTheirProjectionsOfFarPointsThatLandNearTheOrigin) {
  SeededSource source(3);
  for (const Entry& entry : registry()) {
    if (entry.kind != Kind::set || entry.is_rule()) continue;
    for (Index trial = 0; trial < 40; ++trial) {
      const Index n = 1 + trial % 7;
      const Recipe recipe = draw_recipe(entry, source, n);
      const Set set(build(recipe));
      const Vector x = source.normal_vector(set.dimension().value_or(n));
      const Vector p = answer(set, Oracle::project, x);
      EXPECT_TRUE(set.contains(answer(set, Oracle::project, p + 1e8 * (x - p)))) << to_string(recipe);
    }
  }
}

TEST(CappedSimplex, AgreesWithBisection) {
  SeededSource source(4);
  for (int trial = 0; trial < 200; ++trial) {
    const Index n = source.integer(1, 30);
    const Vector x = source.real_vector(n) * (source.chance(0.5) ? 1 : source.log_uniform(1e-8, 1e6));
    const Vector cap = source.weights(n, false).array(n);
    const double total = source.uniform(0.01, 1) * cap.sum();
    const auto shifted = [&](double level) -> Vector { return (x.array() - level).max(0).min(cap.array()); };
    double low = x.minCoeff() - cap.maxCoeff();
    double high = x.maxCoeff();
    for (int i = 0; i < 80; ++i) (shifted((low + high) / 2).sum() > total ? low : high) = (low + high) / 2;
    EXPECT_TRUE(projects(capped_simplex(total, cap), x, shifted(high))) << "trial " << trial;
  }
}

TEST(ExponentialCone, FindsThePointOfTheBoundaryFromWhichANormalLeads) {
  SeededSource source(5);
  for (int trial = 0; trial < 1000; ++trial) {
    const double rho = source.normal() * source.log_uniform(0.01, 50);
    const Vector p = Vector{{rho, 1, std::exp(rho)}}.normalized() * source.log_uniform(1e-8, 1e8);
    const Vector normal = Vector{{1, 1 - rho, -std::exp(-rho)}}.normalized() * source.log_uniform(1e-8, 1e8);
    EXPECT_TRUE(projects(exponential_cone(), p + normal, p)) << "ρ = " << rho;
  }
}

TEST(Ellipsoid, FindsThePointOfTheBoundaryFromWhichANormalLeads) {
  SeededSource source(6);
  const Matrix matrix{{5, 2, 0}, {2, 1, 0.1}, {0, 0.1, 9}};
  for (int trial = 0; trial < 200; ++trial) {
    Vector p = source.normal_vector(3);
    p /= std::sqrt(p.dot(matrix * p));
    EXPECT_TRUE(projects(ellipsoid(matrix), p + source.log_uniform(1e-8, 1e7) * (matrix * p), p));
  }
}

TEST(Polyhedron, IsTheL1BallWhenGivenItsFacetsAsIsTheHullOfItsVertices) {
  constexpr Index n = 4;
  Matrix facets(1 << n, n);
  Matrix vertices = Matrix::Zero(2 * n, n);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < facets.rows(); ++i) facets(i, j) = ((i >> j) & 1) == 0 ? 1 : -1;
    vertices(j, j) = 2;
    vertices(n + j, j) = -2;
  }
  SeededSource source(7);
  for (const Set& set : {polyhedron(facets, 2.0), convex_hull(vertices)}) {
    for (int trial = 0; trial < 300; ++trial) {
      const Vector x = source.real_vector(n) * (source.chance(0.7) ? 1 : source.log_uniform(1e-8, 1e6));
      EXPECT_TRUE(projects(set, x, answer(l1_ball(2), Oracle::project, x)));
      EXPECT_NEAR(set.support(x), 2 * x.cwiseAbs().maxCoeff(), 1e-11 * x.norm());
    }
  }
}

TEST(SparseSet, KeepsTheEntriesThatAStableSortPutsFirst) {
  constexpr Index n = 40;
  Vector x(n);
  for (Index i = 0; i < n; ++i) x[i] = static_cast<double>(i * 7 % 9 - 4);
  std::vector<Index> order(n);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Index i) { return -std::abs(x[i]); });
  Vector kept = Vector::Zero(n);
  Index count = 0;
  for (const Index next : order) {
    EXPECT_TRUE(projects(sparse_set(count++), x, kept));
    kept[next] = x[next];
  }
}

TEST(Sets, NameTheRuleThatAParameterBreaks) {
  const std::vector<std::pair<std::string_view, std::string>> refusals{
      {"hyperplane(normal=[0, 0])", "hyperplane: normal must not be zero"},
      {"slab(normal=[1], lower=2)", "lower ≤ upper"},
      {"affine-set(matrix=[[1, 1], [2, 2]], target=1)", "must have a solution"},
      {"affine-set(matrix=[[0, 0]], target=1)", "row 1 reads 0 = 1"},
      {"affine-set(matrix=[[1, 1]], target=[1, 2])", "each of the 1 rows; got 2"},
      {"l1-ball(radius=-1)", "radius must not be negative"},
      {"linf-ball(radius=nan)", "radius must be finite"},
      {"point(location=inf)", "location must be finite"},
      {"capped-simplex(total=3, cap=[1, 1])", "at most the sum of the caps; got 3 and 2"},
      {"capped-simplex(total=3)", "give the dimension"},
      {"psd-cone(order=0)", "at least 1 × 1"},
      {"consensus(block=2)", "need the number of copies"},
      {"ellipsoid(matrix=[[1, 1], [0, 1]])", "must be symmetric"},
      {"ellipsoid(matrix=[[1, 2], [2, 1]])", "positive definite"},
      {"polyhedron(matrix=[[1, 1], [-1, 0], [0, -1]], bound=[-1, 0, 0])", "contradict one another"},
      {"convex-hull(points=[[inf]])", "points must be finite"},
      {"sphere(radius=0)", "radius must be positive"},
  };
  for (const auto& refusal : refusals) EXPECT_REFUSED(build(parse_recipe(refusal.first)), refusal.second);
  EXPECT_REFUSED(sparse_set(-1), "count must not be negative");
}

}  // namespace
}  // namespace firmly::detail
