#include <firmly/properties/rates/showcases.hpp>
#include <firmly/theory/catalogue.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/map.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

/// Parts whose elements all vanish at the solution 0.
Staging solved_at_origin(const std::vector<Subject>& subjects, Vector start) {
  const Vector zero = Vector::Zero(start.size());
  Planted planted{.splitting = {.dimension = start.size()}, .optimum = {.x = zero}};
  for (const Subject& subject : subjects) {
    planted.splitting.parts.push_back({"", subject});
    planted.optimum.elements.push_back({"", zero});
  }
  return {std::move(planted), std::move(start)};
}

/// Steps that turn by this angle, and shrink by its cosine, reach (1 − 1/k)ᵏ⁻¹ of the KM bound at step k.
double slowest_angle(std::int64_t k) { return std::asin(1 / std::sqrt(static_cast<double>(k))); }

Staging stage_lasso(Source& source, std::int64_t /*iterations*/) {
  constexpr Index rows = 60;
  constexpr Index columns = 120;
  const Matrix matrix = source.normal_matrix(rows, columns) / std::sqrt(rows);
  const Vector misfit = 0.1 * source.normal_vector(rows);
  Vector z = 0.03 * source.normal_vector(columns);
  z.head(columns / 5) = source.normal_vector(columns / 5);
  const PlantedLasso lasso = plant_lasso(matrix, misfit, z, 0.1);
  const Function smooth = least_squares(Matrix(lasso.data.features), lasso.data.targets);
  return {{.splitting = {columns, {{"", smooth}, {"", l1_norm(lasso.lambda)}}},
           .optimum = {lasso.x, {{"", -lasso.subgradient}, {"", lasso.subgradient}}}},
          Vector::Zero(columns)};
}

Staging stage_rotation(Source& /*source*/, std::int64_t iterations) {
  const double angle = 2 * slowest_angle(iterations);
  const Matrix turn{{std::cos(angle), -std::sin(angle)}, {std::sin(angle), std::cos(angle)}};
  const Map rotation =
      make_map({.name = "rotation",
                .dimension = 2,
                .apply = [turn](ConstVectorRef x, VectorRef out) { out.noalias() = turn * x; },
                .claims = {.lipschitz = 1},
                .accuracy = closed_form()});
  return solved_at_origin({rotation}, Vector::Unit(2, 0));
}

Staging stage_two_lines(Source& /*source*/, std::int64_t iterations) {
  const auto line = [](double angle) {
    return make_set({.name = "line",
                     .dimension = 2,
                     .project = [along = Vector{{std::cos(angle), std::sin(angle)}}](
                                    ConstVectorRef x, VectorRef out) { out = along.dot(x) * along; },
                     .accuracy = closed_form()});
  };
  return solved_at_origin({line(slowest_angle(iterations)), line(0)}, Vector::Unit(2, 0));
}

/// On the straight part momentum covers about k²/8, and meets its bound halfway to the minimiser.
Staging stage_huber(Source& /*source*/, std::int64_t iterations) {
  const double distance = std::clamp(std::pow(static_cast<double>(iterations), 2) / 10, 2.0, 1e7);
  return solved_at_origin({huber(), l1_norm(0.0)}, Vector::Constant(1, distance));
}

/// A monotone operator that is no gradient, over a box.
Staging stage_affine_box(Source& source, std::int64_t /*iterations*/) {
  constexpr Index n = 30;
  const Matrix square = source.normal_matrix(n, n) / std::sqrt(8 * n);
  const Operator field = affine_operator(square - square.transpose() + 0.2 * Matrix::Identity(n, n));
  const Vector z = source.normal_vector(n);
  return {plant({n, {{"", field}, {"", box(-1.0, 1.0)}}}, z, source.normal_vector(n)), Vector::Zero(n)};
}

}  // namespace

std::optional<Planted> Staging::cast_for(const Method& method) const {
  if (method.roles.size() != planted.splitting.parts.size()) return std::nullopt;
  Planted cast = planted;
  for (std::size_t i = 0; i < method.roles.size(); ++i)
    cast.splitting.parts[i].name = cast.optimum.elements[i].part = method.roles[i].part;
  if (mismatch(method, cast.splitting)) return std::nullopt;
  return cast;
}

const std::vector<Showcase>& showcases() {
  static const std::vector<Showcase> all{{"lasso", stage_lasso},
                                         {"rotation", stage_rotation},
                                         {"two-lines", stage_two_lines},
                                         {"huber", stage_huber},
                                         {"affine-box", stage_affine_box}};
  return all;
}

}  // namespace firmly::detail
