#include <firmly/problems/models/logistic_prox.hpp>
#include <firmly/problems/models/model_data.hpp>
#include <firmly/problems/models/weighted_gram.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/entrywise.hpp>
#include <firmly/theory/function_rules.hpp>
#include <firmly/theory/linear_algebra/step_cache.hpp>
#include <firmly/theory/linear_maps.hpp>
#include <firmly/theory/sets.hpp>
#include <firmly/theory/structure.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

/// For any u > 0, λmax(G) ≤ max (|G|u)ᵢ/uᵢ. Where G ≥ 0, as for counts and indicators, a few power steps make
/// that tight, at a small part of the cost of the eigenvalues.
SpectrumBounds gram_spectrum(const Matrix& gram) {
  if (gram.rows() <= 64 || gram.minCoeff() < 0) return spectrum_bounds(gram);
  Vector u = Vector::Ones(gram.rows());
  for (int step = 0; step < 30; ++step) {
    const Vector image = gram * u;
    const double highest = image.cwiseQuotient(u).maxCoeff() * (1 + 1e-12);
    if (highest * u.squaredNorm() <= 1.01 * u.dot(image)) return {0, highest};
    u = (image / highest).cwiseMax(1e-100);
  }
  return spectrum_bounds(gram);
}

/// Σ l1ⱼ|xⱼ| + (l2ⱼ/2)xⱼ², subject to x ≥ lower.
Function diagonal_penalty(const Vector& l1, const Vector& l2, const Vector& lower) {
  FunctionSpec spec{.name = "penalty", .dimension = l1.size()};
  spec.value = [l1, l2, lower](ConstVectorRef x) {
    double sum = 0;
    for (Index j = 0; j < x.size(); ++j)
      sum += x[j] < lower[j] ? infinity : l1[j] * std::abs(x[j]) + l2[j] / 2 * x[j] * x[j];
    return sum;
  };
  const auto on_range = [l1, l2, lower](Oracle oracle, Index first, std::span<const double> x, double step,
                                        std::span<double> out) {
    for (std::size_t i = 0; i < x.size(); ++i) {
      const Index j = first + static_cast<Index>(i);
      out[i] = oracle == Oracle::prox
                   ? std::max((x[i] - std::clamp(x[i], -step * l1[j], step * l1[j])) / (1 + step * l2[j]),
                              lower[j])
                   : (x[i] == 0 ? 0 : std::copysign(l1[j], x[i])) + l2[j] * x[i];
    }
  };
  const auto entrywise = [&] { return Function(with_ranges(make_function(std::move(spec)), {on_range})); };
  spec.prox = [on_range](ConstVectorRef x, double step, VectorRef out) {
    on_range(Oracle::prox, 0, as_span(x), step, as_output_span(out));
  };
  if (l2.minCoeff() > 0) spec.claims.strongly_convex = l2.minCoeff();
  if (lower.maxCoeff() == 0) return entrywise();
  const auto slope = [on_range](ConstVectorRef x, VectorRef out) {
    on_range(Oracle::subgradient, 0, as_span(x), 0, as_output_span(out));
  };
  if (l1.maxCoeff() > 0) {
    spec.subgradient = slope;
    return entrywise();
  }
  spec.gradient = slope;
  spec.claims.smooth = l2.maxCoeff();
  return Function(with_matrix(entrywise(), [l2](Index) { return sparse_diagonal(l2); }));
}

/// The model in the variables z of x = Sz, where S is diagonal and AS has columns of unit length. The columns
/// of a group share one scale. Other columns that are empty are left out, as long as one remains.
class ScaledModel {
 public:
  explicit ScaledModel(const ModelData& data) : data_(data), model_(data.model) {
    const Index width = model_.group > 0 ? model_.group_size : 1;
    Vector squares(data.unknowns());
    for (Index j = 0; j < squares.size(); ++j) squares[j] = data.matrix.col(j).squaredNorm();
    squares = model_.share.totals(std::move(squares));
    std::vector<double> scales;
    for (Index first = 0; first < data.unknowns();) {
      const Index end = first < data.features() ? std::min(first + width, data.features()) : first + 1;
      double square = 0;
      for (Index j = first; j < end; ++j) square = std::max(square, squares[j]);
      const bool is_kept = square > 0 || model_.group > 0 || (end == data.unknowns() && columns_.empty());
      if (first < data.features()) square += model_.l2;
      for (; first < end; ++first) {
        if (!is_kept) continue;
        columns_.push_back(first);
        scales.push_back(square > 0 ? 1 / std::sqrt(square) : 1);
      }
    }
    n_ = std::ssize(columns_);
    scales_ = Eigen::Map<const Vector>(scales.data(), n_);
  }

  /// The loss of the rows of each agent of this process, and on the first process the penalty.
  Formulation as_sum(Index agents) const {
    Splitting splitting{.dimension = n_, .curvature = support_curvature() / static_cast<double>(agents)};
    const RowShare& share = model_.share;
    const auto top = [&](Index agent) { return RowShare::first_row(agent, agents, data_.all_rows()); };
    const Index first = share.first_agent(agents);
    for (Index k = first; k < share.end_agent(agents); ++k)
      splitting.parts.push_back({"", smooth_loss(top(k) - top(first), top(k + 1) - top(k))});
    if (share.process == 0 && (model_.nonnegative || model_.l1 + model_.l2 + model_.group > 0))
      add_penalty(splitting);
    return {std::move(splitting), recovery({})};
  }

  Formulation as_composition() const {
    Splitting splitting{.dimension = n_, .curvature = multiplier_scale()};
    add_penalty(splitting);
    splitting.parts.push_back({"A", sparse_matrix(scaled_rows(0, data_.rows()))});
    splitting.parts.push_back({"g", loss_on_image()});
    return {std::move(splitting), recovery(Vector::Ones(data_.rows()))};
  }

  /// The margins become −bᵢ⟨aᵢ, x⟩ ≤ −1.
  Formulation with_constraints() const {
    const bool has_margins = model_.loss == Loss::margin;
    const Vector signs = has_margins ? Vector(-data_.targets) : Vector(Vector::Ones(data_.rows()));
    SparseMatrix matrix = scaled_rows(0, data_.rows());
    for (Index at = 0; at < matrix.nonZeros(); ++at)
      matrix.valuePtr()[at] *= signs[matrix.innerIndexPtr()[at]];
    Splitting splitting{.dimension = n_,
                        .curvature = multiplier_scale(),
                        .goal = Goal::linear_constraints,
                        .target = signs.cwiseProduct(data_.targets),
                        .inequalities = has_margins ? data_.rows() : 0};
    add_penalty(splitting);
    splitting.parts.push_back({"A", sparse_matrix(matrix)});
    return {std::move(splitting), recovery(signs)};
  }

 private:
  Recovery recovery(const Vector& signs) const {
    return [columns = columns_, scales = scales_, n = data_.unknowns(), signs](const Candidate& point) {
      Candidate own{.x = Vector::Zero(n)};
      for (Index k = 0; k < scales.size(); ++k) own.x[columns[k]] = scales[k] * point.x[k];
      if (point.multipliers.size() == signs.size()) own.multipliers = signs.cwiseProduct(point.multipliers);
      return own;
    };
  }

  SparseMatrix scaled_rows(Index top, Index count) const {
    SparseMatrix rows(count, n_);
    rows.reserve(count == data_.rows() ? data_.matrix.nonZeros() : 0);
    for (Index k = 0; k < n_; ++k) {
      rows.startVec(k);
      for (SparseMatrix::InnerIterator entry(data_.matrix, columns_[k]); entry; ++entry) {
        if (entry.row() >= top && entry.row() < top + count)
          rows.insertBack(entry.row() - top, k) = scales_[k] * entry.value();
      }
    }
    rows.finalize();
    return rows;
  }

  void add_penalty(Splitting& splitting) const {
    Vector penalised = scales_;
    Vector lower = Vector::Constant(n_, -infinity);
    if (model_.intercept) penalised[n_ - 1] = 0;
    if (model_.nonnegative) lower.head(n_ - (model_.intercept ? 1 : 0)).setZero();
    const Vector l1 = model_.l1 * penalised;
    const Vector l2 = model_.l2 * penalised.cwiseAbs2();
    const auto add = [&](const Subject& term) { splitting.parts.push_back({"", term}); };
    if (model_.group > 0) {
      add(group_penalty(penalised));
      if (model_.l2 > 0) add(diagonal_penalty(l1, l2, lower));
    } else if (model_.l2 > 0 || (model_.nonnegative && model_.l1 > 0)) {
      add(diagonal_penalty(l1, l2, lower));
    } else if (model_.nonnegative) {
      add(box(lower, infinity));
    } else {
      add(model_.l1 > 0 ? l1_norm(l1) : zero_function());
    }
  }

  Function group_penalty(const Vector& penalised) const {
    const Index features = data_.features();
    const Index groups = (features + model_.group_size - 1) / model_.group_size;
    Vector sizes = Vector::Ones(groups + n_ - features);
    Vector weights = Vector::Zero(sizes.size());
    for (Index k = 0; k < groups; ++k) {
      sizes[k] = static_cast<double>(std::min(model_.group_size, features - k * model_.group_size));
      weights[k] = model_.group * penalised[k * model_.group_size];
    }
    return group_l2_norm(sizes, weights);
  }

  Subject loss_on_image() const {
    const Vector& b = data_.targets;
    if (model_.loss == Loss::squares) return translated(squared_l2_norm(), b);
    if (model_.loss == Loss::logistic) return logistic(b);
    if (model_.loss == Loss::hinge) return scaled(hinge(b), model_.cost);
    Vector lower = b;
    Vector upper = b;
    for (Index i = 0; model_.loss == Loss::margin && i < b.size(); ++i)
      (b[i] > 0 ? upper : lower)[i] *= infinity;
    return box(lower, upper);
  }

  Function smooth_loss(Index top, Index count) const {
    if (model_.loss == Loss::logistic) return logistic_of_rows(top, count);
    const bool is_narrow = n_ <= 64 || (n_ <= 1000 && n_ * n_ <= 4 * data_.matrix.nonZeros());
    if (count == data_.all_rows() && n_ <= count && is_narrow) return squares_by_gram();
    const SparseMatrix rows = scaled_rows(top, count);
    const Vector targets = data_.targets.segment(top, count);
    const bool is_dense = 2 * rows.nonZeros() > rows.size() && std::min(n_, count) <= 500;
    return is_dense ? least_squares(Matrix(rows), targets) : least_squares(rows, targets);
  }

  /// Only an agent's has a prox. For all rows, a splitting that keeps A apart does better than inner solves.
  Function logistic_of_rows(Index top, Index count) const {
    const LinearMap a = sparse_matrix(scaled_rows(top, count));
    const Vector labels = data_.targets.segment(top, count);
    const Function g = logistic(labels);
    const Vector image(count);
    FunctionSpec spec{.name = "logistic-loss",
                      .dimension = n_,
                      .value =
                          [a, g, y = image](ConstVectorRef x) mutable {
                            a.apply(x, y);
                            return g.value(y);
                          },
                      .gradient =
                          [a, g, y = image, slope = image](ConstVectorRef x, VectorRef out) mutable {
                            a.apply(x, y);
                            g.gradient(y, slope);
                            a.adjoint(slope, out);
                          },
                      .claims = {.smooth = std::pow(a.claims().norm.value_or(0), 2) / 4}};
    if (count < data_.all_rows()) spec.prox = LogisticProx(a, labels, n_);
    return make_function(std::move(spec));
  }

  /// A gradient or a prox then costs n², however many samples there are. The value would cancel in that form.
  Function squares_by_gram() const {
    const auto gram =
        std::make_shared<Matrix>(weighted_gram(data_.matrix, columns_, Vector::Ones(data_.rows())));
    Vector pull(n_);
    for (Index k = 0; k < n_; ++k) {
      gram->col(k) = gram->col(k).cwiseProduct(scales_[k] * scales_);
      pull[k] = scales_[k] * data_.matrix.col(columns_[k]).dot(data_.targets);
    }
    const SpectrumBounds spectrum = gram_spectrum(*gram);
    const StepCache systems([gram](double step) {
      Matrix shifted = step * *gram;
      shifted.diagonal().array() += 1;
      return factor_symmetric(shifted);
    });
    const Function squares = make_function(
        {.name = "least-squares",
         .dimension = n_,
         .value =
             [&data = data_, unscale = recovery({})](ConstVectorRef z) {
               const Vector y = data.matrix * unscale({.x = z}).x;
               return (y - data.targets).squaredNorm() / 2;
             },
         .prox =
             [cache = systems, pull, right_side = pull](ConstVectorRef z, double step,
                                                        VectorRef out) mutable {
               right_side = z + step * pull;
               cache.solve(step, right_side, out);
             },
         .gradient =
             [gram, pull](ConstVectorRef z, VectorRef out) {
               out = -pull;
               for (Index k = 0; k < z.size(); ++k) {
                 if (z[k] != 0) out += z[k] * gram->col(k);
               }
             },
         .claims = {.smooth = spectrum.highest,
                    .strongly_convex = spectrum.lowest > 0 ? std::optional(spectrum.lowest) : std::nullopt}});
    return Function(with_matrix(squares, [gram](Index) { return as_sparse(*gram); }));
  }

  /// Only the columns of the solution's support matter. A large λ leaves one, whose curvature is 1; a smaller
  /// λ lets in more, and with them flatter directions.
  double support_curvature() const {
    const double loss = model_.loss == Loss::logistic ? 0.1 : 1;
    if (model_.l1 + model_.group == 0) return 0.2 * loss;
    const Vector correlation = model_.share.totals(data_.matrix.transpose() * data_.targets);
    const double share = (model_.l1 + model_.group) / correlation.lpNorm<Eigen::Infinity>();
    return loss * std::clamp(std::sqrt(share), 1e-3, 1.0);
  }

  /// The likely ratio of the multipliers to the predictions.
  double multiplier_scale() const {
    if (model_.loss == Loss::squares) return 1;
    if (model_.loss == Loss::logistic) return 0.1;
    if (model_.loss == Loss::hinge) return 0.3 * model_.cost;
    const double target = data_.targets.norm() / std::sqrt(static_cast<double>(data_.rows()));
    const double scale = scales_.mean();
    return (target > 0 ? model_.l1 * scale / target : model_.l1) + model_.l2 * scale * scale;
  }

  const ModelData& data_;
  const LinearModel& model_;
  std::vector<Index> columns_;
  Index n_ = 0;
  Vector scales_;
};

}  // namespace

std::vector<FormulationMaker> model_formulations(const ModelData& data) {
  std::vector<FormulationMaker> makers;
  if (data.model.agents > 1)
    makers.emplace_back([&data] { return ScaledModel(data).as_sum(data.model.agents); });
  if (data.model.share.is_split()) return makers;
  if (data.is_smooth()) makers.emplace_back([&data] { return ScaledModel(data).as_sum(1); });
  makers.emplace_back([&data] { return ScaledModel(data).as_composition(); });
  if (data.is_constrained()) makers.emplace_back([&data] { return ScaledModel(data).with_constraints(); });
  return makers;
}

}  // namespace firmly::detail
