#include <firmly/properties/worst_case/simplex_program.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>

#include <algorithm>
#include <vector>

namespace firmly::detail {
namespace {

/// A Newton step within the face, cut short at its edge. Returns whether it left a vertex behind. Along a
/// dependence the slight ridge makes the step so long that it always does.
bool climb_on_face(const Matrix& columns, const Vector& slopes, std::vector<Index>& face, Vector& weights) {
  const Index free = std::ssize(face) - 1;
  if (free == 0) return false;
  Matrix edges(columns.rows(), free);
  Vector rises(free);
  for (Index i = 0; i < free; ++i) {
    const Index vertex = face[static_cast<std::size_t>(i + 1)];
    edges.col(i) = columns.col(vertex) - columns.col(face[0]);
    rises[i] = slopes[vertex] - slopes[face[0]];
  }
  Matrix curvature = gram(edges);
  curvature.diagonal() = (1 + 1e-13) * curvature.diagonal().array() + 1e-200;
  Vector moves(free + 1);
  factor_symmetric(curvature)(rises, moves.tail(free));
  moves[0] = -moves.tail(free).sum();
  double length = 1;
  Index blocking = -1;
  for (Index i = 0; i <= free; ++i) {
    const double weight = weights[face[static_cast<std::size_t>(i)]];
    if (weight + length * moves[i] >= 0) continue;
    length = -weight / moves[i];
    blocking = i;
  }
  for (Index i = 0; i <= free; ++i) {
    double& weight = weights[face[static_cast<std::size_t>(i)]];
    weight = i == blocking ? 0 : std::max(weight + length * moves[i], 0.0);
  }
  if (blocking >= 0) face.erase(face.begin() + blocking);
  return blocking >= 0;
}

}  // namespace

Vector maximise_on_simplex(const Matrix& columns, const Vector& gains) {
  Index best = 0;
  (gains - columns.colwise().squaredNorm().transpose() / 2).maxCoeff(&best);
  Vector weights = Vector::Unit(gains.size(), best);
  std::vector<Index> face{best};
  const auto slopes = [&]() -> Vector { return gains - columns.transpose() * (columns * weights); };
  for (Index round = 0; round < 10 * gains.size(); ++round) {
    const Vector now = slopes();
    const double excess = now.maxCoeff(&best) - now.dot(weights);
    const double size =
        std::abs(gains[best]) + gains.cwiseAbs().dot(weights) + (columns * weights).squaredNorm();
    if (!(excess > 1e-15 * size)) break;
    if (std::ranges::count(face, best) == 0) face.push_back(best);
    const Vector before = weights;
    while (climb_on_face(columns, slopes(), face, weights)) {
    }
    weights /= weights.sum();
    if ((weights - before).lpNorm<Eigen::Infinity>() < 1e-15) break;
  }
  return weights;
}

}  // namespace firmly::detail
