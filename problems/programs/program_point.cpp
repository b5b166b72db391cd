#include <firmly/problems/programs/program_point.hpp>

#include <cmath>

namespace firmly::detail {

SizedProduct sized_product(const SparseMatrix& matrix, ConstVectorRef x) {
  SizedProduct product{Vector::Zero(matrix.rows()), Vector::Zero(matrix.rows())};
  for (Index j = 0; j < matrix.cols(); ++j) {
    for (SparseMatrix::InnerIterator entry(matrix, j); entry; ++entry) {
      const double term = entry.value() * x[j];
      product.sum[entry.row()] += term;
      product.size[entry.row()] += std::abs(term);
    }
  }
  return product;
}

SizedProduct sized_adjoint_product(const SparseMatrix& matrix, ConstVectorRef v) {
  SizedProduct product{Vector(matrix.cols()), Vector(matrix.cols())};
  for (Index j = 0; j < matrix.cols(); ++j) {
    double sum = 0;
    double size = 0;
    for (SparseMatrix::InnerIterator entry(matrix, j); entry; ++entry) {
      sum += entry.value() * v[entry.row()];
      size += std::abs(entry.value() * v[entry.row()]);
    }
    product.sum[j] = sum;
    product.size[j] = size;
  }
  return product;
}

Vector joined(ConstVectorRef first, ConstVectorRef second) {
  Vector both(first.size() + second.size());
  both.head(first.size()) = first;
  both.tail(second.size()) = second;
  return both;
}

ProgramPoint::ProgramPoint(const QuadraticProgram& program, ConstVectorRef x)
    : lower(joined(program.row_lower, program.lower)), upper(joined(program.row_upper, program.upper)) {
  const SizedProduct rows = sized_product(program.matrix, x);
  value = joined(rows.sum, x);
  size = joined(rows.size, x).cwiseAbs();
  const SizedProduct curved = sized_adjoint_product(program.hessian, x);
  gradient = curved.sum + program.cost;
  gradient_size = curved.size + program.cost.cwiseAbs();
  objective = program.constant + program.cost.dot(x) + curved.sum.dot(x) / 2;
  largest_gradient_term =
      std::max(curved.sum.lpNorm<Eigen::Infinity>(), program.cost.lpNorm<Eigen::Infinity>());
}

}  // namespace firmly::detail
