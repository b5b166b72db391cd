#include <firmly/properties/rates/equivalences.hpp>
#include <firmly/properties/rates/metered_method.hpp>
#include <firmly/properties/rates/random_parts.hpp>
#include <firmly/theory/catalogue.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>
#include <firmly/theory/structure.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

/// The other method, and how a state of the first reads as one of its own.
struct Twin {
  std::string method;
  Splitting splitting;
  std::function<Vector(const Encoding& first, const Vector& z)> translate{};
  std::vector<std::pair<std::string, double>> own_settings{};
  /// What the rounding of its data may add to a step of length t from w, as t·(this·‖w‖ + `data_floor`).
  double data_error = 0;
  double data_floor = 0;
};

/// The twin takes over each setting of the first whose name it knows.
Comparison same_iterates(MeteredMethod& first, const Twin& twin, const Case& c) {
  Encoding& encoding = first.encoding();
  const auto inherit = [&](const Tunable& tunable) {
    const auto own =
        std::ranges::find(twin.own_settings, tunable.name, &std::pair<std::string, double>::first);
    return own != twin.own_settings.end() ? own->second : setting_of(encoding, tunable.name);
  };
  MeteredMethod second(find_method(twin.method), twin.splitting, {.choose = inherit, .unguarded = true});
  const auto translate = [&](const Vector& z) { return twin.translate ? twin.translate(encoding, z) : z; };
  const double step = setting_of(encoding, "step");
  Vector z(encoding.state_size());
  Vector next(z.size());
  Vector other(second.encoding().state_size());
  encoding.start({.x = c.x.value(), .multipliers = Vector::Zero(encoding.rows())}, z);
  Comparison all;
  double error = 0;
  for (std::int64_t k = 0; k < 8 && !all.violated() && std::isfinite(error); ++k, z.swap(next)) {
    const Vector from = translate(z);
    encoding.step(k, z, next);
    second.encoding().step(k, from, other);
    const double size = from.norm() + other.norm();
    error = std::max(error, 4 * (1 + step) * first.take_error(z.norm() + next.norm()));
    const double of_data = 4 * step * (twin.data_error * size + twin.data_floor);
    all = std::move(all) &
          equal(Point(translate(next), error), Point(other, second.take_error(size) + of_data));
  }
  return std::move(all).saying("it differs from " + twin.method);
}

Comparison same_iterates(const Method& method, const Splitting& splitting, const Twin& twin, const Case& c) {
  MeteredMethod first(method, splitting, settings_of(c));
  return same_iterates(first, twin, c);
}

Comparison davis_yin_special_cases(const Method& method, const Splitting& parts, const Case& c) {
  const Index n = parts.dimension;
  const Subject zero = zero_function();
  const Subject& a = parts.part("A");
  const Subject& b = parts.part("B");
  const Subject& forward = parts.part("C");
  const auto reduces = [&](const Subject& as_a, const Subject& as_b, const Subject& as_c, const Twin& twin) {
    Settings settings = settings_of(c);
    settings.given["relaxation"] = 1;
    MeteredMethod first(method, {n, {{"A", as_a}, {"B", as_b}, {"C", as_c}}}, settings);
    return same_iterates(first, twin, c);
  };
  return reduces(zero, b, forward, {"backward-forward", {n, {{"A", forward}, {"B", b}}}}) &
         reduces(a, zero, forward, {"forward-backward", {n, {{"A", forward}, {"B", a}}}}) &
         reduces(a, b, zero, {"douglas-rachford", {n, {{"A", a}, {"B", b}}}}) &
         reduces(zero, b, zero, {"proximal-point", {n, {{"A", b}}}});
}

/// K^power, for a symmetric positive definite K.
Matrix matrix_power(const Matrix& matrix, double power) {
  const EigenDecomposition eigen = symmetric_eigen(matrix);
  Matrix scaled = eigen.vectors;
  for (Index i = 0; i < scaled.cols(); ++i) scaled.col(i) *= std::pow(eigen.values[i], power / 2);
  return gram(Matrix(scaled.transpose()));
}

/// f = ½⟨x, Px⟩ + ⟨q, x⟩ with P ≻ 0, a matrix A, and f*(−Aᵀv) = ½⟨v, Hv⟩ + ⟨s, v⟩ up to a constant.
struct QuadraticDual {
  explicit QuadraticDual(const Splitting& parts)
      : hessian(matrix_of(parts.part("f"), parts.dimension)),
        matrix(matrix_of(parts.part("A"), parts.dimension)),
        cost(parts.dimension) {
    const Function f(parts.part("f"));
    f.gradient(Vector::Zero(parts.dimension), cost);
    hessian = (hessian + hessian.transpose()).eval() / 2;
    const Matrix root = matrix_power(hessian, -0.5);
    const Matrix whitened = root * matrix.transpose();
    curvature = gram(whitened);
    slope = whitened.transpose() * (root * cost);
    const double modulus = f.claims().strongly_convex.value_or(0);
    const double relative =
        static_cast<double>(matrix.size()) * f.accuracy().relative * f.claims().smooth.value_or(0) / modulus;
    const double norm = matrix.norm();
    error = relative * std::max({norm * norm / modulus, norm, hessian.norm()});
    floor = relative * (1 + norm / modulus) * (cost.norm() + f.accuracy().floor);
  }

  Twin twin(std::string method, Splitting splitting) const {
    const auto multipliers = [](const Encoding& first, const Vector& z) -> Vector {
      return z.tail(first.rows());
    };
    return {std::move(method), std::move(splitting), multipliers, {}, error, floor};
  }

  Matrix hessian, matrix, curvature;
  Vector cost, slope;
  double error = 0;
  double floor = 0;
};

Splitting constrained(Splitting parts, const Case& c) {
  parts.goal = Goal::linear_constraints;
  parts.target = c.v.value();
  return parts;
}

Comparison is_dual_method(const Method& method, const Splitting& parts, const Case& c,
                          const std::string& twin) {
  const QuadraticDual dual(parts);
  const Function negated_dual = quadratic(dual.curvature, Vector(dual.slope + c.v.value()));
  return same_iterates(method, constrained(parts, c), dual.twin(twin, {parts.rows(), {{"A", negated_dual}}}),
                       c);
}

Comparison ascent_is_dual_gradient(const Method& method, const Splitting& parts, const Case& c) {
  return is_dual_method(method, parts, c, "gradient-descent");
}

Comparison multipliers_are_dual_prox(const Method& method, const Splitting& parts, const Case& c) {
  return is_dual_method(method, parts, c, "proximal-point");
}

Comparison multipliers_are_kkt_prox(const Method& method, const Splitting& parts, const Case& c) {
  const QuadraticDual dual(parts);
  const Operator kkt = kkt_operator(dual.hessian, dual.cost, dual.matrix, c.v.value());
  Twin twin = dual.twin("proximal-point", {parts.dimension + parts.rows(), {{"A", kkt}}});
  twin.translate = {};
  return same_iterates(method, constrained(parts, c), twin, c);
}

/// ½⟨v, Hv⟩ + ⟨s, v⟩ on v ≥ 0, with a prox for one step t. In the variable (H + I/t)^½v that is a projection.
Function quadratic_on_orthant(const Matrix& curvature, const Vector& slope, double step) {
  const Matrix root = matrix_power(curvature + Matrix::Identity(slope.size(), slope.size()) / step, -0.5);
  const Set cone = polyhedron(-root);
  Accuracy accuracy = closed_form(0, slope.norm(), curvature.norm());
  accuracy.relative += 4 * cone.accuracy().relative;
  const auto prox = [=](ConstVectorRef v, double /*step*/, VectorRef out) {
    Vector nearest(v.size());
    cone.project(root * (v / step - slope), nearest);
    out = root * nearest;
  };
  return make_function({.name = "dual", .dimension = slope.size(), .prox = prox, .accuracy = accuracy});
}

Comparison lagrangian_is_dual_prox(const Method& method, const Splitting& parts, const Case& c) {
  const QuadraticDual dual(parts);
  Splitting rows{.dimension = parts.dimension,
                 .parts = {{"f", parts.part("f")}},
                 .goal = Goal::smooth_constraints,
                 .target = c.v.value()};
  for (Index row = 0; row < dual.matrix.rows(); ++row)
    rows.parts.push_back({"g", linear_function(Vector(dual.matrix.row(row).transpose()))});
  const Function negated_dual = quadratic_on_orthant(dual.curvature, dual.slope + c.v.value(), c.step);
  return same_iterates(method, rows, dual.twin("proximal-point", {parts.rows(), {{"A", negated_dual}}}), c);
}

/// With a linear map for a quadratic f, and as x = y for any two functions.
Comparison admm_is_dual_splitting(const Method& method, const Splitting& parts, const Case& c) {
  const QuadraticDual dual(parts);
  const Function g(parts.part("g"));
  const Function h(parts.part("h"));
  const Index n = parts.dimension;
  const Index m = parts.rows();
  Twin coupled =
      dual.twin("douglas-rachford", {m, {{"A", quadratic(dual.curvature, dual.slope)}, {"B", conjugate(g)}}});
  coupled.translate = [](const Encoding& first, const Vector& z) -> Vector {
    return setting_of(first, "step") * (z.head(first.rows()) + z.segment(first.rows(), first.rows()));
  };
  const Twin plain{"douglas-rachford",
                   {n, {{"A", dilated(conjugate(h), -1)}, {"B", conjugate(Function(parts.part("f")))}}},
                   coupled.translate};
  return same_iterates(method, {n, {{"f", parts.part("f")}, {"g", g}, {"A", parts.part("A")}}}, coupled, c) &
         same_iterates(method, {n, {{"f", h}, {"g", parts.part("f")}}}, plain, c);
}

/// On the saddle function ½⟨x, Px⟩ + ⟨v, Ax⟩ − ‖v‖²/2.
Comparison pdhg_is_metric_prox(const Method& method, const Splitting& parts, const Case& c) {
  const QuadraticDual dual(parts);
  const Index n = parts.dimension;
  const Index m = parts.rows();
  MeteredMethod first(method,
                      {n, {{"f", quadratic(dual.hessian)}, {"A", parts.part("A")}, {"g", squared_l2_norm()}}},
                      settings_of(c));
  const Encoding& encoding = first.encoding();
  Matrix metric = Matrix::Identity(n + m, n + m) / setting_of(encoding, "step");
  metric.diagonal().tail(m).setConstant(1 / setting_of(encoding, "dual-step"));
  metric.bottomLeftCorner(m, n) = (setting_of(encoding, "dual-first") != 0 ? 1 : -1) * dual.matrix;
  metric.topRightCorner(n, m) = metric.bottomLeftCorner(m, n).transpose();
  const Operator saddle = saddle_subdifferential(dual.hessian, dual.matrix, Matrix::Identity(m, m));
  return same_iterates(first,
                       {.method = "variable-metric-proximal-point",
                        .splitting = {n + m, {{"A", saddle}, {"M", dense_matrix(metric)}}},
                        .own_settings = {{"step", 1}}},
                       c);
}

Comparison linearized_admm_is_pdhg(const Method& method, const Splitting& parts, const Case& c) {
  return same_iterates(method, parts,
                       {.method = "pdhg", .splitting = parts, .own_settings = {{"dual-first", 1}}}, c);
}

struct Equivalence {
  std::string method;
  std::string statement;
  Comparison (*check)(const Method&, const Splitting&, const Case&);
  std::vector<Role> roles{};  ///< Empty for the method's own. Otherwise f is a strongly convex quadratic.
};

const std::vector<Equivalence>& equivalences() {
  static const std::vector<Role> quadratic_roles{{"f", Use::forward, Need::strongly_convex},
                                                 {"A", Use::linear, Need::bounded}};
  static const std::vector<Equivalence> all{
      {"davis-yin",
       "at ρ = 1 it is backward-forward at A = 0, forward-backward at B = 0, douglas-rachford at C = 0 and "
       "proximal-point at A = C = 0",
       davis_yin_special_cases},
      {"dual-ascent", "it is gradient-descent on the dual", ascent_is_dual_gradient, quadratic_roles},
      {"method-of-multipliers", "it is proximal-point on the dual", multipliers_are_dual_prox,
       quadratic_roles},
      {"proximal-method-of-multipliers", "it is proximal-point on the KKT operator", multipliers_are_kkt_prox,
       quadratic_roles},
      {"augmented-lagrangian", "it is proximal-point on the dual", lagrangian_is_dual_prox, quadratic_roles},
      {"admm",
       "t(u − By) runs through the iterates of douglas-rachford on the dual",
       admm_is_dual_splitting,
       {quadratic_roles[0],
        quadratic_roles[1],
        {"g", Use::resolvent, Need::convex, Arity::one, true},
        {"h", Use::resolvent, Need::convex}}},
      {"pdhg", "it is variable-metric-proximal-point on the saddle subdifferential", pdhg_is_metric_prox,
       quadratic_roles},
      {"linearized-admm", "it is pdhg, dual step first, on (xₖ, vₖ₋₁)", linearized_admm_is_pdhg}};
  return all;
}

bool suits_closed_form_dual(const Role& role, const Subject& part) {
  if (role.use == Use::linear) return true;
  return part.kind() == Kind::function && (role.part != "f" || has_matrix(part, 1));
}

}  // namespace

std::optional<Property> equivalence_property(const Method& method) {
  const auto found = std::ranges::find(equivalences(), method.name, &Equivalence::method);
  if (found == equivalences().end()) return std::nullopt;
  const std::vector<Role>& roles = found->roles.empty() ? method.roles : found->roles;
  const Wish wish = found->roles.empty() ? Wish() : suits_closed_form_dual;
  const auto check = [method, roles, check_pair = found->check](std::span<const Probe> probes,
                                                                const Case& c) {
    try {
      return check_pair(method, splitting_of(roles, probes, c.x.size()), c);
    } catch (const std::invalid_argument&) {
      return Comparison();  // The twin cannot be built: a dual out of range, or a metric singular to
                            // rounding.
    }
  };
  return Property{
      .subject = method.name,
      .law = "method-equivalence",
      .statement = found->statement,
      .inputs = "x v step other_step weight",
      .check = check,
      .draw = [roles, wish](Source& source, Index n) { return draw_parts(roles, source, n, wish); },
      .build = [roles](const Instance& instance) { return build_parts(roles, instance); }};
}

}  // namespace firmly::detail
