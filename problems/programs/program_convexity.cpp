#include <firmly/problems/programs/program_convexity.hpp>
#include <firmly/problems/programs/program_point.hpp>
#include <firmly/theory/linear_algebra/saddle_system.hpp>

namespace firmly::detail {

bool is_convex_within(const SparseMatrix& q, double fraction) {
  if (q.nonZeros() == 0) return true;
  const Vector diagonal = q.diagonal();
  const Vector sizes = sized_product(q, Vector::Ones(q.cols())).size;
  const Vector shifts = fraction * diagonal.array().abs() + 1e-14 * sizes.maxCoeff();
  // A dominant diagonal saves the factorisation.
  if ((2 * diagonal + shifts - sizes).minCoeff() >= 0) return true;
  return SaddleSystem(q, SparseMatrix(0, q.cols())).factor(shifts, 0, 0) == 0;
}

}  // namespace firmly::detail
