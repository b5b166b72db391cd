#include <firmly/properties/rates/showcases.hpp>
#include <firmly/theory/catalogue.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/map.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

/// Parts whose elements, and whose multipliers, all vanish at the solution 0.
Staging solved_at_origin(std::vector<Part> parts, Vector start, Goal goal = Goal::zero) {
  const Vector zero = Vector::Zero(start.size());
  Planted planted{.splitting = {.dimension = start.size(), .parts = std::move(parts), .goal = goal},
                  .optimum = {.x = zero}};
  for (const Part& part : planted.splitting.parts) planted.optimum.elements.push_back({part.name, zero});
  if (planted.splitting.linear_map("A") != nullptr)
    planted.optimum.multipliers = planted.optimum.y = Vector::Zero(planted.splitting.rows());
  return {std::move(planted), std::move(start)};
}

Staging planted_at_random(std::string_view method, const Splitting& splitting, Source& source) {
  const Index n = splitting.dimension;
  const Seeds seeds{source.normal_vector(n), source.normal_vector(n), source.normal_vector(splitting.rows())};
  return {plant_for(find_method(method), splitting, seeds), Vector::Zero(n)};
}

/// Steps that turn by this angle, and shrink by its cosine, reach (1 − 1/k)ᵏ⁻¹ of the KM bound at step k.
double slowest_angle(std::int64_t k) {
  return std::asin(1 / std::sqrt(static_cast<double>(std::max<std::int64_t>(k, 1))));
}

Vector in_plane(double x, double y) { return Vector{{x, y}}; }

/// Its singular values fall from 1 to about `least`.
Matrix graded_matrix(Source& source, Index rows, Index columns, double least) {
  Matrix matrix = source.normal_matrix(rows, columns) / std::sqrt(static_cast<double>(columns));
  for (Index row = 0; row < rows; ++row)
    matrix.row(row) *= std::pow(least, static_cast<double>(row) / static_cast<double>(rows - 1));
  return matrix;
}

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
  return solved_at_origin({{"", rotation(2 * slowest_angle(iterations))}}, in_plane(1, 0));
}

Staging stage_averaged_rotation(Source& /*source*/, std::int64_t iterations) {
  return solved_at_origin({{"", rotation(2 * slowest_angle(iterations), 0.5)}}, in_plane(1, 0));
}

Staging stage_spiral(Source& /*source*/, std::int64_t /*iterations*/) {
  const Operator field = complex_multiplier(0.05, 0.3);
  const Map map = forward_step_map(field, 0.5);
  return solved_at_origin({{"", map}}, in_plane(1, 0));
}

Set line_at(double angle) { return hyperplane(in_plane(-std::sin(angle), std::cos(angle))); }

Staging stage_two_lines(Source& /*source*/, std::int64_t iterations) {
  return solved_at_origin({{"", line_at(slowest_angle(iterations))}, {"", line_at(0)}}, in_plane(1, 0));
}

/// On the straight part momentum covers about k²/8, and meets its bound halfway to the minimiser.
Staging stage_huber(Source& /*source*/, std::int64_t iterations) {
  const double distance = std::clamp(std::pow(static_cast<double>(iterations), 2) / 10, 2.0, 1e7);
  return solved_at_origin({{"", huber()}, {"", zero_function()}}, Vector::Constant(1, distance));
}

/// Plain steps of length 1 meet their bound halfway to the minimiser.
Staging stage_huber_slope(Source& /*source*/, std::int64_t iterations) {
  return solved_at_origin({{"", huber()}},
                          Vector::Constant(1, std::min(2 * static_cast<double>(iterations) + 1, 1e7)));
}

Staging stage_corner(Source& /*source*/, std::int64_t /*iterations*/) {
  return solved_at_origin({{"", l1_norm(in_plane(0.2, 1))}}, in_plane(5, 1.3));
}

Staging stage_valley(Source& /*source*/, std::int64_t /*iterations*/) {
  return solved_at_origin({{"", quadratic(Matrix{{0.04, 0}, {0, 1}})}}, in_plane(1, 0.3));
}

Staging stage_kinked_valley(Source& /*source*/, std::int64_t /*iterations*/) {
  return {plant({2, {{"", quadratic(Matrix{{0.51, 0.49}, {0.49, 0.51}})}, {"", l1_norm(0.02)}}},
                in_plane(0.5, 0), in_plane(0, 0)),
          in_plane(-1, 2.2)};
}

/// (I − R)/2 for a rotation R, which is 1-cocoercive and no better.
Staging stage_cocoercive_turn(Source& /*source*/, std::int64_t iterations) {
  const double sine = std::sin(slowest_angle(iterations));
  const Operator turn = complex_multiplier(sine * sine, sine * std::sqrt(1 - sine * sine));
  Description claimed = turn.description();
  claimed.claims = {.cocoercive = 1, .lipschitz = 1};
  return solved_at_origin({{"", turn.described_as(claimed)}}, in_plane(1, 0));
}

Staging stage_slow_game(Source& /*source*/, std::int64_t iterations) {
  const double speed = std::sin(slowest_angle(iterations));
  const Operator game = complex_multiplier(0, speed);
  Description claimed = game.description();
  claimed.claims = {.lipschitz = 1};
  return solved_at_origin({{"", game.described_as(claimed)}}, in_plane(1, 0));
}

Staging with_part(Staging staging, const Part& part) {
  staging.planted.splitting.parts.push_back(part);
  staging.planted.optimum.elements.push_back({part.name, Vector::Zero(staging.start.size())});
  return staging;
}

Staging stage_boxed_turn(Source& source, std::int64_t iterations) {
  return with_part(stage_cocoercive_turn(source, iterations), {"", box(-2.0, 2.0)});
}

Staging stage_metric_turn(Source& source, std::int64_t iterations) {
  return with_part(stage_boxed_turn(source, iterations), {"M", diagonal_map(in_plane(1, 1.2))});
}

Staging stage_metric_game(Source& source, std::int64_t iterations) {
  return with_part(stage_slow_game(source, iterations), {"M", diagonal_map(in_plane(2, 0.5))});
}

Staging stage_boxed_game(Source& /*source*/, std::int64_t /*iterations*/) {
  return solved_at_origin({{"", complex_multiplier(0, 1)}, {"", box(-1.0, 1.0)}}, in_plane(1, 1));
}

/// A monotone operator that is no gradient, over a box.
Staging stage_affine_box(Source& source, std::int64_t /*iterations*/) {
  constexpr Index n = 30;
  const Matrix square = source.normal_matrix(n, n) / std::sqrt(8 * n);
  const Operator field = affine_operator(square - square.transpose() + 0.2 * Matrix::Identity(n, n));
  const Vector z = source.normal_vector(n);
  return {plant({n, {{"", field}, {"", box(-1.0, 1.0)}}}, z, source.normal_vector(n)), Vector::Zero(n)};
}

Staging stage_three_terms(Source& source, std::int64_t /*iterations*/) {
  const Function misfit = least_squares(graded_matrix(source, 20, 30, 0.03), source.normal_vector(20));
  return planted_at_random("davis-yin", {30, {{"", misfit}, {"", l1_norm(0.1)}, {"", box(-1.0, 1.0)}}},
                           source);
}

Staging stage_metric_prox(Source& source, std::int64_t /*iterations*/) {
  const Part metric{"M", dense_matrix(Matrix{{20, 12}, {12, 10}})};
  Staging staging =
      planted_at_random("proximal-point", {2, {{"", quadratic(Matrix{{1, 0}, {0, 0.1}})}, metric}}, source);
  staging.start = staging.planted.optimum.x + in_plane(1, 1);
  return staging;
}

Staging stage_metric_lasso(Source& source, std::int64_t /*iterations*/) {
  const Matrix matrix = graded_matrix(source, 12, 12, 0.1).transpose();
  const Part metric{"M", diagonal_map(Vector(matrix.colwise().norm().transpose()))};
  return planted_at_random(
      "forward-backward",
      {12, {{"", least_squares(matrix, source.normal_vector(12))}, {"", l1_norm(0.1)}, metric}}, source);
}

Staging stage_denoising(Source& source, std::int64_t /*iterations*/) {
  return planted_at_random(
      "pdhg", {40, {{"f", squared_l2_norm()}, {"A", difference_1d(40)}, {"g", l1_norm(2.0)}}}, source);
}

Staging stage_fused_lasso(Source& source, std::int64_t /*iterations*/) {
  const Function misfit = least_squares(graded_matrix(source, 20, 30, 0.1), source.normal_vector(20));
  return planted_at_random(
      "condat-vu", {30, {{"f", l1_norm(0.1)}, {"A", difference_1d(30)}, {"g", l1_norm(0.5)}, {"h", misfit}}},
      source);
}

/// The saddle function ⟨v, Ax⟩, from a start along the small singular value of A.
Staging stage_bilinear(Source& /*source*/, std::int64_t iterations) {
  const LinearMap map = diagonal_map(in_plane(1, std::sin(slowest_angle(iterations))));
  return solved_at_origin({{"f", zero_function()}, {"A", map}, {"g", point(0.0)}}, in_plane(0.02, 1));
}

Staging stage_smooth_bilinear(Source& source, std::int64_t iterations) {
  return with_part(stage_bilinear(source, iterations), {"h", quadratic(Matrix{{0.1, 0}, {0, 0}})});
}

Staging stage_equalities(Source& source, std::int64_t /*iterations*/) {
  const LinearMap map = dense_matrix(graded_matrix(source, 12, 24, 0.01));
  return planted_at_random("dual-ascent", {24, {{"f", squared_l2_norm()}, {"A", map}}}, source);
}

/// Two discs that barely overlap, with the solution at a corner of their lens.
Staging stage_two_discs(Source& /*source*/, std::int64_t /*iterations*/) {
  const auto disc = [](double x) { return translated(squared_l2_norm(), in_plane(x, 0)); };
  const Splitting splitting{2, {{"f", squared_l2_norm()}, {"g", disc(-1)}, {"g", disc(1)}}};
  Staging staging{plant_for(find_method("augmented-lagrangian"), splitting,
                            {in_plane(0, 0.5), in_plane(0, 0), in_plane(2, 3)}),
                  in_plane(1, 1.5)};
  return staging;
}

/// The nearest point of a thin wedge is its tip.
Staging stage_wedge(Source& /*source*/, std::int64_t iterations) {
  const double angle = slowest_angle(iterations);
  const Vector upper = in_plane(std::sin(angle), std::cos(angle));
  const Vector lower = in_plane(0, -1);
  Staging staging = solved_at_origin({{"C", halfspace(upper)}, {"D", halfspace(lower)}},
                                     (upper + lower) / std::sin(angle), Goal::nearest_point);
  staging.planted.splitting.target = staging.start;
  staging.planted.optimum.elements = {{"C", upper / std::sin(angle)}, {"D", lower / std::sin(angle)}};
  staging.planted.error = 8 * ulp / std::sin(angle);
  return staging;
}

}  // namespace

std::optional<Planted> Staging::cast_for(const Method& method) const {
  std::optional<Splitting> splitting = assign_roles(method, planted.splitting);
  if (!splitting) return std::nullopt;
  Planted cast{std::move(*splitting), planted.optimum, planted.error};
  for (std::size_t i = 0; i < cast.splitting.parts.size(); ++i)
    cast.optimum.elements[i].part = cast.splitting.parts[i].name;
  return cast;
}

const std::vector<Showcase>& showcases() {
  static const std::vector<Showcase> all{
      {"lasso", "A planted lasso of 61 rows and 120 columns.", stage_lasso},
      {"rotation", "The plane rotation on which averaged steps are slowest at the last iteration.",
       stage_rotation},
      {"averaged-rotation", "The mean of the identity and the slowest plane rotation.",
       stage_averaged_rotation},
      {"spiral", "A rotation that shrinks by a constant factor.", stage_spiral},
      {"two-lines", "Two lines at the angle at which douglas-rachford is slowest at the last iteration.",
       stage_two_lines},
      {"huber", "A start so far out on the Huber function that momentum is halfway at the last iteration.",
       stage_huber},
      {"huber-slope",
       "A start on the Huber function from which plain steps are halfway at the last iteration.",
       stage_huber_slope},
      {"corner", "A weighted ℓ₁ norm in the plane.", stage_corner},
      {"valley", "A quadratic in the plane with condition number 25.", stage_valley},
      {"kinked-valley", "A quadratic with condition number 50 plus an ℓ₁ norm, in the plane.",
       stage_kinked_valley},
      {"cocoercive-turn", "The 1-cocoercive operator whose forward steps are slowest at the last iteration.",
       stage_cocoercive_turn},
      {"slow-game", "A bilinear game in the plane, far slower than its Lipschitz bound allows.",
       stage_slow_game},
      {"boxed-turn", "A slowly turning 1-cocoercive operator over a square.", stage_boxed_turn},
      {"metric-turn", "A slowly turning 1-cocoercive operator over a square, under a diagonal metric.",
       stage_metric_turn},
      {"metric-game", "A slow bilinear game in the plane, under a diagonal metric.", stage_metric_game},
      {"boxed-game", "A bilinear game over a square.", stage_boxed_game},
      {"affine-box", "A monotone affine operator that is no gradient, over a box.", stage_affine_box},
      {"three-terms", "Least squares, an ℓ₁ norm and a box.", stage_three_terms},
      {"metric-valley", "A quadratic in the plane, under a metric that is not aligned with it.",
       stage_metric_prox},
      {"metric-lasso", "A lasso with columns of unequal length, under a diagonal metric.",
       stage_metric_lasso},
      {"denoising", "Total variation of a signal of 40 samples.", stage_denoising},
      {"fused-lasso", "Least squares, an ℓ₁ norm and total variation.", stage_fused_lasso},
      {"bilinear", "The saddle function ⟨v, Ax⟩, from a start along the small singular value of A.",
       stage_bilinear},
      {"smooth-bilinear", "A slow bilinear saddle function with a little curvature across it.",
       stage_smooth_bilinear},
      {"equalities", "A least-norm problem with 12 ill-conditioned equations.", stage_equalities},
      {"two-discs", "A quadratic over two discs, solved at a corner of their lens.", stage_two_discs},
      {"wedge", "The nearest point of a thin wedge, which is its tip.", stage_wedge}};
  return all;
}

}  // namespace firmly::detail
