#include <firmly/theory/function_rules/function_parts.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>

#include <algorithm>

namespace firmly::detail {

Recipe draw_rule_part(const PartSource& parts, Kind kind, Index n, const std::vector<Oracle>& oracles,
                      const PartSource::Filter& suits) {
  return parts.draw(kind, n, [&](const Subject& part) {
    const Accuracy& accuracy = part.accuracy();
    return accuracy.relative <= 1e-8 && accuracy.max_abs >= 1e3 && accuracy.min_step <= 0.05 &&
           accuracy.max_step >= 20 &&
           std::ranges::all_of(oracles, [&](Oracle oracle) { return part.has(oracle); }) &&
           (!suits || suits(part));
  });
}

Recipe draw_proximable(const PartSource& parts, Index n, const PartSource::Filter& suits) {
  return draw_rule_part(parts, Kind::function, n, {Oracle::value, Oracle::prox}, suits);
}

bool is_finite_all_round(const Subject& f, Index n) {
  const Function function(f);
  const Vector ramp = Vector::LinSpaced(n, 2, 5);
  const Vector opposite = -ramp;
  return function.value(ramp) < infinity && function.value(opposite) < infinity;
}

double draw_moderate_factor(Source& source) {
  static constexpr std::array round{2.0, 0.5, 3.0, 0.25, 1.0};
  return source.chance(0.4) ? source.pick(round) : source.log_uniform(0.25, 4);
}

Matrix draw_orthonormal_rows(Source& source, Index rows, Index columns) {
  if (source.chance(0.7))
    return symmetric_eigen(source.normal_matrix(columns, columns)).vectors.topRows(rows);
  Matrix picking = Matrix::Zero(rows, columns);
  const Index first = source.integer(0, columns - 1);
  for (Index i = 0; i < rows; ++i) picking(i, (first + i) % columns) = source.chance(0.5) ? 1 : -1;
  return picking;
}

std::vector<Function> function_parts(const Arguments& given) {
  const std::vector<Subject> parts = given.parts(1, std::numeric_limits<std::size_t>::max());
  return {parts.begin(), parts.end()};
}

}  // namespace firmly::detail
