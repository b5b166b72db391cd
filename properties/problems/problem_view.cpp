#include <firmly/properties/problems/problem_view.hpp>
#include <firmly/theory/catalogue/entry.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

double rounding_of(double size) { return closed_form().relative * size; }

double curvature_of(const ReferenceTerm& term) {
  const Claims& claims = term.function.claims();
  return claims.smooth.value_or(claims.strongly_convex.value_or(0));
}

}  // namespace

ProblemView::ProblemView(PlantedProblem planted, KktReader reader)
    : planted_(std::move(planted)),
      reader_(std::move(reader)),
      matrix_norm_(planted_.a.norm()),
      optimum_(objective(planted_.x)) {}

double ProblemView::image_size(const Vector& x) const {
  return matrix_norm_ * (x.norm() + planted_.x.norm()) + planted_.offset;
}

double ProblemView::multiplier_size(const Vector& x, const Vector& v) const {
  return v.norm() + planted_.v.norm() + planted_.g.slope + curvature_of(planted_.g) * image_size(x);
}

double ProblemView::pull_size(const Vector& x, const Vector& v) const {
  return matrix_norm_ * multiplier_size(x, v) + planted_.f.slope +
         (1 + curvature_of(planted_.f)) * (x.norm() + planted_.x.norm());
}

Real ProblemView::bounded_value(double value, const Vector& x, const Vector& v) const {
  return {value, rounding_of(std::abs(value) + multiplier_size(x, v) * image_size(x) +
                             (pull_size(x, v) + planted_.f.slope) * (x.norm() + planted_.x.norm()))};
}

/// An error δ in Aᵀv can make the class scale v by 1 − δ/radius, and so each term of the dual value.
BoundedKkt ProblemView::judged(const Problem& problem, const Vector& x, const Vector& v) const {
  const Kkt raw = reader_(problem, {x, v});
  const double pull_error = rounding_of(pull_size(x, v));
  const double terms = std::abs(raw.dual_objective) + v.norm() * (v.norm() + planted_.offset);
  const Real dual = bounded_value(planted_.sense * raw.dual_objective, x, v) +
                    Real(0, pull_error / planted_.dual_radius * terms);
  const Real dual_residual(raw.dual.norm, pull_error);
  return {.raw = raw,
          .objective = bounded_value(planted_.sense * raw.objective, x, v),
          .dual_objective = dual,
          .lower_bound = planted_.has_inexact_dual ? dual - dual_residual * planted_.x.lpNorm<1>() : dual,
          .primal_residual = {raw.primal.norm, rounding_of(image_size(x))},
          .dual_residual = dual_residual};
}

Vector ProblemView::toward(const Vector& seed, double share) const {
  return planted_.f.nearest((1 - share) * planted_.x + share * repeated_to(seed, planted_.x.size()));
}

SlopeAt ProblemView::graph_point(const Vector& seed, double share) const {
  const Vector sum = image(planted_.x).value() + planted_.v + share * repeated_to(seed, planted_.v.size());
  const Vector y = planted_.g.resolved(sum);
  Vector v = sum - y;
  // That difference can leave the domain of g* by the rounding of a large y.
  if (!planted_.g.domain) planted_.g.function.conjugate_prox(sum, 1, v);
  return {y, v};
}

Point ProblemView::image(const Vector& x) const { return Point(planted_.a * x, rounding_of(image_size(x))); }

Point ProblemView::trespass(const Vector& x) const {
  if (!planted_.g.domain) return Point(Vector::Zero(planted_.v.size()));
  const Point y = image(x);
  return y - Point(planted_.g.nearest(y.value()));
}

Real ProblemView::objective(const Vector& x) const {
  return bounded_value(planted_.f.function.value(x), x, planted_.v) +
         bounded_value(planted_.g.function.value(image(x).value()), x, planted_.v);
}

Real ProblemView::lagrangian_excess(const Vector& x, const SlopeAt& at) const {
  const Function& g = planted_.g.function;
  const Point y = image(x);
  const double error = rounding_of(at.y.norm() + at.v.norm());
  return dot(Point(at.v, error), y - Point(at.y, error)) + bounded_value(g.value(at.y), x, at.v) -
         bounded_value(g.value(y.value()), x, at.v);
}

Real ProblemView::stationarity(const Vector& x, const Vector& v) const {
  const Vector pull = planted_.a.transpose() * v;
  const std::optional<Vector> gradient = planted_.f.gradient(x);
  const Vector residual = gradient ? Vector(*gradient + pull) : Vector(x - planted_.f.resolved(x - pull));
  return {residual.lpNorm<Eigen::Infinity>(), rounding_of(pull_size(x, v))};
}

}  // namespace firmly::detail
