#include <firmly/benchmarks/method_steps.hpp>
#include <firmly/theory/function.hpp>

#include <gmock/gmock.h>

namespace firmly::detail {
namespace {

/// The defaults, and then each option in turn.
std::vector<Settings> variants_of(const Method& method, const Splitting& splitting) {
  std::vector<Settings> variants(1);
  const auto encoding = instantiate(method, splitting);
  for (const Tunable& tunable : encoding->tunables()) {
    if (tunable.range == Tunable::Range::off_or_on) variants.push_back({.given = {{tunable.name, 1}}});
  }
  return variants;
}

void expect_no_allocation(const Method& method, const Splitting& splitting, const Vector& x) {
  for (const Settings& settings : variants_of(method, splitting)) {
    for (const bool in_metric : {false, true}) {
      const auto encoding = instantiate(method, splitting, settings);
      EXPECT_EQ(allocations_per_iteration(*encoding, x, {.iterations = 40, .in_metric = in_metric}), 0)
          << method.name << " with " << testing::PrintToString(settings.given);
    }
  }
}

/// With and without the optional parts.
void expect_no_allocation(const Method& method, Index n, const std::vector<Recipe>& preferred) {
  SeededSource source(1);
  const Vector x = uniform_entries(source, n, -2, 2);
  Splitting splitting = closed_form_splitting(method, n, source, preferred);
  expect_no_allocation(method, splitting, x);
  const auto is_optional = [&](const Part& part) { return !method.role(part.name)->is_required(); };
  if (std::erase_if(splitting.parts, is_optional) > 0) expect_no_allocation(method, splitting, x);
}

void expect_no_method_to_allocate(Index n, const std::vector<Recipe>& preferred = {}) {
  for (const Method& method : methods()) expect_no_allocation(method, n, preferred);
}

/// Tridiagonal with 3 on the diagonal, so positive definite for neighbours of size at most 1.
Recipe banded(const std::string& entry, Index n, double above = -1) {
  Matrix matrix = 3 * Matrix::Identity(n, n);
  for (Index i = 1; i < n; ++i) {
    matrix(i, i - 1) = -1;
    matrix(i - 1, i) = above;
  }
  return {.entry = entry, .parameters = {{"matrix", matrix}}};
}

TEST(MethodSteps, DoNotAllocateOnTheBenchmarksOwnProblems) { expect_no_method_to_allocate(200); }

TEST(MethodSteps, DoNotAllocateWithADenseFactorisation) {
  expect_no_method_to_allocate(20, {banded("quadratic", 20), banded("dense-matrix", 20)});
}

TEST(MethodSteps, DoNotAllocateWithAnUnsymmetricFactorisation) {
  expect_no_method_to_allocate(20, {banded("affine-operator", 20, 1)});
}

TEST(MethodSteps, DoNotAllocateWithASparseFactorisation) {
  constexpr Index n = 100;
  Recipe misfit = banded("least-squares", n);
  misfit.parameters.emplace_back("target", Vector(Vector::Constant(n, 0.1)));
  misfit.parameters.emplace_back("sparse", 1.0);
  // This prox factorises anew for each new step, and under smooth constraints the step is searched for.
  const Recipe without_prox{.entry = "sum", .parts = {misfit}};
  for (const Method& method : methods()) {
    const bool searches = method.goal == Goal::smooth_constraints;
    expect_no_allocation(method, n, {searches ? without_prox : misfit, banded("sparse-matrix", n)});
  }
}

TEST(MethodSteps, DoNotAllocateWithAnInnerDescentByTheProx) {
  expect_no_method_to_allocate(20, {parse_recipe("elastic-net(l1=0.1)")});
}

TEST(MethodSteps, DoNotAllocateWithAnInnerDescentByTheGradient) {
  const Recipe smooth{.entry = "sum",
                      .parts = {Recipe{.entry = "huber"}, Recipe{.entry = "squared-l2-norm"}}};
  expect_no_method_to_allocate(20, {smooth});
}

TEST(MethodSteps, ShowAnOracleThatAllocates) {
  const auto by_a_copy = [](ConstVectorRef x, double step, VectorRef out) { out = Vector(x / (1 + step)); };
  const Function wasteful = make_function({.prox = by_a_copy});
  const auto method = instantiate(find_method("douglas-rachford"), {3, {{"A", wasteful}, {"B", wasteful}}});
  EXPECT_EQ(allocations_per_iteration(*method, Vector::Ones(3), {.iterations = 9}), 2);
  EXPECT_THROW(allocations_per_iteration(*method, Vector::Ones(3), {.iterations = 1}), std::runtime_error);
}

}  // namespace
}  // namespace firmly::detail
