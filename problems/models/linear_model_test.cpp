#include <firmly/problems/models/bounded_fit.hpp>
#include <firmly/problems/models/centred_model.hpp>
#include <firmly/problems/models/fixtures_test.hpp>
#include <firmly/problems/models/model_data.hpp>
#include <firmly/problems/models/weighted_gram.hpp>
#include <firmly/theory/catalogue/source.hpp>

#include <gmock/gmock.h>

#include <fstream>
#include <numeric>

namespace firmly::detail {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

ProblemPtr model_of(const Matrix& matrix, const Vector& targets, const LinearModel& model) {
  return linear_model("model", "test", {matrix.sparseView(), targets}, model);
}

ProblemPtr model_from_text(const std::string& text, const ProblemOptions& options) {
  const std::string test = testing::UnitTest::GetInstance()->current_test_info()->name();
  const std::filesystem::path folder = std::filesystem::path(testing::TempDir()) / ("firmly-" + test);
  std::filesystem::create_directories(folder);
  std::ofstream(folder / "samples") << text;
  return load_problem(folder / "samples", options);
}

TEST(LinearModels, AcceptTheirClosedFormsFromXAlone) {
  for (const SolvedModel& solved : solved_models()) {
    const ProblemPtr problem = solved.problem();
    const Kkt kkt = problem->kkt({.x = solved.x});
    EXPECT_NEAR(kkt.objective, solved.value, 1e-14) << problem->name();
    EXPECT_LT(kkt.error(), 1e-13) << problem->name();
    EXPECT_LT(problem->kkt({solved.x, problem->multipliers_for(solved.x)}).error(), 1e-13) << problem->name();
    EXPECT_LT(problem->kkt({.x = solved.x.array() + 1e-8}).error(), 1e-6) << problem->name();
  }
}

TEST(LinearModels, RejectWrongPointsAndKeepTheDualBelowTheOptimum) {
  for (const SolvedModel& solved : solved_models()) {
    const ProblemPtr problem = solved.problem();
    for (Index j = 0; j < solved.x.size(); ++j) {
      for (const double change : {-1.0, -0.01, 0.01, 1.0}) {
        const Kkt kkt = problem->kkt({.x = solved.x + change * Vector::Unit(solved.x.size(), j)});
        EXPECT_GT(kkt.error(), 1e-4) << problem->name();
        EXPECT_LE(kkt.dual_objective, solved.value + 1e-12) << problem->name();
      }
    }
  }
}

TEST(LinearModels, RejectWrongMultipliersAndNaN) {
  for (const SolvedModel& solved : solved_models()) {
    const ProblemPtr problem = solved.problem();
    const Vector v = problem->multipliers_for(solved.x);
    const Vector unknown = Vector::Constant(solved.x.size(), std::nan(""));
    EXPECT_GT(problem->kkt({solved.x, v.array() + 0.1}).error(), 1e-4) << problem->name();
    EXPECT_TRUE(std::isinf(problem->kkt({solved.x, v * std::nan("")}).error())) << problem->name();
    EXPECT_TRUE(std::isinf(problem->kkt({.x = unknown}).error())) << problem->name();
  }
}

TEST(LinearModels, AreNotFooledByAHugeColumnOrANearlyRepeatedOne) {
  // Each point fits the first column, and is stationary to 1e-7 in the ∞-norm, yet misses 0.5 of the value.
  const Matrix huge{{1e7, 0}, {0, 1}};
  for (const LinearModel& model : {LinearModel{}, {.nonnegative = true}, {.l1 = 1e-3}, {.l2 = 1e-3}})
    EXPECT_GT(model_of(huge, Vector{{1, 1}}, model)->kkt({.x = Vector{{1e-7, 0}}}).error(), 0.49);
  const Matrix repeated{{1, 1}, {0, 1e-7}};
  EXPECT_GT(model_of(repeated, Vector{{1, 1}}, {})->kkt({.x = Vector{{1, 0}}}).error(), 0.49);
}

TEST(LinearModels, ScaleTheResidualOfALassoIntoTheDualDomain) {
  // At 0 the gradient is (−3, −½), so v = −b/3, whose dual value is (5/18)‖b‖².
  const Kkt kkt = model_of(Matrix{{1, 0}, {0, 2}}, Vector{{3, 0.25}}, {.l1 = 1})->kkt({.x = Vector::Zero(2)});
  EXPECT_DOUBLE_EQ(kkt.dual_objective, 5.0 / 18 * 9.0625);
  EXPECT_DOUBLE_EQ(kkt.dual.relative(), 2.0 / (1 + 3));
}

TEST(LinearModels, AcceptOnlyTrueCertificates) {
  const Matrix twice{{1}, {2}};
  const LinearModel margins{.loss = Loss::margin, .l2 = 1};
  const LinearModel equations{.loss = Loss::equality, .l1 = 1};
  const Certificate ray{.ray = Vector{{-2, 1}}};
  EXPECT_TRUE(model_of(twice, Vector{{1, -1}}, margins)->is_refuted_by(ray, 1e-6));
  EXPECT_FALSE(model_of(twice, Vector{{1, 1}}, margins)->is_refuted_by(ray, 1e-6));
  EXPECT_FALSE(model_of(Matrix{{1, 1e-12}, {2, 0}}, Vector{{1, -1}}, margins)->is_refuted_by(ray, 1e-6));
  EXPECT_FALSE(model_of(twice, Vector{{1, -1}}, margins)->is_refuted_by({.ray = Vector::Zero(2)}, 1e-6));
  EXPECT_TRUE(model_of(twice, Vector{{1, 1}}, equations)->is_refuted_by(ray, 1e-6));
  EXPECT_FALSE(model_of(twice, Vector{{1, 2}}, equations)->is_refuted_by(ray, 1e-6));
}

TEST(LinearModels, LetNoLargeEntryExcuseAFalseCertificate) {
  const LinearModel margins{.loss = Loss::margin, .l2 = 1};
  EXPECT_FALSE(model_of(Matrix{{1e9}, {1}, {-1}}, Vector{{1, 1, -1}}, margins)
                   ->is_refuted_by({.ray = Vector{{0, -1, 1}}}, 1e-6));
  EXPECT_FALSE(model_of(Matrix{{1e9, 1e9}, {1, 2}}, Vector{{0, 1}}, {.loss = Loss::equality, .l1 = 1})
                   ->is_refuted_by({.ray = Vector{{0, -1}}}, 1e-6));
  EXPECT_FALSE(model_of(Matrix{{1e13}, {1e13 + 1}}, Vector{{-1, 1}},
                        {.loss = Loss::margin, .l2 = 1, .intercept = true})
                   ->is_refuted_by({.ray = Vector{{1, -1}}}, 1e-6));
}

TEST(LinearModels, CleanARayThatIsNearlyACertificate) {
  const ProblemPtr problem =
      model_of(Matrix{{1, 0}, {2, 0}, {1, 1}}, Vector{{1, -1, 1}}, {.loss = Loss::margin, .l2 = 1});
  EXPECT_TRUE(problem->is_refuted_by({.ray = Vector{{-2, 1 + 1e-9, -1e-9}}}, 1e-6));
}

TEST(LinearModels, JudgeEachEquationByItsOwnTarget) {
  const ProblemPtr problem =
      model_of(Matrix{{1e7, 0}, {0, 1}, {0, 1}}, Vector{{1e7, 1, 2}}, {.loss = Loss::equality, .l1 = 1});
  const Residual primal = problem->kkt({.x = Vector{{1, 0}}}).primal;
  EXPECT_DOUBLE_EQ(primal.norm, 2);
  EXPECT_DOUBLE_EQ(primal.relative(), 2.0 / 3);
}

TEST(CentredModel, MovesOnlyFullColumnsFarFromZero) {
  const Matrix matrix{{100, 100, 1}, {102, 0, 2}};
  EXPECT_EQ(centred_model_of(*model_of(matrix, Vector{{1, 2}}, {})), nullptr);
  const ProblemPtr problem = model_of(matrix, Vector{{1, 2}}, {.intercept = true});
  const CentredModel* centred = centred_model_of(*problem);
  ASSERT_NE(centred, nullptr);
  EXPECT_EQ(Matrix(centred->data.matrix), (Matrix{{-1, 100, 1, 1}, {1, 0, 2, 1}}));
  EXPECT_EQ(centred->to_original(Vector::Ones(4)), (Vector{{1, 1, 1, -100}}));
}

TEST(ModelClasses, NameTheirDefaults) {
  const std::string text = "3 1:1\n0.25 2:2\n";
  EXPECT_EQ(model_from_text(text, {.name = "lasso"})->name(), "lasso(samples, λ=0.3)");
  EXPECT_EQ(model_from_text(text, {.name = "consensus"})->name(), "consensus(samples, λ=0.3, agents=2)");
  EXPECT_EQ(model_from_text(text, {.name = "svm", .intercept = true})->name(),
            "svm(samples, C=1, intercept)");
}

TEST(ModelClasses, TakeTheSmallerLabelAsMinusOne) {
  const ProblemPtr problem = model_from_text("4 1:1\n2 1:-1\n", {.name = "max-margin"});
  EXPECT_LT(problem->kkt({.x = Vector{{1}}}).error(), 1e-15);
}

TEST(ModelClasses, RefuseBadLabelsAndParameters) {
  const auto refuses = [](const std::string& text, const ProblemOptions& options, const char* words) {
    EXPECT_THAT([&] { model_from_text(text, options); },
                ThrowsMessage<std::invalid_argument>(HasSubstr(words)));
  };
  const std::string two = "1 1:1\n2 1:2\n";
  refuses(two + "3 1:1\n", {.name = "svm"}, "include 1, 2 and 3");
  refuses("1 1:1\n1 1:2\n", {.name = "logistic"}, "every label is 1");
  for (const double lambda : {0.0, -1.0, std::nan("")})
    refuses(two, {.name = "lasso", .lambda = lambda}, "λ > 0");
  refuses(two, {.name = "ridge", .lambda = -1}, "λ ≥ 0");
  refuses(two, {.name = "svm", .parameters = {{"C", {0.0}}}}, "C > 0");
  refuses(two, {.name = "group-lasso", .parameters = {{"group-size", {1.5}}}}, "whole number");
  refuses(two, {.name = "consensus", .parameters = {{"agents", {3.0}}}}, "from 1 to 2 agents");
  refuses(two, {.name = "laso"}, "did you mean lasso?");
}

TEST(ModelClasses, AreGeneratedFromTheirSeedAlone) {
  for (const SolvedModel& solved : solved_models()) {
    const auto samples = [&](std::uint64_t seed) {
      return Matrix(model_data_of(*generate_problem(solved.kind, {.size = 30}, seed))->matrix);
    };
    EXPECT_EQ(samples(1), samples(1));
    EXPECT_NE(samples(1), samples(2));
    EXPECT_EQ(generate_problem(solved.kind, {.size = 1}, 1)->dimension(), 1);
  }
}

TEST(BoundedFit, StopsAtTheBoundsThatBind) {
  // Free, the fit is (3, −1). With z₂ ≥ 0 it is (2.5, 0).
  const SparseMatrix matrix = Matrix{{1, 0}, {1, 1}}.sparseView();
  const BoundedFit fit{Vector{{-3, -2}}, Vector::Zero(2), Vector::Constant(2, 9), 20};
  EXPECT_LT((fit_within_bounds(matrix, fit).z - Vector{{2.5, 0}}).norm(), 1e-14);
}

TEST(WeightedGram, AgreesWithTheDenseProduct) {
  SeededSource source(1);
  for (const double density : {0.1, 1.0}) {
    Matrix matrix = source.normal_matrix(2000, 21);
    for (double& entry : matrix.reshaped()) entry = source.chance(density) ? entry : 0;
    const Vector weights = source.normal_vector(2000).cwiseMax(-0.5).array() + 0.5;
    std::vector<Index> columns(20);
    std::iota(columns.begin(), columns.end(), 1);
    const Matrix found = weighted_gram(matrix.sparseView(), columns, weights);
    for (Index j = 0; j < 20; ++j) {
      for (Index i = 0; i < 20; ++i)
        EXPECT_NEAR(found(i, j), matrix.col(i + 1).dot(weights.cwiseProduct(matrix.col(j + 1))), 1e-10);
    }
  }
}

}  // namespace
}  // namespace firmly::detail
