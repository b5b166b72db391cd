#include <firmly/theory/sets/set_parameters.hpp>

#include <cmath>

namespace firmly::detail {

std::optional<Index> count_if_given(const Arguments& given, std::string_view name) {
  const Index count = given.count(name);
  return count > 0 ? std::optional(count) : std::nullopt;
}

Vector right_side_for(std::string_view entry, const Matrix& matrix, std::string_view parameter,
                      const Coefficients& numbers) {
  require_finite(entry, "matrix", matrix);
  require_finite(entry, parameter, numbers.values());
  require(numbers.dimension().value_or(matrix.rows()) == matrix.rows(),
          "{}: {} must have an entry for each of the {} rows; got {}", entry, parameter, matrix.rows(),
          numbers.values().size());
  return numbers.array(matrix.rows());
}

Matrix draw_orthogonal_matrix(Source& source, Index n) {
  Matrix drawn = Matrix::Zero(n, n);
  for (Index i = 0; i < n; ++i) {
    drawn(i, i) = source.chance(0.5) ? 1 : -1;
    drawn.col(i).swap(drawn.col(source.integer(0, i)));
  }
  for (Index reflections = source.integer(0, 3); reflections > 0; --reflections) {
    const Vector normal = source.nonzero_vector(n);
    for (Index j = 0; j < n; ++j) drawn.col(j) -= 2 * normal.dot(drawn.col(j)) / normal.dot(normal) * normal;
  }
  return drawn;
}

Matrix draw_grid_matrix(Source& source, Index rows, Index columns) {
  Matrix drawn = source.real_matrix(rows, columns);
  for (double& entry : drawn.reshaped()) entry = std::round(8 * entry) / 8;
  return drawn;
}

}  // namespace firmly::detail
