// A linear model is planted by one more sample, whose row balances Aᵀv + u = 0 for a chosen u ∈ ∂f(x).

#include <firmly/problems/linear_model.hpp>
#include <firmly/properties/problems/planted_problem.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/function_rules.hpp>
#include <firmly/theory/sets.hpp>
#include <firmly/theory/structure.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

/// The samples at the solution.
struct PlantedSamples {
  Matrix features;
  Vector targets;
  Vector multipliers;
};

ReferenceTerm reference_penalty(const LinearModel& model, Index n) {
  ReferenceTerm f{.slope = (model.l1 + model.group) * std::sqrt(static_cast<double>(n))};
  if (model.l1 > 0) f.function = model.l2 > 0 ? elastic_net(model.l1, model.l2) : l1_norm(model.l1);
  if (model.l1 == 0 && model.l2 > 0) f.function = squared_l2_norm(model.l2);
  if (model.group > 0) f.function = group_l2_norm(static_cast<double>(model.group_size), model.group);
  if (model.intercept) f.function = separable_sum({f.function, zero_function()}, {n, 1});
  Vector lower = Vector::Constant(n + (model.intercept ? 1 : 0), -infinity);
  lower.head(n).setZero();
  if (model.nonnegative) f.domain = box(lower, infinity);
  return f;
}

ReferenceTerm reference_loss(const LinearModel& model, const Vector& b) {
  if (model.loss == Loss::squares) return {.function = translated(squared_l2_norm(), b), .slope = b.norm()};
  if (model.loss == Loss::logistic) return {.function = logistic(b), .slope = b.norm()};
  if (model.loss == Loss::hinge)
    return {.function = scaled(hinge(b), model.cost), .slope = model.cost * b.norm()};
  if (model.loss == Loss::equality) return {.domain = point(b)};
  Vector lower = b;
  Vector upper = b;
  for (Index i = 0; i < b.size(); ++i) (b[i] > 0 ? upper : lower)[i] *= infinity;
  return {.domain = box(lower, upper)};
}

/// Sets the last row. Under an intercept each sample also gets its mirror image, so that Σv = 0.
void balance_samples(PlantedSamples& samples, const Vector& subgradient, bool mirrored) {
  const Index m = samples.features.rows();
  samples.features.row(m - 1).setZero();
  const Vector pull = samples.features.transpose() * samples.multipliers;
  samples.features.row(m - 1) = (subgradient / (mirrored ? 2 : 1) + pull) / -samples.multipliers[m - 1];
  if (!mirrored) return;
  samples.features.conservativeResize(2 * m, Eigen::NoChange);
  samples.features.bottomRows(m) = -samples.features.topRows(m);
  for (Vector* entries : {&samples.targets, &samples.multipliers}) {
    *entries = repeated_to(*entries, 2 * m);
    entries->tail(m) *= -1;
  }
}

/// A margin of 1 + ε is a margin of 1 on the row divided by 1 + ε.
MovedProblem model_with_moved_bounds(const std::string& kind, const LinearModel& model,
                                     PlantedSamples samples, const Vector& shift) {
  if (model.loss == Loss::equality) samples.targets += shift;
  for (Index i = 0; model.loss == Loss::margin && i < shift.size(); ++i) {
    const double margin = 1 + samples.targets[i] * shift[i];
    if (margin < 0.5 || model.intercept) return {};
    samples.features.row(i) /= margin;
    samples.multipliers[i] *= margin;
  }
  return {linear_model(kind, "moved", {as_sparse(samples.features), samples.targets}, model),
          samples.multipliers};
}

PlantedProblem planted_model(std::string_view kind, const LinearModel& model, const PlantedSamples& samples,
                             const Vector& x, double intercept) {
  const Index n = x.size();
  PlantedProblem planted{
      .problem = linear_model(kind, "planted", {as_sparse(samples.features), samples.targets}, model),
      .f = reference_penalty(model, n),
      .g = reference_loss(model, samples.targets),
      .a = Matrix::Ones(samples.targets.size(), n + (model.intercept ? 1 : 0)),
      .v = samples.multipliers,
      .offset = samples.targets.norm(),
      .has_inexact_dual = model.l1 + model.l2 + model.group == 0,
      .searches_for_multipliers = model.loss != Loss::squares && model.loss != Loss::logistic};
  planted.a.leftCols(n) = samples.features;
  planted.x = Vector::Constant(planted.a.cols(), intercept);
  planted.x.head(n) = x;
  if (model.l1 + model.group > 0) planted.dual_radius = model.l1 + model.group;
  planted.with_moved_bounds = [name = std::string(kind), model, samples](const Vector& shift) {
    return model_with_moved_bounds(name, model, samples, shift);
  };
  return planted;
}

bool plants_an_intercept(std::string_view kind, const ProblemSeeds& seeds) {
  return seeds.has_option() && find_problem_class(kind).has_setting("intercept");
}

LinearModel regression_model(std::string_view kind, const ProblemSeeds& seeds) {
  LinearModel model{.nonnegative = kind == "nonnegative-least-squares",
                    .intercept = plants_an_intercept(kind, seeds)};
  if (kind == "lasso" || kind == "elastic-net" || kind == "consensus") model.l1 = seeds.weight;
  if (kind == "ridge") model.l2 = seeds.weight;
  if (kind == "elastic-net") model.l2 = 0.5;
  if (kind == "consensus") model.agents = 2;
  if (kind == "group-lasso") {
    model.group = seeds.weight;
    model.group_size = 2;
  }
  if (kind == "basis-pursuit") {
    model.loss = Loss::equality;
    model.l1 = 1;
  }
  return model;
}

/// The margin b⟨a, x⟩ of a sample, and its −bv for a cost of 1.
struct MarginPoint {
  double margin, pressure;
};

/// The seed runs along the graph of the loss. A sample is on the wrong side if its margin is negative.
MarginPoint margin_point(Loss loss, double seed, bool may_be_wrong) {
  const double lowest = loss == Loss::logistic ? 0 : -2;
  if (!may_be_wrong) seed = std::max(seed, lowest);
  if (loss == Loss::logistic) return {seed, 1 / (1 + std::exp(seed))};
  const double pressure = std::clamp(-seed, 0.0, loss == Loss::hinge ? 1 : infinity);
  return {1 + (seed + pressure), pressure};
}

/// Moves each row along x to its margin. The last sample has the margin 1.
PlantedSamples samples_at_margins(Loss loss, const ProblemSeeds& seeds, const Vector& x, bool may_be_wrong) {
  const Index m = seeds.matrix.rows();
  PlantedSamples samples{Matrix::Zero(m + 1, x.size()), Vector(m + 1), Vector(m + 1)};
  samples.features.topRows(m) = seeds.matrix;
  const double last_seed = loss == Loss::logistic ? 1 : -0.5;
  for (Index i = 0; i <= m; ++i) {
    const MarginPoint at = margin_point(loss, i < m ? seeds.of_rows[i] : last_seed, may_be_wrong);
    const double label = i % 2 == 0 ? 1 : -1;
    samples.features.row(i) += (label * at.margin - samples.features.row(i).dot(x)) / x.squaredNorm() * x;
    samples.targets[i] = label;
    samples.multipliers[i] = -label * at.pressure;
  }
  return samples;
}

}  // namespace

/// The solution is the seed, shrunk by the penalty without its squares. The multipliers are the misfit.
PlantedProblem plant_regression(std::string_view kind, const ProblemSeeds& seeds) {
  const LinearModel model = regression_model(kind, seeds);
  const Vector& z = seeds.of_columns;
  const Index m = seeds.matrix.rows();
  Vector kink = z.cwiseMax(model.nonnegative ? -infinity : -model.l1).cwiseMin(model.l1);
  if (model.group > 0) group_l2_norm(2.0, model.group).conjugate_prox(z, 1, kink);
  const Vector x = z - kink;

  PlantedSamples samples{Matrix(m + 1, z.size()), Vector::Zero(m + 1), Vector::Ones(m + 1)};
  samples.features.topRows(m) = seeds.matrix;
  samples.multipliers.head(m) = seeds.of_rows;
  balance_samples(samples, kink + model.l2 * x, model.intercept);
  const double intercept = model.intercept ? seeds.weight : 0;
  samples.targets = samples.features * x;
  samples.targets.array() += intercept;
  if (model.loss == Loss::squares) samples.targets -= samples.multipliers;
  return planted_model(kind, model, samples, x, intercept);
}

/// The balancing row has its margin only if ⟨u, x⟩ = −⟨v, Ax⟩, which sets λ, or C, or the size of v.
PlantedProblem plant_classifier(std::string_view kind, const ProblemSeeds& seeds) {
  LinearModel model{.loss = Loss::margin, .l2 = 1, .intercept = plants_an_intercept(kind, seeds)};
  if (kind != "max-margin") model.loss = kind == "svm" ? Loss::hinge : Loss::logistic;
  Vector z = seeds.of_columns;
  if (z.lpNorm<Eigen::Infinity>() < 1e-100) z[0] = 1;
  z *= 2 / z.lpNorm<Eigen::Infinity>();
  const Vector signs = z.cwiseMax(-1).cwiseMin(1);
  const Vector x = seeds.weight * (model.loss == Loss::logistic ? Vector(z - signs) : z);

  PlantedSamples samples = samples_at_margins(model.loss, seeds, x, true);
  const auto work = [&] {
    return -samples.multipliers.dot(samples.features * x) * (model.intercept ? 2 : 1);
  };
  if (work() < 0.25) samples = samples_at_margins(model.loss, seeds, x, false);
  if (model.loss == Loss::logistic) {
    model.l2 = 0;
    model.l1 = work() / x.lpNorm<1>();
  } else {
    model.cost = x.squaredNorm() / work();
    samples.multipliers *= model.cost;
  }
  balance_samples(samples, model.l1 * signs + model.l2 * x, model.intercept);
  const double intercept = model.intercept ? 0.5 : 0;
  for (Index j = 0; j < x.size(); ++j) samples.features.col(j).array() -= intercept * x[j] / x.squaredNorm();
  PlantedProblem planted = planted_model(kind, model, samples, x, intercept);
  // A margin has the rounding of the seed row that was moved, or that of Aᵀv over the last multiplier.
  const double last = std::abs(samples.multipliers[seeds.matrix.rows()]);
  planted.offset += x.norm() * (seeds.matrix.norm() + planted.a.norm() * planted.v.norm() / last);
  return planted;
}

}  // namespace firmly::detail
